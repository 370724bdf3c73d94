package io.sparkraster.warp;

import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.Margin;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Joins the files of one layer on their own pixels before they are resampled, so that a new pixel over two of them
 * takes from both. A <em>sheet</em> is a set of files whose pixels line up and that touch, as one raster.
 */
final class Sheets {

    /** @param area the window of the target outside which it adds nothing */
    record Sheet(Layer layer, Window area) implements Serializable {}

    /** A layer to be joined. */
    private static final class Part {
        final int index;
        final Layer layer;
        final Window area;
        /** The first layer with which its pixels line up, and its place on that one's grid. */
        final LayerInfo lattice;

        Window place;
        /** Sheets count in this order. It rises past every earlier neighbour on other pixels. */
        int rank;

        boolean taken;

        Part(int index, Layer layer, Window area, LayerInfo lattice, Window place) {
            this.index = index;
            this.layer = layer;
            this.area = area;
            this.lattice = lattice;
            this.place = place;
        }

        boolean linesUpWith(Part other) {
            return lattice.grid().equals(other.lattice.grid()) && Objects.equals(lattice.crs(), other.lattice.crs());
        }
    }

    private final List<Part> parts = new ArrayList<>();
    private final STRtree index = new STRtree();

    private final Precedence precedence;

    private Sheets(List<Layer> layers, LayerInfo target, Precedence precedence) {
        this.precedence = precedence;
        List<LayerInfo> lattices = new ArrayList<>();
        for (Layer layer : layers) {
            Part part = locate(layer, area(layer.info(), target), lattices);
            parts.add(part);
            index.insert(envelope(part.area), part);
        }
    }

    /** For layers in order, of which the first valid one counts. The sheets keep that order wherever they overlap. */
    static List<Sheet> of(List<Layer> layers, LayerInfo target, Precedence precedence) {
        return new Sheets(layers, target, precedence).join();
    }

    /** The window of the target in which a layer may have a say; empty if there is none. */
    static Window area(LayerInfo layer, LayerInfo target) {
        return WarpLayer.reach(layer, Margin.around(layer.grid().extent(), AdjoiningFiles.KERNEL_REACH), target)
                .stream()
                .reduce(Window::union)
                .orElse(new Window(0, 0, 0, 0));
    }

    static Envelope envelope(Window window) {
        return window.isEmpty()
                ? new Envelope()
                : new Envelope(window.colOff(), window.colEnd(), window.rowOff(), window.rowEnd());
    }

    private Part locate(Layer layer, Window area, List<LayerInfo> lattices) {
        LayerInfo own = layer.info();
        for (LayerInfo lattice : lattices) {
            Window place = Alignment.of(own, lattice);
            if (place != null) {
                return new Part(parts.size(), layer, area, lattice, place);
            }
        }
        lattices.add(own);
        return new Part(parts.size(), layer, area, own, own.grid().extent());
    }

    private List<Part> neighbours(Part part) {
        List<Part> found = new ArrayList<>();
        index.query(envelope(part.area), item -> found.add((Part) item));
        return found;
    }

    private List<Sheet> join() {
        for (Part part : parts) {
            for (Part other : neighbours(part)) {
                if (other.index < part.index) {
                    part.rank = Math.max(part.rank, other.rank + (part.linesUpWith(other) ? 0 : 1));
                }
            }
        }
        List<Sheet> sheets = new ArrayList<>();
        for (Part part : parts.stream()
                .sorted(Comparator.comparingInt(each -> each.rank))
                .toList()) {
            if (!part.taken) {
                sheets.add(grow(part));
            }
        }
        return sheets;
    }

    /** Files that lie apart stay apart: the empty pixels between them would all be resampled. */
    private Sheet grow(Part seed) {
        int turn = WorldWrap.of(seed.lattice.crs()).columns(seed.lattice.grid());
        List<Part> members = new ArrayList<>();
        Deque<Part> waiting = new ArrayDeque<>(List.of(seed));
        seed.taken = true;
        while (!waiting.isEmpty()) {
            Part part = waiting.remove();
            members.add(part);
            for (Part other : neighbours(part)) {
                Window beside = other.taken || other.rank != part.rank || !other.linesUpWith(part)
                        ? null
                        : beside(other.place, part.place, turn);
                if (beside != null) {
                    other.place = beside;
                    other.taken = true;
                    waiting.add(other);
                }
            }
        }
        return members.size() == 1 ? new Sheet(seed.layer, seed.area) : sheet(members, turn);
    }

    /** A place, or its copy a turn away, if that comes within a kernel's reach of another; else null. */
    private static @Nullable Window beside(Window place, Window other, int turn) {
        double apart = other.colOff() + other.width() / 2.0 - place.colOff() - place.width() / 2.0;
        Window nearest = turn == 0 ? place : place.shifted(turn * (int) Math.rint(apart / turn), 0);
        return Margin.around(other, AdjoiningFiles.KERNEL_REACH)
                        .intersection(nearest)
                        .isEmpty()
                ? null
                : nearest;
    }

    private Sheet sheet(List<Part> members, int turn) {
        members.sort(Comparator.comparingInt(part -> part.index));
        Window whole =
                members.stream().map(part -> part.place).reduce(Window::union).orElseThrow();
        if (turn > 0 && whole.width() > turn) {
            whole = new Window(whole.colOff(), whole.rowOff(), turn, whole.height());
        }
        Part first = members.get(0);
        LayerInfo own = first.layer.info().withGrid(first.lattice.grid().subgrid(whole), first.lattice.crs());
        return new Sheet(
                new MosaicLayer(members.stream().map(part -> part.layer).toList(), own, precedence, Resampling.NEAREST),
                members.stream().map(part -> part.area).reduce(Window::union).orElseThrow());
    }
}
