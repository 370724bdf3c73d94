package io.sparkraster.cli;

import io.sparkraster.ops.Fill;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "fill", description = "Fills missing pixels by inverse distance.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class FillCommand implements Runnable {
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
            names = "--max-distance",
            paramLabel = "PIXELS",
            description = "How far to look for valid pixels. Default: 100.")
    void maxDistance(String value) {
        options.put("max_distance", value);
    }

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Fill.of(rasters.read(spark))
                .options(expressions.options())
                .options(options)
                .compute());
    }
}
