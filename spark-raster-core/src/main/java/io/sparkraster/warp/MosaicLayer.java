package io.sparkraster.warp;

import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.CellValues;
import io.sparkraster.layer.Cost;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.WindowIndex;
import io.sparkraster.tile.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Several layers on one grid as one: each pixel from the first that has it. Those whose pixels line up with the grid are copied, and the others warped. */
public final class MosaicLayer implements Layer {
    private static final long serialVersionUID = 1L;

    private static final int LARGEST_WINDOW = 1024;

    /** A layer whose first pixel is at this column and row of the grid, and which is missing outside {@code area}. */
    private record Member(Layer layer, int col, int row, Window area) implements Serializable {
        double work() {
            return layer instanceof WarpLayer warped
                    ? warped.workIn(area)
                    : layer.info().work() * (double) area.pixels();
        }

        Window own(Window part) {
            return part.shifted(-col, -row);
        }
    }

    private final WindowIndex<Member> members;
    private final Window area;
    private final Precedence precedence;
    private final LayerInfo info;

    /** {@code target} gives the name, time, grid and CRS. {@code layers} are in order, the first first. */
    public MosaicLayer(List<Layer> layers, LayerInfo target, Precedence precedence, Resampling resampling) {
        List<Member> placed = AdjoiningFiles.joined(
                        inOrder(layers, precedence),
                        target,
                        resampling,
                        precedence == Precedence.LAST ? Precedence.FIRST : precedence)
                .stream()
                .map(layer -> place(layer, target, resampling))
                .toList();
        List<LayerInfo> infos = inOrder(placed, precedence).stream()
                .map(member -> member.layer.info())
                .toList();
        LayerInfo united = infos.stream().reduce(LayerInfo::uniteBands).orElseThrow();
        double pixels = (double) target.grid().extent().pixels();
        double work = placed.stream().mapToDouble(Member::work).sum() / pixels;
        double depth = placed.stream()
                        .mapToDouble(member -> (double) member.area.pixels())
                        .sum()
                / pixels;
        int edge = Math.min(united.windowWidth(), united.windowHeight()) >= LARGEST_WINDOW
                ? LARGEST_WINDOW
                : LayerInfo.DEFAULT_EDGE;
        Cost cost = Cost.of(work, depth, infos);

        this.members = new WindowIndex<>(placed, Member::area);
        this.area = placed.stream()
                .map(Member::area)
                .filter(part -> !part.isEmpty())
                .reduce(Window::union)
                .orElse(new Window(0, 0, 0, 0));
        this.precedence = precedence;
        this.info = target.withBands(united.bands())
                .withWindows(edge, edge)
                .withCost(cost)
                .withWindowsWithin((long) (WarpLayer.SOURCE_PIXELS_PER_WINDOW * cost.depth()));
    }

    private static <T> List<T> inOrder(List<T> items, Precedence precedence) {
        List<T> ordered = new ArrayList<>(items);
        if (precedence == Precedence.LAST) {
            Collections.reverse(ordered);
        }
        return ordered;
    }

    private static Member place(Layer layer, LayerInfo target, Resampling resampling) {
        LayerInfo own = layer.info();
        Window area = Alignment.of(own, target);
        // Longitudes that stick out of the grid may belong at its other end.
        if (area != null
                && (target.grid().extent().contains(area)
                        || !WorldWrap.of(own.crs()).repeats())) {
            return new Member(
                    layer,
                    area.colOff(),
                    area.rowOff(),
                    area.intersection(target.grid().extent()));
        }
        WarpLayer warped =
                new WarpLayer(layer, target.grid(), target.crs(), area != null ? Resampling.NEAREST : resampling);
        return new Member(
                warped, 0, 0, warped.reach().stream().reduce(Window::union).orElse(new Window(0, 0, 0, 0)));
    }

    /** A window of the grid outside which all is missing; empty if none of the layers lies on it. */
    public Window area() {
        return area;
    }

    /** Whether any of the layers may have a pixel in the window. */
    public boolean touches(Window window) {
        return !members.within(window).isEmpty();
    }

    /** The layer, as it lies on the grid, that alone lies in the window and covers it all; null if there is none such. */
    public @Nullable Layer soleLayerIn(Window window) {
        List<Member> present = members.within(window);
        return present.size() == 1 && present.get(0).area.contains(window) ? present.get(0).layer : null;
    }

    @Override
    public LayerInfo info() {
        return info;
    }

    /** Members are opened anew for each window: a reader holds buffers, and there may be thousands. */
    @Override
    public LayerReader open(Inputs inputs) {
        return new LayerReader() {
            @Override
            public Cells[] read(Window window) {
                return compose(members.within(window), window, inputs);
            }

            @Override
            public void needs(Window window, Consumer<SourceWindow> needs) {
                members.within(window)
                        .forEach(member ->
                                member.layer.open(inputs).needs(member.own(member.area.intersection(window)), needs));
            }
        };
    }

    private Cells[] compose(List<Member> present, Window window, Inputs inputs) {
        List<Band> bands = info.bands();
        if (present.size() == 1 && present.get(0).area.contains(window)) {
            Cells[] cells =
                    present.get(0).layer.open(inputs).read(present.get(0).own(window));
            return IntStream.range(0, cells.length)
                    .mapToObj(band -> CellValues.as(bands.get(band).encoding(), cells[band]))
                    .toArray(Cells[]::new);
        }
        int together = precedence == Precedence.FIRST_WITH_ALL_BANDS ? Math.max(1, bands.size()) : 1;
        List<Overlay> overlays = IntStream.range(0, bands.size() / together)
                .mapToObj(i -> new Overlay(bands.subList(i * together, (i + 1) * together), window))
                .toList();
        for (Member member : present) {
            if (overlays.stream().allMatch(Overlay::isSettled)) {
                break;
            }
            Window part = member.area.intersection(window);
            Cells[] cells = member.layer.open(inputs).read(member.own(part));
            for (int i = 0; i < overlays.size(); i++) {
                overlays.get(i).add(Arrays.copyOfRange(cells, i * together, (i + 1) * together), part);
            }
        }
        return overlays.stream().flatMap(Overlay::finish).toArray(Cells[]::new);
    }
}
