package io.sparkraster.regions;

import io.sparkraster.Settings;
import java.util.Objects;

/** Which pixels are neighbours: those that share an edge, or also those that share a corner. */
public enum Connectivity {
    FOUR,
    EIGHT;

    /** From the option {@code connectivity}. */
    public static Connectivity read(Settings settings) {
        return switch (Objects.requireNonNullElse(settings.text("connectivity"), "4")
                .strip()) {
            case "4" -> FOUR;
            case "8" -> EIGHT;
            default -> throw settings.invalid("connectivity", "4 or 8");
        };
    }
}
