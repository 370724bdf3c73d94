package io.sparkraster;

import java.util.function.Consumer;

/** Where remarks on doubtful but usable input go: the logger {@code io.sparkraster}, unless redirected. */
public final class Warnings {
    private static volatile Consumer<String> sink =
            message -> System.getLogger("io.sparkraster").log(System.Logger.Level.WARNING, message);

    private Warnings() {}

    public static void warn(String message) {
        sink.accept(message);
    }

    /** Sends all later warnings of this JVM to {@code next}, and returns where they went before. */
    public static synchronized Consumer<String> redirect(Consumer<String> next) {
        Consumer<String> previous = sink;
        sink = next;
        return previous;
    }
}
