package io.sparkraster.ops.raster;

import io.sparkraster.RasterException;
import io.sparkraster.Settings;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Xy;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.source.layers.LayerSet;
import io.sparkraster.warp.TargetGrid;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads the options that describe a new grid. */
public final class GridOptions {
    public static final List<String> NAMES = List.of("like", "crs", "resolution", "bounds", "align");

    private GridOptions() {}

    /** {@code like} is a DataFrame of tiles that stands in for the option of that name, which is a path. */
    public static TargetGrid read(Settings settings, SparkSession spark, @Nullable Dataset<Row> like) {
        String path = settings.text("like");
        if (like != null || path != null) {
            if (NAMES.stream().skip(1).anyMatch(name -> settings.text(name) != null)) {
                throw new RasterException(
                        "--like gives the whole grid; leave out --crs, --resolution, --bounds and --align");
            }
            return gridOf(like != null ? like : spark.read().format("geotiff").load(path));
        }
        String crs = settings.text("crs");
        double[] size = settings.numbers("resolution", 1, 2, "a pixel's size, or width,height");
        return new TargetGrid(
                null,
                crs == null ? null : Crs.of(crs),
                size == null ? null : new Xy(size[0], size[size.length - 1]),
                bounds(settings),
                settings.flag("align", false));
    }

    public static @Nullable Bounds bounds(Settings settings) {
        String form = "xmin,ymin,xmax,ymax, with xmin < xmax and ymin < ymax";
        double[] box = settings.numbers("bounds", 4, 4, form);
        if (box != null && !(box[0] < box[2] && box[1] < box[3])) {
            throw settings.invalid("bounds", form);
        }
        return box == null ? null : new Bounds(box[0], box[1], box[2], box[3]);
    }

    private static TargetGrid gridOf(Dataset<Row> tiles) {
        List<LayerInfo> layers = LayerSet.of(tiles).infos();
        LayerInfo first = layers.get(0);
        first.requireGeoreferenced();
        for (LayerInfo other : layers) {
            if (!other.grid().equals(first.grid()) || !Objects.equals(other.crs(), first.crs())) {
                throw new RasterException(
                        "--like must name one grid, but %s and %s differ".formatted(first.scene(), other.scene()));
            }
        }
        return new TargetGrid(first.grid(), first.crs(), null, null, false);
    }
}
