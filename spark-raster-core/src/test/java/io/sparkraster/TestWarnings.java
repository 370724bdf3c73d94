package io.sparkraster;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Catches {@link Warnings}. */
public final class TestWarnings {
    private TestWarnings() {}

    public static List<String> during(Runnable work) {
        List<String> warnings = new CopyOnWriteArrayList<>();
        Consumer<String> previous = Warnings.redirect(warnings::add);
        try {
            work.run();
        } finally {
            Warnings.redirect(previous);
        }
        return warnings;
    }
}
