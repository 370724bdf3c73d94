package io.sparkraster.ops.raster;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.grid.Bounds;
import io.sparkraster.layer.LayerInfo;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** What to say of scenes that lie apart from the place that was asked for. */
public final class Misses {
    private Misses() {}

    public static RasterException ofAll(List<LayerInfo> scenes, String place, String advice) {
        LayerInfo first = scenes.get(0);
        Bounds box = first.grid().bounds();
        String extent = DoubleStream.of(box.xmin(), box.ymin(), box.xmax(), box.ymax())
                .mapToObj(edge -> new BigDecimal(edge, new MathContext(9))
                        .stripTrailingZeros()
                        .toPlainString())
                .collect(Collectors.joining(","));
        return new RasterException("%s: does not overlap %s%s. It spans %s in %.60s; %s"
                .formatted(
                        first.scene(),
                        place,
                        scenes.size() > 1 ? ", nor does any other scene" : "",
                        extent,
                        Objects.toString(first.crs(), "no CRS"),
                        advice));
    }

    public static RasterException ofGrid(List<LayerInfo> scenes) {
        return ofAll(scenes, "the new grid", "check --like, or that --bounds is in the result's CRS");
    }

    public static void warn(int scenes, int kept, String place) {
        if (kept < scenes) {
            Warnings.warn(
                    "%d of %d scenes do not overlap %s, and are left out".formatted(scenes - kept, scenes, place));
        }
    }
}
