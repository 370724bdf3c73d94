package io.sparkraster.functions;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;

/** Runs queries on a session with the functions and the reference's sample views, and writes results as it does. */
public final class Sql {
    static final Path ROOT = Path.of("").toAbsolutePath().getParent();
    private static final MathContext SHOWN_DIGITS = new MathContext(9);
    private static SparkSession session;

    private Sql() {}

    public static synchronized SparkSession session() {
        if (session == null) {
            session = TestSpark.session().newSession();
            RasterFunctions.register(session);
            ReferencePage.SAMPLE_VIEWS.forEach(Sql::query);
        }
        return session;
    }

    /** Paths that start with {@code docs/} are the project's. */
    public static Dataset<Row> query(String sql) {
        return session().sql(sql.replace("'docs/", "'" + ROOT + "/docs/").replace("`docs/", "`" + ROOT + "/docs/"));
    }

    public static List<String> rows(String sql) {
        return rows(query(sql));
    }

    public static List<String> rows(Dataset<Row> frame) {
        return frame.collectAsList().stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> show(row.get(i)))
                        .collect(Collectors.joining(" | ")))
                .toList();
    }

    /** The only row. */
    public static String row(String sql) {
        List<String> rows = rows(sql);
        assertThat(rows).hasSize(1);
        return rows.get(0);
    }

    private static String show(Object value) {
        if (value instanceof Row struct) {
            return Stream.of(struct.schema().fieldNames())
                    .map(name -> name + ": " + show(struct.get(struct.fieldIndex(name))))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof scala.collection.Seq<?> items) {
            return CollectionConverters.asJava(items).stream()
                    .map(Sql::show)
                    .collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof scala.collection.Map<?, ?> map) {
            return new TreeMap<Object, Object>(CollectionConverters.asJava(map))
                    .entrySet().stream()
                            .map(entry -> show(entry.getKey()) + ": " + show(entry.getValue()))
                            .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof Double number && Double.isFinite(number)) {
            return BigDecimal.valueOf(number)
                    .round(SHOWN_DIGITS)
                    .stripTrailingZeros()
                    .toPlainString();
        }
        return String.valueOf(value);
    }
}
