package io.sparkraster.algebra;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import java.util.List;
import java.util.Locale;

/** A function of the pixel language. */
record Builtin(String name, List<String> parameters, Body body) {
    private static final String MORE = "...";

    /** Adds the function's steps to a formula. */
    @FunctionalInterface
    interface Body {
        int build(Formula formula, List<Integer> arguments);
    }

    /** From a signature such as {@code savi(nir, red, [l])} or {@code min(x, y, ...)}. */
    static Builtin of(String signature, Body body) {
        List<String> words = List.of(signature.split("[(), ]+"));
        return new Builtin(words.get(0), words.subList(1, words.size()), body);
    }

    String signature() {
        return name + "(" + String.join(", ", parameters) + ")";
    }

    int call(Formula formula, List<Integer> arguments) {
        int given = arguments.size();
        long required = parameters.stream()
                .filter(parameter -> !parameter.equals(MORE) && !parameter.startsWith("["))
                .count();
        if (given < required || (given > parameters.size() && !parameters.contains(MORE))) {
            throw new RasterException("Cannot call %s with %d argument%s; write %s"
                    .formatted(name, given, given == 1 ? "" : "s", signature()));
        }
        return body.build(formula, arguments);
    }

    /** Other tools take red first; here that would silently flip the sign. */
    void warnIfMisordered(List<String> bands) {
        List<String> given =
                bands.stream().map(band -> band.toLowerCase(Locale.ROOT)).toList();
        List<String> expected = parameters.subList(0, given.size());
        if (!given.equals(expected) && given.containsAll(expected) && !name.equals("normalized_difference")) {
            Warnings.warn("%s(%s) seems to have its bands in the wrong order; it is defined as %s"
                    .formatted(name, String.join(", ", bands), signature()));
        }
    }
}
