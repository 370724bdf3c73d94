package io.sparkraster.cli;

import io.sparkraster.ops.Warp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "warp", description = "Reprojects or resamples each scene.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class WarpCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private GridFlags grid;

    @Option(
            names = "--resampling",
            paramLabel = "M",
            description = "nearest (the default), bilinear, cubic, average, mode or sum.")
    private String resampling = "nearest";

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Warp.of(rasters.read(spark))
                .options(expressions.options())
                .options(grid.options())
                .resampling(resampling)
                .compute());
    }
}
