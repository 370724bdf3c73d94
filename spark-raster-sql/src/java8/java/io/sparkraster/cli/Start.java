package io.sparkraster.cli;

import io.sparkraster.catalyst.Platform;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** The jar's main class. It is compiled for Java 8, so that it can say what is wrong where {@code Main} cannot load. */
public final class Start {
    private Start() {}

    public static void main(String[] args) throws Throwable {
        Platform.main();
        MethodHandles.publicLookup()
                .findStatic(
                        Class.forName("io.sparkraster.cli.Main"),
                        "main",
                        MethodType.methodType(void.class, String[].class))
                .invokeExact(args);
    }
}
