package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.Settings;
import io.sparkraster.source.layers.LayerSet;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * An operation on a DataFrame of tiles. Immutable; each setting returns a copy.
 *
 * @param <T> the operation's own class
 */
@Api
public abstract class RasterOperation<T extends RasterOperation<T>> {
    final Dataset<Row> tiles;
    final Map<String, String> options;

    RasterOperation(Dataset<Row> tiles, Map<String, String> options) {
        this.tiles = tiles;
        this.options = options;
    }

    /** What to compute from the bands first, in the pixel language; each may end in {@code as name}. */
    public T expr(String... expressions) {
        return with("expr", String.join(", ", expressions));
    }

    /** Pixels of the input for which this is not true are missing. */
    public T where(String condition) {
        return with("where", condition);
    }

    /** Any of the settings, under its name in SQL. */
    public T options(Map<String, String> more) {
        return withOptions(OptionMaps.with(options, more));
    }

    abstract T withOptions(Map<String, String> all);

    final T with(String name, Object value) {
        return options(Map.of(name, value.toString()));
    }

    final T withNumbers(String name, double... numbers) {
        return with(name, DoubleStream.of(numbers).mapToObj(Double::toString).collect(Collectors.joining(",")));
    }

    /** Refuses options other than these, {@code expr} and {@code where}. */
    final Settings settings(String... own) {
        return new Settings(
                options,
                Stream.concat(Stream.of("expr", "where"), Stream.of(own)).toList());
    }

    /** The scenes, after {@code expr} and {@code where}. */
    final LayerSet input() {
        return LayerSet.of(tiles).calculate(options.get("expr"), options.get("where"));
    }
}
