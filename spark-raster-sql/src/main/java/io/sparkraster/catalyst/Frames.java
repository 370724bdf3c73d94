package io.sparkraster.catalyst;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** Moves between DataFrames and Spark's internal rows, with no conversion of each value. */
public final class Frames {
    private Frames() {}

    /** The rows, of any {@link InternalRow} class. A row may be reused for the next: copy what must last. */
    public static JavaRDD<InternalRow> rows(Dataset<Row> frame) {
        // Rows that we made ourselves need neither a physical plan nor generated code.
        if (frame.queryExecution().analyzed() instanceof LogicalRDD made
                && frame.storageLevel().equals(StorageLevel.NONE())) {
            return made.rdd().toJavaRDD();
        }
        return frame.queryExecution().toRdd().toJavaRDD();
    }

    public static Dataset<Row> create(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
        return ((org.apache.spark.sql.classic.SparkSession) spark).internalCreateDataFrame(rows.rdd(), schema, false);
    }
}
