package io.sparkraster.catalyst;

import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** Moves between DataFrames and Spark's internal rows, with no conversion of each value. */
public final class Frames {
    private Frames() {}

    /** The rows, of any {@link InternalRow} class. A row may be reused for the next: copy what must last. */
    public static JavaRDD<InternalRow> rows(Dataset<Row> frame) {
        // Rows that we made ourselves need neither a physical plan nor generated code.
        return source(frame).orElseGet(() -> frame.queryExecution().toRdd()).toJavaRDD();
    }

    /** The RDD that {@link #create} was given, if the frame is no more than that or a view of it, and is not cached. */
    public static Optional<RDD<InternalRow>> source(Dataset<Row> frame) {
        LogicalPlan plan = frame.queryExecution().analyzed();
        while (plan instanceof SubqueryAlias || plan instanceof View) {
            plan = plan.children().head();
        }
        return plan instanceof LogicalRDD made && frame.storageLevel().equals(StorageLevel.NONE())
                ? Optional.of(made.rdd())
                : Optional.empty();
    }

    static Dataset<Row> of(SparkSession spark, LogicalPlan plan) {
        return org.apache.spark.sql.classic.Dataset.ofRows((org.apache.spark.sql.classic.SparkSession) spark, plan);
    }

    public static Dataset<Row> create(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
        return ((org.apache.spark.sql.classic.SparkSession) spark).internalCreateDataFrame(rows.rdd(), schema, false);
    }
}
