package io.sparkraster.source.relation;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.storage.Locations;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Identifies a result by its operation, options and inputs. Two keys are equal if their results surely are, so that Spark finds
 * a cached result again when a view, or Spark Connect, repeats the call.
 */
public final class ResultKey {
    private final String name;
    private final Map<String, String> options;
    private final Map<String, Dataset<Row>> inputs;
    private final List<Object> conditions;

    private ResultKey(
            String name, Map<String, String> options, Map<String, Dataset<Row>> inputs, List<Object> conditions) {
        this.name = name;
        this.options = options;
        this.inputs = inputs;
        this.conditions = conditions;
    }

    public static ResultKey of(String name, Map<String, String> options) {
        return new ResultKey(name, new TreeMap<>(options), Map.of(), List.of());
    }

    /** With one more input, unless that is null. */
    public ResultKey with(String role, @Nullable Dataset<Row> input) {
        if (input == null) {
            return this;
        }
        Map<String, Dataset<Row>> more = new HashMap<>(inputs);
        more.put(role, input);
        return new ResultKey(name, options, more, conditions);
    }

    /** Equal only to keys that rest on something equal to this too, such as the version of a file. */
    public ResultKey restingOn(Object condition) {
        return new ResultKey(
                name,
                options,
                inputs,
                Stream.concat(conditions.stream(), Stream.of(condition)).toList());
    }

    /** Equal to no other key, as that of writing files must be. */
    public ResultKey unique() {
        return restingOn(new Once());
    }

    private static final class Once {}

    /** Whether a second query must work the result out again, since an input may have changed. Files are written only once. */
    public boolean mayChange() {
        return conditions.stream().noneMatch(Once.class::isInstance)
                && inputs.values().stream().anyMatch(Frames::mayChange);
    }

    public String name() {
        return name;
    }

    public Map<String, String> options() {
        return Collections.unmodifiableMap(options);
    }

    /** By their roles. */
    public Map<String, Dataset<Row>> inputs() {
        return Collections.unmodifiableMap(inputs);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResultKey call
                && name.equals(call.name)
                && options.equals(call.options)
                && conditions.equals(call.conditions)
                && inputs.keySet().equals(call.inputs.keySet())
                && inputs.entrySet().stream()
                        .allMatch(input -> Frames.areAlike(
                                input.getValue(), Objects.requireNonNull(call.inputs.get(input.getKey()))));
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, options);
    }

    /** For plans, so free of keys and signatures. */
    @Override
    public String toString() {
        return options.entrySet().stream()
                .map(option -> option.getKey() + "=" + Locations.redact(option.getValue()))
                .collect(Collectors.joining(", ", name + "(", ")"));
    }
}
