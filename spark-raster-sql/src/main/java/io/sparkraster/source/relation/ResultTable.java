package io.sparkraster.source.relation;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.PlainScan;
import io.sparkraster.source.PushedFilter;
import io.sparkraster.source.SceneFilter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** A result that is not rasters, such as zonal statistics, as a relation that is planned when a query runs. */
public final class ResultTable implements SupportsRead, Frames.RowSource, Frames.Reproducible {
    /** Makes a result's rows. */
    public interface Planner {
        /** The steps, for EXPLAIN. It reads nothing. */
        String describe();

        /** At least the rows that meet the filters, which are on the columns {@code scene} and {@code datetime}. */
        RDD<InternalRow> plan(List<SceneFilter> filters);

        /** Whether the rows that meet this filter stay the same when the scenes that fail it are left out. */
        default boolean takes(PushedFilter filter) {
            return false;
        }
    }

    private final ResultKey call;
    private final StructType schema;
    private final Planner planner;

    /** Kept, so that a second action finds the first one's shuffle, and writes no file again. */
    private final Map<List<PushedFilter>, RDD<InternalRow>> planned = new HashMap<>();

    private ResultTable(ResultKey call, StructType schema, Planner planner) {
        this.call = call;
        this.schema = schema;
        this.planner = planner;
    }

    public static Dataset<Row> frame(SparkSession spark, ResultKey call, StructType schema, Planner planner) {
        return Frames.of(spark, new ResultTable(call, schema, planner));
    }

    /** A result that takes no filter. */
    public static Dataset<Row> frame(
            SparkSession spark,
            ResultKey call,
            StructType schema,
            Supplier<String> steps,
            Supplier<RDD<InternalRow>> rows) {
        return frame(spark, call, schema, new Planner() {
            @Override
            public String describe() {
                return steps.get();
            }

            @Override
            public RDD<InternalRow> plan(List<SceneFilter> filters) {
                return rows.get();
            }
        });
    }

    /** The result that a DataFrame is, through views: with all its rows and columns, and not cached. */
    public static Optional<ResultTable> behind(Dataset<Row> frame) {
        return PlainScan.behind(Frames.replanned(frame))
                .filter(scan -> scan.conditions().isEmpty() && scan.unchanged().size() == frame.columns().length)
                .map(scan -> scan.source() instanceof ResultTable table ? table : null)
                .filter(table -> Arrays.equals(table.schema.fieldNames(), frame.columns()));
    }

    public ResultKey call() {
        return call;
    }

    public Planner planner() {
        return planner;
    }

    @Override
    public String name() {
        return call.name();
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor's default calls it.
    public StructType schema() {
        return schema;
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public RDD<InternalRow> rows() {
        return rows(List.of());
    }

    private synchronized RDD<InternalRow> rows(List<PushedFilter> filters) {
        if (mayChange()) {
            planned.clear();
        }
        return planned.computeIfAbsent(filters, unplanned -> planner.plan(List.copyOf(filters)));
    }

    @Override
    public boolean mayChange() {
        return call.mayChange();
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap unused) {
        return new FilterPushdown() {
            @Override
            protected boolean takes(PushedFilter filter) {
                return filter.isOnLabels() && planner.takes(filter);
            }

            @Override
            public Scan build() {
                List<PushedFilter> filters = filters();
                return new RddScan(schema, planner.describe(), () -> rows(filters));
            }
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResultTable table && call.equals(table.call);
    }

    @Override
    public int hashCode() {
        return call.hashCode();
    }

    @Override
    public String toString() {
        return name();
    }
}
