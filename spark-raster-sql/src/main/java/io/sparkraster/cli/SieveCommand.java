package io.sparkraster.cli;

import io.sparkraster.ops.Sieve;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "sieve", description = "Merges small regions into their largest neighbours.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class SieveCommand implements Runnable {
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
            names = "--size",
            paramLabel = "PIXELS",
            required = true,
            description = "Regions of fewer pixels are replaced.")
    void size(String value) {
        options.put("size", value);
    }

    @Option(
            names = "--connectivity",
            paramLabel = "4|8",
            description = "4 (the default) joins pixels that share an edge, 8 also a corner.")
    void connectivity(String value) {
        options.put("connectivity", value);
    }

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Sieve.of(rasters.read(spark))
                .options(expressions.options())
                .options(options)
                .compute());
    }
}
