package io.sparkraster.functions;

import static org.apache.spark.sql.functions.call_function;

import java.util.stream.Stream;
import org.apache.spark.sql.Column;

/** Builds calls from nothing but Spark's public API, so that a Spark Connect client can. */
final class Calls {
    private Calls() {}

    static Column withMore(String function, Column[] more, Column... first) {
        return call_function(
                function, Stream.concat(Stream.of(first), Stream.of(more)).toArray(Column[]::new));
    }
}
