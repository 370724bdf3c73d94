package io.sparkraster.cli;

import io.sparkraster.ops.Clip;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "clip", description = "Keeps the pixels inside zones or a box.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class ClipCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private ZoneFlags zones;

    private final Map<String, String> options = new HashMap<>();

    @Option(names = "--bounds", paramLabel = "BOX", description = "In place of zones: xmin,ymin,xmax,ymax.")
    void bounds(String value) {
        options.put("bounds", value);
    }

    @Option(names = "--bounds-crs", paramLabel = "CRS", description = "The CRS of --bounds. Default: the raster's.")
    void boundsCrs(String value) {
        options.put("bounds_crs", value);
    }

    @Option(names = "--pixels", paramLabel = "RULE", description = "center (the default) or all-touched.")
    void pixels(String value) {
        options.put("pixels", value);
    }

    @Option(names = "--no-crop", description = "Keeps the raster's extent.")
    void noCrop(boolean value) {
        options.put("crop", String.valueOf(!value));
    }

    @Option(names = "--invert", description = "Keeps the pixels outside instead, and the raster's extent.")
    void invert(boolean value) {
        options.put("invert", String.valueOf(value));
    }

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        zones.prefetch();
        out.write(sparkFlags, spark -> {
            Dataset<Row> tiles = rasters.read(spark);
            Clip clip = zones.isGiven() ? Clip.of(tiles, zones.read(spark)) : Clip.of(tiles);
            return clip.options(options).options(expressions.options()).compute();
        });
    }
}
