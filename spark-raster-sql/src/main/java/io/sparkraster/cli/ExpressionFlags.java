package io.sparkraster.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what to compute from the bands. */
final class ExpressionFlags {
    @Option(
            names = "--expr",
            paramLabel = "E",
            description = "What to compute, such as 'ndvi(nir, red)' or 'ndvi(nir, red) as ndvi, red'."
                    + " Default: every band.")
    private List<String> expressions = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "E",
            description = "Pixels for which this is not true are missing, such as 'sentinel2_clear(scl)'.")
    private @Nullable String where;

    @Nullable
    String expr() {
        return expressions.isEmpty() ? null : String.join(", ", expressions);
    }

    @Nullable
    String where() {
        return where;
    }

    /** Those that were given, under their names in SQL. */
    Map<String, String> options() {
        Map<String, String> options = new HashMap<>();
        options.compute("expr", (name, absent) -> expr());
        options.compute("where", (name, absent) -> where);
        return options;
    }
}
