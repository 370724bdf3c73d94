package io.sparkraster.cli;

import io.sparkraster.ops.Interpolate;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "interpolate", description = "Makes a raster from the values at points.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class InterpolateCommand implements Runnable {
    private final Map<String, String> options = new HashMap<>();

    @Mixin
    private ZoneFlags zones;

    @Mixin
    private ValueGridFlags grid;

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Option(names = "--method", paramLabel = "M", description = "linear (the default) or nearest.")
    void method(String value) {
        options.put("method", value);
    }

    @Override
    public void run() {
        zones.prefetch();
        out.write(sparkFlags, spark -> Interpolate.of(zones.read(spark), grid.column())
                .options(grid.options())
                .options(options)
                .compute());
    }
}
