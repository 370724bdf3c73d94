package io.sparkraster.ops.raster;

import io.sparkraster.catalyst.Frames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * A few rows that the driver makes, with jobs of its own, once a query runs. A table function that wrote files as it was
 * analysed would do so for EXPLAIN, and for CREATE VIEW.
 */
public final class DeferredRows extends RDD<InternalRow> {
    private static final long serialVersionUID = 1L;

    private final transient Supplier<List<InternalRow>> maker;

    private static final class Held implements Partition {
        private static final long serialVersionUID = 1L;

        private final List<InternalRow> rows;

        Held(List<InternalRow> rows) {
            this.rows = new ArrayList<>(rows);
        }

        @Override
        public int index() {
            return 0;
        }
    }

    private DeferredRows(SparkSession spark, Supplier<List<InternalRow>> maker) {
        super(
                spark.sparkContext(),
                CollectionConverters.asScala(List.<Dependency<?>>of()).toSeq(),
                ClassTag.apply(InternalRow.class));
        this.maker = maker;
    }

    public static Dataset<Row> frame(SparkSession spark, StructType schema, Supplier<List<InternalRow>> maker) {
        return Frames.create(spark, new DeferredRows(spark, maker).toJavaRDD(), schema);
    }

    /** Spark asks once, on the thread that starts the job. */
    @Override
    public Partition[] getPartitions() {
        return new Partition[] {new Held(maker.get())};
    }

    @Override
    public scala.collection.Iterator<InternalRow> compute(Partition partition, TaskContext context) {
        return CollectionConverters.asScala(((Held) partition).rows.iterator());
    }
}
