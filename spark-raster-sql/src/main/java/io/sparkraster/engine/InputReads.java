package io.sparkraster.engine;

import io.sparkraster.catalyst.ArrowFunction;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.PlainScan;
import io.sparkraster.catalyst.PlanTables;
import io.sparkraster.source.Archive;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.source.relation.ResultTable;
import io.sparkraster.types.TileType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The reads of rasters that a DataFrame rests on, through all operations and queries between. Finding them reads nothing. */
public final class InputReads {
    private static final StructType SKIPPED = new StructType()
            .add(ScanColumns.SCENE, DataTypes.StringType, false)
            .add("cause", DataTypes.StringType, false);

    private final SparkSession spark;
    private final List<Archive> archives;

    private InputReads(Dataset<Row> frame) {
        this.spark = frame.sparkSession();
        this.archives = archives(frame).distinct().toList();
    }

    public static InputReads behind(Dataset<Row> frame) {
        return new InputReads(frame);
    }

    private static Stream<Archive> archives(Dataset<Row> frame) {
        return PlanTables.of(frame).stream()
                .flatMap(table -> table instanceof ArchiveTable read
                        ? Stream.of(read.archive())
                        : inputsOf(table).flatMap(InputReads::archives));
    }

    /** The operation whose result the table is; null if it is none. */
    static @Nullable ResultKey callOf(Table table) {
        return table instanceof ResultTable result
                ? result.call()
                : table instanceof RasterTable rasters ? rasters.operation() : null;
    }

    /** Whether the user has said that there may be no scene, so that this is no error. */
    public boolean mayBeEmpty() {
        return archives.stream().anyMatch(Archive::mayBeEmpty);
    }

    /** Whether a read takes the bands of its files for time steps. */
    public boolean datesByBands() {
        return archives.stream().anyMatch(Archive::datesByBands);
    }

    /** The {@link Archive#listing} of each read; null if one has yet to search for them. */
    public @Nullable List<String> listings() {
        List<String> listings = archives.stream()
                .map(Archive::listing)
                .filter(Objects::nonNull)
                .sorted()
                .toList();
        return listings.size() == archives.size() ? listings : null;
    }

    /** The cause of each scene that has been skipped so far, by name. */
    public Map<String, String> skipped() {
        Map<String, String> causes = new TreeMap<>();
        archives.forEach(archive -> causes.putAll(archive.skipped()));
        return causes;
    }

    /** The same as a table, which first does {@code before} when a query runs. */
    public Dataset<Row> skippedTable(Runnable before) {
        ResultKey call = ResultKey.of("skipped", Map.of()).unique();
        return ResultTable.frame(spark, call, SKIPPED, call::toString, () -> {
            before.run();
            List<InternalRow> rows = new ArrayList<>();
            skipped()
                    .forEach((scene, cause) -> rows.add(new GenericInternalRow(
                            new Object[] {UTF8String.fromString(scene), UTF8String.fromString(cause)})));
            return JavaSparkContext.fromSparkContext(spark.sparkContext())
                    .parallelize(rows, 1)
                    .rdd();
        });
    }

    /** Whether all pixels come to the result through operations alone: through no query, cache, or table of zones. */
    public static boolean isPlainChain(Dataset<Row> result) {
        PlainScan scan = PlainScan.behind(Frames.replanned(result)).orElse(null);
        boolean plain = TileType.isIn(result.schema())
                ? !(RasterPlan.of(result) instanceof RowsPlan)
                : ResultTable.behind(result).isPresent();
        return plain
                && scan != null
                && inputsOf(scan.source())
                        .map(input -> scan.source() instanceof MappedPlan.Relation
                                ? ArrowFunction.of(input).input()
                                : input)
                        .allMatch(input -> TileType.isIn(input.schema()) ? isPlainChain(input) : !hasRasters(input));
    }

    private static boolean hasRasters(Dataset<Row> frame) {
        return PlanTables.of(frame).stream()
                .anyMatch(
                        table -> table instanceof RasterTable || inputsOf(table).anyMatch(InputReads::hasRasters));
    }

    private static Stream<Dataset<Row>> inputsOf(Table table) {
        return Stream.ofNullable(callOf(table)).flatMap(call -> call.inputs().values().stream());
    }

    /** As {@link LayerSet#of(Dataset)}, but without any layer where the user has allowed that. */
    public static LayerSet layersOrNone(Dataset<Row> tiles) {
        RasterPlan plan = RasterPlan.of(tiles);
        LayerSet layers = plan.layers(LayerRequest.of(plan.bandNames())).withoutCorruptScenes();
        if (!behind(tiles).mayBeEmpty()) {
            layers.requireAny();
        }
        return layers;
    }
}
