package io.sparkraster.catalyst;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FramesTest {
    private final SparkSession spark = TestSpark.session().newSession();
    private final JavaRDD<InternalRow> rows = JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(new GenericInternalRow(new Object[] {1L, 2L})));
    private final Dataset<Row> made = Frames.create(spark, rows, StructType.fromDDL("a long, b long"));

    @BeforeEach
    void createViews() {
        made.createOrReplaceTempView("made");
        spark.sql("CREATE TEMP VIEW starred AS SELECT * FROM made");
    }

    @ParameterizedTest
    @ValueSource(strings = {"TABLE made", "SELECT a, b FROM made m", "SELECT * FROM starred"})
    void theSourceIsSeenThroughWhatChangesNothing(String query) {
        assertThat(Frames.source(spark.sql(query))).containsSame(rows.rdd());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a",
                "b, a",
                "b AS a, a AS b",
                "a, a AS b",
                "a, b + 1 AS b",
                "a, int(b) AS b",
                "a, b, a",
                "DISTINCT *"
            })
    void butNotThroughWhatDoes(String columns) {
        assertThat(Frames.source(spark.sql("SELECT " + columns + " FROM starred")))
                .isEmpty();
    }

    @Test
    void norThroughNewMetadata() {
        assertThat(Frames.source(made.withMetadata("a", Metadata.fromJson("{\"crs\": \"EPSG:3857\"}"))))
                .isEmpty();
    }

    @Test
    void norThroughACache() {
        made.cache();
        try {
            assertThat(Frames.source(made)).isEmpty();
            assertThat(Frames.source(spark.sql("SELECT * FROM starred"))).isEmpty();
        } finally {
            made.unpersist();
        }
    }
}
