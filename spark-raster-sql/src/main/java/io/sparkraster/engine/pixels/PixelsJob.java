package io.sparkraster.engine.pixels;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.OperationPlan;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.engine.zonal.ZonedAreas;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.source.PushedFilter;
import io.sparkraster.source.SceneFilter;
import io.sparkraster.source.relation.ResultTable;
import io.sparkraster.source.zones.ZoneFrame;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Makes a row of each pixel in each zone and scene, or of a sample of them. */
public final class PixelsJob implements ResultTable.Planner {
    private static final String NO_SAMPLE = "{per} and {seed} say how to draw a sample; give its size with {sample}";

    public static final Option<Integer> SAMPLE = Option.whole("sample", 1, Integer.MAX_VALUE)
            .help("N", "Draws at most this many pixels for each zone, or for each group of {per}.");
    public static final Option<List<String>> PER = Option.of(
                    "per",
                    OptionType.TEXTS,
                    text -> Stream.of(text.split(",", -1)).map(String::strip).toList())
            .orElse(PixelColumns.ZONE)
            .needing(settings -> settings.has(SAMPLE), NO_SAMPLE)
            .help(
                    "COLUMNS",
                    "The columns that make the groups of {sample}: zone, attributes, bands, scene or datetime.");
    public static final Option<Integer> SEED = Option.whole("seed", 0, Integer.MAX_VALUE)
            .orElse(0)
            .needing(settings -> settings.has(SAMPLE), NO_SAMPLE)
            .help("N", "Another seed gives another {sample}.");
    public static final Option<Boolean> KEEP_MISSING =
            Option.bool("keep_missing").orElse(false).help("Keeps the pixels that are missing in all bands.");

    private final RasterPlan rasters;
    private final ZonedAreas areas;
    private final PixelColumns columns;
    private final boolean keepsMissing;
    private final @Nullable PixelSample sample;

    private PixelsJob(RasterPlan rasters, ZonedAreas areas, PixelColumns columns, Settings settings) {
        Integer size = settings.given(SAMPLE);

        this.rasters = rasters;
        this.areas = areas;
        this.columns = columns;
        this.keepsMissing = settings.get(KEEP_MISSING);
        this.sample = size == null ? null : PixelSample.of(size, settings.get(PER), settings.get(SEED), columns, PER);
    }

    public static Dataset<Row> frame(
            SparkSession spark,
            OperationPlan rasters,
            Dataset<Row> zones,
            Map<String, String> options,
            Settings settings) {
        PixelColumns columns = PixelColumns.of(ZoneFrame.of(zones), rasters.bandNames());
        PixelsJob job = new PixelsJob(rasters, new ZonedAreas(spark, zones, options), columns, settings);
        return job.sample == null
                ? ResultTable.frame(spark, rasters.call(), columns.schema(), job)
                : job.sample.draw(
                        ResultTable.frame(spark, rasters.call(), PixelSample.withHiddenColumns(columns.schema()), job));
    }

    @Override
    public String describe() {
        return rasters.describe();
    }

    /** Spark lets a filter through a sample only where it takes whole groups. */
    @Override
    public boolean takes(PushedFilter filter) {
        return true;
    }

    @Override
    public RDD<InternalRow> plan(List<SceneFilter> filters) {
        ZonedAreas.Plan plan =
                areas.near(rasters, LayerRequest.of(columns.bands()).withFilters(filters), 0);
        JavaSerialized<PixelTask.Job> job = JavaSerialized.of(new PixelTask.Job(
                columns,
                keepsMissing,
                sample,
                sample == null ? new long[0] : sample.salts(plan.layers().infos())));
        return plan.read(PixelTask::plan)
                .mapPartitions(windows -> new PixelTask(job.value()).run(windows))
                .rdd();
    }
}
