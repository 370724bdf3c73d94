package io.sparkraster.sink.resume;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.ReadForecast;
import io.sparkraster.engine.zonal.ZonalRun;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.sink.folder.Cleanup;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.sink.folder.ScratchFolder;
import io.sparkraster.sink.table.Destination;
import io.sparkraster.sink.table.TableFormat;
import io.sparkraster.source.SceneFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** One run of a zonal job into a folder of Parquet files. */
final class TableBatches implements Backlog.Scenes {
    /** Stands in the ledger once every zone has met a scene, which then stays so. */
    private static final Ledger.Output ALL_MATCHED = new Ledger.Output(null, List.of(), Ledger.UNMATCHED, null);

    private static final Ledger.Output SOME_UNMATCHED = Ledger.Output.of(Ledger.UNMATCHED, List.of());
    private static final Pattern NUMBERED = Pattern.compile("part-(\\d{6})\\.parquet");

    private final SparkSession spark;
    private final StructType schema;
    private final ZonalRun run;
    private final Ledger ledger;
    private final Backlog backlog;
    private final String literalPath;
    private final List<String> written = new ArrayList<>();
    private boolean allMatched;

    /** {@code literalPath} is the folder's, for Spark's reader. */
    TableBatches(Dataset<Row> result, ZonalRun run, Ledger ledger, String literalPath) {
        this.spark = result.sparkSession();
        this.schema = result.schema();
        this.run = run;
        this.ledger = ledger;
        this.backlog = new Backlog(ledger, result, this);
        this.literalPath = literalPath;
    }

    @Override
    public LayerSet headers(List<SceneFilter> filters) {
        return run.headers(filters);
    }

    @Override
    public @Nullable Function<LayerInfo, String> merging() {
        return run.mergesScenes() ? run::mergedName : null;
    }

    /** Returns the paths of the files of scenes that it has added or replaced. */
    List<String> write(@Nullable Integer batchSize) throws IOException {
        if (backlog.run(batchSize, 1, this::writeBatch) && !ReadForecast.isRunning(spark)) {
            updateUnmatched();
        }
        return written;
    }

    private void writeBatch(Backlog.Batch batch) throws IOException {
        JavaRDD<InternalRow> rows = run.rows(batch.filters()).toJavaRDD();
        if (ReadForecast.isRunning(spark)) {
            rows.count();
            return;
        }
        Backlog.Group group = batch.groups().isEmpty() ? null : batch.groups().get(0);
        // Corrupt scenes were found when the rows were planned.
        List<SceneStamp> scenes = backlog.sound(batch.scenes());
        if (group == null && scenes.isEmpty()) {
            return;
        }
        LongAccumulator unmatched = spark.sparkContext().longAccumulator();
        String column = run.sceneColumn();
        Dataset<Row> matched = Frames.create(
                spark, column == null ? rows : withValue(rows, schema.fieldIndex(column), unmatched), schema);
        String file = group == null ? nextNumberedFile() : fileOf(group);
        if (group == null) {
            commit(matched, file, () -> ledger.record(List.of(Ledger.Output.of(file, scenes))));
        } else {
            commit(matched, file, ledger::requireClaim);
            ledger.record(List.of(backlog.outputOf(group, file)));
        }
        allMatched |= unmatched.isZero();
        written.add(ledger.pathOf(file));
    }

    private static JavaRDD<InternalRow> withValue(JavaRDD<InternalRow> rows, int column, LongAccumulator others) {
        return rows.filter(row -> {
            if (row.isNullAt(column)) {
                others.add(1);
            }
            return !row.isNullAt(column);
        });
    }

    /** Two runs that overlap choose the same name, so that the one's file replaces the other's and adds no row twice. */
    private String nextNumberedFile() {
        int last = ledger.files().stream()
                .map(NUMBERED::matcher)
                .filter(Matcher::matches)
                .mapToInt(name -> Integer.parseInt(name.group(1)))
                .max()
                .orElse(0);
        return String.format(Locale.ROOT, "part-%06d.parquet", last + 1);
    }

    private static String fileOf(Backlog.Group group) {
        if (group.file() != null) {
            return group.file();
        }
        String name = group.name();
        return name.matches("all|\\d{4}-\\d\\d-\\d\\d")
                ? "part-" + name + ".parquet"
                : "part-%.60s-%.12s.parquet"
                        .formatted(
                                name.replaceFirst("(?s) .*", "")
                                        .replaceFirst(".*/", "")
                                        .replaceAll("[^\\w.-]", "_"),
                                DigestUtils.sha256Hex(name));
    }

    /** {@code lastStep} runs when all rows are computed, just before the file appears. */
    private void commit(Dataset<Row> rows, String file, Cleanup.Step lastStep) throws IOException {
        Folder folder = ledger.folder();
        try (ScratchFolder scratch = new ScratchFolder(folder)) {
            String staged = folder.stage(file, scratch.name(), out -> {
                TableFormat.PARQUET.write(rows, Destination.of(out));
                lastStep.run();
            });
            scratch.commit(() -> folder.commit(staged, file));
        }
    }

    /** A plain run gives one row to a zone that meets no scene. Those rows have a file of their own, which shrinks as scenes come. */
    private void updateUnmatched() throws IOException {
        List<Ledger.Output> outputs = ledger.outputs();
        boolean hasParts = outputs.stream().anyMatch(output -> output.file() != null && !output.equals(SOME_UNMATCHED));
        boolean recorded = outputs.contains(ALL_MATCHED);
        if (hasParts && (allMatched || recorded)) {
            if (!recorded) {
                ledger.record(List.of(ALL_MATCHED));
            }
            ledger.folder().delete(Ledger.UNMATCHED);
        } else if (!hasParts || !outputs.get(outputs.size() - 1).equals(SOME_UNMATCHED)) {
            Dataset<Row> rows =
                    Frames.create(spark, run.rows(List.of(new SceneCensus())).toJavaRDD(), schema);
            commit(hasParts ? withoutMatched(rows) : rows, Ledger.UNMATCHED, ledger::requireClaim);
            ledger.record(List.of(SOME_UNMATCHED));
        }
    }

    private Dataset<Row> withoutMatched(Dataset<Row> rows) {
        if (run.sceneColumn() == null || !List.of(schema.fieldNames()).contains("zone")) {
            return rows.limit(0);
        }
        Dataset<Row> matched = spark.read()
                .schema(new StructType().add(schema.apply("zone")))
                .option("pathGlobFilter", "part-*.parquet")
                .parquet(literalPath)
                .select("zone")
                .distinct();
        return rows.join(matched, rows.col("zone").equalTo(matched.col("zone")), "left_anti")
                .coalesce(1)
                .sortWithinPartitions("zone");
    }
}
