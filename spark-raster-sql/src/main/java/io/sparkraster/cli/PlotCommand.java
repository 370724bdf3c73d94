package io.sparkraster.cli;

import io.sparkraster.ops.Plot;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "plot",
        description = "Draws one band, three bands in colour, or a histogram, as a PNG.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class PlotCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private ZoneFlags zones;

    private final Map<String, String> options = new HashMap<>();

    @Option(names = "--histogram", description = "Counts the values, within the zones if there are any.")
    void histogram(boolean value) {
        options.put("histogram", String.valueOf(value));
    }

    @Option(
            names = "--colors",
            paramLabel = "NAME",
            description = "viridis (the default), gray, vegetation or diverging.")
    void colors(String value) {
        options.put("colors", value);
    }

    @Option(
            names = "--range",
            paramLabel = "LOW,HIGH",
            description = "The ends of the scale. Default: the 2nd and 98th percentile.")
    void range(String value) {
        options.put("range", value);
    }

    @Option(names = "--size", paramLabel = "N", description = "The longer edge of a map in pixels. Default: 900.")
    void size(String value) {
        options.put("size", value);
    }

    @Option(names = "--out", paramLabel = "FILE.png", required = true, description = "The picture.")
    private String path = "";

    @Option(names = "--overwrite", description = "Replaces --out if it exists.")
    void overwrite(boolean value) {
        options.put("overwrite", String.valueOf(value));
    }

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        zones.prefetch();
        SparkSession spark = sparkFlags.session();
        Plot plot = Plot.of(rasters.read(spark)).options(options).options(expressions.options());
        (zones.isGiven() ? plot.zones(zones.read(spark)) : plot).write(path);
    }
}
