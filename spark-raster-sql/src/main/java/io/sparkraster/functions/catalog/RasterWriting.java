package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.catalog.RasterOperations.*;
import static io.sparkraster.functions.framework.ArgumentType.*;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.Settings;
import io.sparkraster.functions.framework.Arguments;
import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.Result;
import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.ops.Plot;
import io.sparkraster.ops.raster.DeferredRows;
import io.sparkraster.render.ColorMap;
import io.sparkraster.render.Colouring;
import io.sparkraster.render.Stretch;
import io.sparkraster.sink.raster.RasterOutput;
import io.sparkraster.source.layers.LayerSet;
import io.sparkraster.source.storage.Locations;
import io.sparkraster.tile.Tile;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The functions that write rasters and draw pictures. Files are written when the query runs, not when it is analysed. */
final class RasterWriting {
    private static final Parameter OVERWRITE =
            BOOLEAN.named("overwrite").orElse(false).means("Replaces files that exist.");
    private static final Parameter COLORS = TEXT.named("colors").oneOf("viridis", "gray", "vegetation", "diverging");
    private static final Parameter RANGE = NUMBERS.named("range")
            .optional()
            .means("The two ends of the scale. By default, the 2nd and 98th percentile.");
    private static final StructType FILES = new StructType()
            .add("scene", DataTypes.StringType)
            .add("path", DataTypes.StringType)
            .add("width", DataTypes.IntegerType)
            .add("height", DataTypes.IntegerType);

    static final List<SqlFunction> ALL = List.of(
            function("raster_write", "Writes cloud-optimised GeoTIFFs. See [writing](writing.md).")
                    .takes(
                            INPUT,
                            TEXT.named("path").means("A file, or a folder for one file a scene."),
                            OVERWRITE,
                            TEXT.named("out_type")
                                    .optional()
                                    .means("Such as 'int16'. By default the input's; 'float32' if computed."),
                            SETTING.named("out_nodata")
                                    .optional()
                                    .means("The value of missing pixels, or 'none' for a mask."),
                            NUMBER.named("out_scale")
                                    .optional()
                                    .means("Stores (value - offset) / scale, and records both."),
                            NUMBER.named("out_offset")
                                    .optional()
                                    .means("Stores (value - offset) / scale, and records both."),
                            TEXT.named("compress").oneOf("deflate", "zstd", "lzw", "none"),
                            WHOLE.named("block_size").orElse(512),
                            TEXT.named("overviews").oneOf("auto", "average", "nearest", "mode", "none"),
                            BOOLEAN.named("bigtiff").orElse(false).means("A BigTIFF even under 4 GB."),
                            TEXT.named("out_format").optional().means("For a folder: the extension of another format."))
                    .example(
                            "SELECT width, height FROM raster_write('tiles', 'out/elevation.tif', compress => 'zstd')",
                            "4 | 4")
                    .table("scene, path, width and height of each file", RasterWriting::write),
            function(
                            "raster_plot",
                            "Draws a map or a histogram as a PNG. See [raster operations](raster-operations.md).")
                    .takes(
                            INPUT,
                            TEXT.named("path").optional().means("The file to write."),
                            TABLE.named("zones")
                                    .optional()
                                    .means("Drawn on a map; a histogram counts only their pixels."),
                            BOOLEAN.named("histogram").orElse(false),
                            COLORS,
                            RANGE,
                            WHOLE.named("size").optional().means("The longer edge of a map in pixels."),
                            OVERWRITE,
                            EXPR,
                            WHERE)
                    .example("SELECT count(*) FROM raster_plot('tiles', 'out/elevation.png', zones => 'fields')", "1")
                    .table("one row: the path, or without one the picture as png", RasterWriting::plot),
            function("raster_to_png", "A tile as a PNG of its own size, in which missing pixels are transparent.")
                    .takes(TILE.named("tile"), COLORS, RANGE)
                    .example("SELECT hex(substring(raster_to_png(band_1), 2, 3)) FROM tiles", "504E47")
                    .scalar(new Result<byte[]>("binary", DataTypes.BinaryType, bytes -> bytes), RasterWriting::toPng));

    private RasterWriting() {}

    private static Dataset<Row> write(Arguments in) {
        Map<String, String> options = in.options();
        options.remove("overwrite");
        RasterOutput output = new RasterOutput(
                in.text("path"), in.flag("overwrite") ? RasterOutput.Mode.REPLACE : RasterOutput.Mode.ADD, options);
        Dataset<Row> tiles = in.table("tiles");
        SparkSession spark = in.spark();
        return DeferredRows.frame(spark, FILES, () -> output.write(spark, () -> LayerSet.of(tiles)).stream()
                .map(file -> Result.row(
                        UTF8String.fromString(file.layer().scene()),
                        UTF8String.fromString(file.path()),
                        file.layer().grid().width(),
                        file.layer().grid().height()))
                .toList());
    }

    private static Dataset<Row> plot(Arguments in) {
        Map<String, String> options = in.options();
        String path = options.remove("path");
        Plot bare = Plot.of(in.table("tiles")).options(options);
        Plot plot = in.has("zones") ? bare.zones(in.table("zones")) : bare;
        if (path == null) {
            return DeferredRows.frame(
                    in.spark(),
                    new StructType().add("png", DataTypes.BinaryType),
                    () -> List.of(Result.row((Object) plot.toPng())));
        }
        return DeferredRows.frame(in.spark(), new StructType().add("path", DataTypes.StringType), () -> {
            plot.write(path);
            return List.of(Result.row(UTF8String.fromString(Locations.redact(path))));
        });
    }

    private static byte @Nullable [] toPng(Arguments in) {
        Settings settings = new Settings(in.options(), List.of("colors", "range"));
        Tile tile = in.tile("tile");
        double[] values = tile.values();
        Stretch stretch = Objects.requireNonNullElseGet(Stretch.read(settings), () -> Stretch.of(List.of(values)));
        return values.length == 0
                ? null
                : Colouring.ramp("", settings.choice("colors", ColorMap.VIRIDIS), stretch)
                        .toPng(tile.width(), values);
    }
}
