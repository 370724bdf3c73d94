package io.sparkraster.cli;

import io.sparkraster.ops.ZonalStats;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "zonal", description = "Statistics of the pixels in each zone, for each scene.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class ZonalCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private ZoneFlags zones;

    private final Map<String, String> options = new HashMap<>();

    @Option(
            names = "--stats",
            paramLabel = "LIST",
            description = "Any of count, sum, mean, min, max, range, variance, stddev, median, pNN, majority, minority,"
                    + " variety, nodata, area, histogram, fractions. Default: count,mean,min,max,stddev.")
    void stats(String value) {
        options.put("stats", value);
    }

    @Option(
            names = "--pixels",
            paramLabel = "RULE",
            description = "center (the default), all-touched, or exact shares.")
    void pixels(String value) {
        options.put("pixels", value);
    }

    @Option(
            names = "--min-coverage",
            paramLabel = "S",
            description = "Under exact, drops pixels covered less, from 0 to 1.")
    void minCoverage(String value) {
        options.put("min_coverage", value);
    }

    @Option(
            names = "--weights",
            paramLabel = "E",
            description = "Multiplies each pixel's weight, such as 'pixel_area()'.")
    void weights(String value) {
        options.put("weights", value);
    }

    @Option(names = "--classes", paramLabel = "E", description = "Splits each row by these whole numbers.")
    void classes(String value) {
        options.put("classes", value);
    }

    @Option(names = "--merge", paramLabel = "date|all", description = "Takes each day's scenes, or all, as one layer.")
    void merge(String value) {
        options.put("merge", value);
    }

    @Option(
            names = "--dissolve",
            paramLabel = "COLUMN",
            description = "Unites the zones that share this column's value.")
    void dissolve(String value) {
        options.put("dissolve", value);
    }

    @Mixin
    private TableFlags table;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        table.check();
        zones.prefetch();
        SparkSession spark = sparkFlags.session();
        Dataset<Row> tiles = rasters.read(spark);
        ZonalStats stats = zones.isGiven() ? ZonalStats.of(tiles, zones.read(spark)) : ZonalStats.of(tiles);
        stats = stats.options(options).options(expressions.options());
        table.write((table.needsGeometry() ? stats.withGeometry() : stats).compute());
    }
}
