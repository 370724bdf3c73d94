package io.sparkraster.cli;

import io.sparkraster.ops.Focal;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "focal",
        description = "Moving-window statistics, kernels, slope, aspect and hillshade.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class FocalCommand implements Runnable {
    private final Map<String, String> options = new HashMap<>();

    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Option(
            names = "--op",
            paramLabel = "OP",
            description = "mean, min, max, sum, stddev, median, slope, aspect or hillshade.")
    void op(String value) {
        options.put("op", value);
    }

    @Option(names = "--size", paramLabel = "N", description = "The edge of a statistic's square, odd. Default: 3.")
    void size(String value) {
        options.put("size", value);
    }

    @Option(
            names = "--kernel",
            paramLabel = "K",
            description = "In place of --op, the weights of a sum: '0,1,0; 1,-4,1; 0,1,0'.")
    void kernel(String value) {
        options.put("kernel", value);
    }

    @Option(
            names = "--z-factor",
            paramLabel = "F",
            description = "Turns heights into the unit of the CRS (metres if that is degrees).")
    void zFactor(String value) {
        options.put("z_factor", value);
    }

    @Option(names = "--azimuth", paramLabel = "DEG", description = "Where hillshade's light comes from. Default: 315.")
    void azimuth(String value) {
        options.put("azimuth", value);
    }

    @Option(
            names = "--altitude",
            paramLabel = "DEG",
            description = "The light's height above the horizon. Default: 45.")
    void altitude(String value) {
        options.put("altitude", value);
    }

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Focal.of(rasters.read(spark))
                .options(expressions.options())
                .options(options)
                .compute());
    }
}
