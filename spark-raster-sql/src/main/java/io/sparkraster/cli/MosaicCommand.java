package io.sparkraster.cli;

import io.sparkraster.ops.Mosaic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "mosaic", description = "Joins scenes side by side, and through time.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class MosaicCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Option(
            names = "--method",
            paramLabel = "M",
            description = "first (the default), last, min, max, mean, median or count.")
    private String method = "first";

    @Option(names = "--by", paramLabel = "PERIOD", description = "One mosaic for each day, month or year.")
    private String period = "all";

    @Mixin
    private GridFlags grid;

    @Option(
            names = "--resampling",
            paramLabel = "M",
            description = "For scenes off the result's grid, as in warp. Default: nearest.")
    private String resampling = "nearest";

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Mosaic.of(rasters.read(spark))
                .options(expressions.options())
                .options(grid.options())
                .method(method)
                .by(period)
                .resampling(resampling)
                .compute());
    }
}
