package io.sparkraster.cli;

import io.sparkraster.RasterException;
import io.sparkraster.ops.Samples;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "sample", description = "Values at points, for each scene.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class SampleCommand implements Runnable {
    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private ZoneFlags points;

    @Option(names = "--resampling", paramLabel = "M", description = "nearest (the default) or bilinear.")
    private String resampling = "nearest";

    @Mixin
    private TableFlags table;

    @Mixin
    private SparkFlags sparkFlags;

    @Override
    public void run() {
        if (!points.isGiven()) {
            throw new RasterException("sample needs points: give them with --zones");
        }
        table.check();
        points.prefetch();
        SparkSession spark = sparkFlags.session();
        Samples samples = Samples.of(rasters.read(spark), points.read(spark))
                .options(expressions.options())
                .resampling(resampling);
        table.write((table.needsGeometry() ? samples.withGeometry() : samples).compute());
    }
}
