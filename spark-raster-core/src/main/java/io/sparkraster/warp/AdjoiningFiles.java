package io.sparkraster.warp;

import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.locationtech.jts.index.quadtree.Quadtree;

/** Regroups the layers of a mosaic so that resampling leaves no seam between adjoining files. */
public final class AdjoiningFiles {
    /** In pixels of a file: a cubic kernel looks two pixels past its edge. */
    public static final int KERNEL_REACH = 3;

    /** In pixels: files that overlap by less only adjoin. */
    private static final double OVERLAP = 0.01;

    /** A layer, and the number of the observation that it is part of. */
    private record Filed(LayerInfo info, Window area, int observation) {}

    private AdjoiningFiles() {}

    private static boolean leavesNoSeam(List<Layer> layers, LayerInfo target, Resampling resampling) {
        return resampling == Resampling.NEAREST
                || layers.size() == 1
                || layers.stream().allMatch(layer -> Alignment.of(layer.info(), target) != null);
    }

    /** Layers to lay over each other in place of these, which are the files of one layer. */
    static List<Layer> joined(List<Layer> files, LayerInfo target, Resampling resampling, Precedence precedence) {
        return leavesNoSeam(files, target, resampling)
                ? files
                : asOne(Sheets.of(files, target, precedence), target, resampling);
    }

    /** The layers in groups that do not overlap, so that files that lie side by side can be resampled as one. */
    public static List<List<Layer>> sideBySide(List<Layer> layers, LayerInfo target, Resampling resampling) {
        return leavesNoSeam(layers, target, resampling)
                ? layers.stream().map(List::of).toList()
                : observations(layers, target);
    }

    /** A window of the target outside which a layer has no say; empty if it lies off it. */
    public static Window area(LayerInfo layer, LayerInfo target) {
        Window aligned = Alignment.of(layer, target);
        return aligned != null && target.grid().extent().contains(aligned) ? aligned : Sheets.area(layer, target);
    }

    /** Under a kernel, sheets need no blending: a new pixel belongs to the one under its centre. */
    private static List<Layer> asOne(List<Sheets.Sheet> sheets, LayerInfo target, Resampling resampling) {
        boolean several =
                sheets.stream().filter(sheet -> !sheet.area().isEmpty()).count() > 1;
        return resampling.goesByArea() && several
                ? List.of(new BlendLayer(sheets, target, resampling))
                : sheets.stream().map(Sheets.Sheet::layer).toList();
    }

    /** Each file joins the observation after the last that it overlaps, so that their order holds; or a later one, of a neighbour of its own time. */
    private static List<List<Layer>> observations(List<Layer> layers, LayerInfo target) {
        List<List<Layer>> observations = new ArrayList<>();
        Quadtree index = new Quadtree();
        for (Layer layer : layers) {
            LayerInfo own = layer.info();
            Window area = Sheets.area(own, target);
            BitSet overlapped = new BitSet();
            BitSet sameTime = new BitSet();
            index.query(Sheets.envelope(area), item -> {
                Filed other = (Filed) item;
                if (!other.area.intersection(area).isEmpty()) {
                    if (overlap(own, other.info)) {
                        overlapped.set(other.observation);
                    } else if (Objects.equals(own.datetime(), other.info.datetime())) {
                        sameTime.set(other.observation);
                    }
                }
            });
            int number = Math.max(overlapped.length(), sameTime.nextSetBit(overlapped.length()));
            if (number == observations.size()) {
                observations.add(new ArrayList<>());
            }
            observations.get(number).add(layer);
            if (!area.isEmpty()) {
                index.insert(Sheets.envelope(area), new Filed(own, area, number));
            }
        }
        return observations;
    }

    /** Files in different systems cannot adjoin exactly, so neighbours among those are taken to overlap. */
    private static boolean overlap(LayerInfo one, LayerInfo other) {
        if (!one.crsOrPlane().isSameAs(other.crsOrPlane())) {
            return true;
        }
        Bounds a = one.grid().bounds();
        Bounds b = other.grid().bounds();
        double middle = (b.xmin() + b.xmax()) / 2;
        double shift = WorldWrap.of(one.crs()).near(middle, (a.xmin() + a.xmax()) / 2) - middle;
        double least = OVERLAP * Math.sqrt(Math.abs(one.grid().transform().determinant()));
        return Math.min(a.xmax(), b.xmax() + shift) - Math.max(a.xmin(), b.xmin() + shift) > least
                && Math.min(a.ymax(), b.ymax()) - Math.max(a.ymin(), b.ymin()) > least;
    }
}
