package io.sparkraster.cli;

import io.sparkraster.ops.Calc;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "calc", description = "Computes rasters from an expression, pixel by pixel.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class CalcCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private RasterOutFlags out;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        out.write(sparkFlags, spark -> Calc.of(rasters.read(spark))
                .options(expressions.options())
                .compute());
    }
}
