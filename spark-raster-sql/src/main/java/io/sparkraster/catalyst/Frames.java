package io.sparkraster.catalyst;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.types.StructType;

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
        LogicalPlan plan = frame.queryExecution().withCachedData();
        while (plan instanceof SubqueryAlias
                || plan instanceof View
                || (plan instanceof Project project && changesNothing(project))) {
            plan = plan.children().head();
        }
        return plan instanceof LogicalRDD made ? Optional.of(made.rdd()) : Optional.empty();
    }

    /** As {@code SELECT *}. Metadata counts too, since it holds the CRS of a geometry. */
    private static boolean changesNothing(Project project) {
        LogicalPlan child = project.child();
        return project.schema().equals(child.schema())
                && IntStream.range(0, child.output().size())
                        .allMatch(i -> PlainScan.origin((Expression)
                                                project.projectList().apply(i))
                                        instanceof Attribute column
                                && column.exprId()
                                        .equals(child.output().apply(i).exprId()));
    }

    static Dataset<Row> of(SparkSession spark, LogicalPlan plan) {
        return org.apache.spark.sql.classic.Dataset.ofRows((org.apache.spark.sql.classic.SparkSession) spark, plan);
    }

    public static Dataset<Row> create(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
        return ((org.apache.spark.sql.classic.SparkSession) spark).internalCreateDataFrame(rows.rdd(), schema, false);
    }
}
