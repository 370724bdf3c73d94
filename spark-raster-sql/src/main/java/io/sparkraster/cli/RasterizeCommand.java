package io.sparkraster.cli;

import io.sparkraster.ops.Rasterize;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "rasterize", description = "Burns a column of zones onto a grid.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class RasterizeCommand implements Runnable {
    private final Map<String, String> options = new HashMap<>();

    @Mixin
    private ZoneFlags zones;

    @Mixin
    private ValueGridFlags grid;

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Option(names = "--pixels", paramLabel = "P", description = "center (the default) or all-touched.")
    void pixels(String value) {
        options.put("pixels", value);
    }

    @Override
    public void run() {
        zones.prefetch();
        out.write(sparkFlags, spark -> Rasterize.of(zones.read(spark), grid.column())
                .options(grid.options())
                .options(options)
                .compute());
    }
}
