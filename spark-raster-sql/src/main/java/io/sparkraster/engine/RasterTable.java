package io.sparkraster.engine;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.source.RegriddingMarks;
import io.sparkraster.source.relation.FilterPushdown;
import io.sparkraster.source.relation.RddScan;
import io.sparkraster.source.relation.ResultKey;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** Rasters as a relation with a row for each window. A later operation takes its {@link #plan}, and never makes the rows. */
abstract class RasterTable implements SupportsRead, Frames.Reproducible {
    abstract RasterPlan plan();

    /** The operation whose result it is; null for a read. */
    @Nullable
    ResultKey operation() {
        return null;
    }

    @Override
    public final boolean mayChange() {
        ResultKey call = operation();
        return call != null && call.mayChange();
    }

    /** What is known of the layers whose rows have been asked for. This reads nothing. */
    abstract List<LayerInfo> layersSeen();

    @Override
    @SuppressWarnings("deprecation") // Its successor's default calls it.
    public abstract StructType schema();

    JavaRDD<InternalRow> rows(TileQuery query) {
        return query.rows();
    }

    /** An operation's result. */
    static Dataset<Row> frame(SparkSession spark, ResultKey call, RasterPlan plan, List<Band> bands) {
        return Frames.of(spark, new OfOperation(call, plan, RegriddingMarks.schema(bands)));
    }

    @Override
    public final Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public final ScanBuilder newScanBuilder(CaseInsensitiveStringMap unused) {
        return new Builder();
    }

    @Override
    public final String toString() {
        return name();
    }

    private final class Builder extends FilterPushdown implements SupportsPushDownRequiredColumns {
        private StructType wanted = schema();

        @Override
        public void pruneColumns(StructType required) {
            wanted = required;
        }

        @Override
        public Scan build() {
            TileQuery query = TileQuery.of(plan(), schema(), wanted, filters());
            return plan() instanceof ReadPlan read
                    ? new FileScan(read.archive().spark(), query)
                    : new RddScan(
                            query.schema(), query.describe(), () -> rows(query).rdd());
        }
    }

    private static final class OfOperation extends RasterTable {
        private final ResultKey call;
        private final RememberingPlan plan;
        private final StructType schema;

        OfOperation(ResultKey call, RasterPlan plan, StructType schema) {
            this.call = call;
            this.plan = new RememberingPlan(plan);
            this.schema = schema;
        }

        @Override
        RasterPlan plan() {
            return plan;
        }

        @Override
        ResultKey operation() {
            return call;
        }

        @Override
        List<LayerInfo> layersSeen() {
            return plan.layersSeen();
        }

        @Override
        public String name() {
            return call.name();
        }

        @Override
        public StructType schema() {
            return schema;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof OfOperation table && call.equals(table.call);
        }

        @Override
        public int hashCode() {
            return call.hashCode();
        }
    }
}
