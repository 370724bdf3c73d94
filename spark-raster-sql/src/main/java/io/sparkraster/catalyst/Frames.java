package io.sparkraster.catalyst;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** Moves between DataFrames and Spark's internal rows, with no conversion of each value. */
public final class Frames {
    private Frames() {}

    /** The rows, of any {@link InternalRow} class. A row may be reused for the next: copy what must last. */
    public static JavaRDD<InternalRow> rows(Dataset<Row> frame) {
        // Rows that we made ourselves need neither a physical plan nor generated code.
        return source(frame).orElseGet(() -> frame.queryExecution().toRdd()).toJavaRDD();
    }

    /** A table that makes its rows itself. */
    public interface RowSource {
        /** All rows. It may run jobs. */
        RDD<InternalRow> rows();
    }

    /** A table that is equal to any other that was made the same way from the same data. */
    public interface Reproducible extends Table {
        /** Whether it rests on a table that may have changed by the next query. */
        default boolean mayChange() {
            return false;
        }
    }

    /**
     * The rows of a {@link RowSource} or of {@link #create}, if the frame is no more than that or a view of it, and is not cached.
     */
    public static Optional<RDD<InternalRow>> source(Dataset<Row> frame) {
        LogicalPlan plan = frame.queryExecution().withCachedData();
        while (plan instanceof SubqueryAlias
                || plan instanceof View
                || (plan instanceof Project project && changesNothing(project))) {
            plan = plan.children().head();
        }
        if (plan instanceof DataSourceV2Relation relation && relation.table() instanceof RowSource table) {
            return Optional.of(table.rows());
        }
        return plan instanceof LogicalRDD made ? Optional.of(made.rdd()) : Optional.empty();
    }

    /** The same frame, planned anew. A frame looks for cached data only once, and so misses what was cached since. */
    public static Dataset<Row> replanned(Dataset<Row> frame) {
        return of(frame.sparkSession(), frame.queryExecution().analyzed());
    }

    /** Whether two frames surely give the same columns and rows. */
    public static boolean areAlike(Dataset<Row> one, Dataset<Row> other) {
        LogicalPlan first = one.queryExecution().analyzed();
        LogicalPlan second = other.queryExecution().analyzed();
        // Spark's own test passes over the columns' names, which are the bands'.
        return first.sameResult(second)
                && one.schema().equals(other.schema())
                && areSameObjects(storedData(first), storedData(second));
    }

    /**
     * The tables and files that a plan reads. Spark takes two for equal by name alone, and drops what it has cached when one
     * is written to. It cannot do so for a result of ours, whose inputs it does not see; but it makes a new object then.
     */
    private static List<Object> storedData(LogicalPlan plan) {
        List<Object> stored = new ArrayList<>();
        plan.foreachWithSubqueries((LogicalPlan node) -> {
            if (node instanceof LogicalRelation files) {
                stored.add(files.relation());
            } else if (node instanceof DataSourceV2Relation relation && !(relation.table() instanceof Reproducible)) {
                stored.add(relation.table());
            } else if (node instanceof HiveTableRelation table) {
                stored.add(table.tableMeta());
            }
            return scala.runtime.BoxedUnit.UNIT;
        });
        return stored;
    }

    /** Whether the frame rests on tables or files that Spark reads anew for each query. */
    public static boolean mayChange(Dataset<Row> frame) {
        return !storedData(frame.queryExecution().analyzed()).isEmpty()
                || PlanTables.of(frame).stream()
                        .anyMatch(table -> table instanceof Reproducible made && made.mayChange());
    }

    private static boolean areSameObjects(List<Object> some, List<Object> others) {
        return some.size() == others.size()
                && IntStream.range(0, some.size()).allMatch(i -> some.get(i) == others.get(i));
    }

    public static Dataset<Row> of(SparkSession spark, Table table) {
        return of(spark, DataSourceV2Relation.create(table, Option.empty(), Option.empty()));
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
