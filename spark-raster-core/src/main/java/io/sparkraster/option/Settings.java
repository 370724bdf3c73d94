package io.sparkraster.option;

import static io.sparkraster.Spelling.spell;
import static java.util.Objects.requireNonNull;

import io.sparkraster.RasterException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values of some options: each is the one that the user gave, or else its declared default. */
public final class Settings {
    private final Map<String, Option<?>> declared = new LinkedHashMap<>();
    private final Map<String, Object> given = new HashMap<>();

    /** Reads all texts at once. Refuses a bad one, a name that is not declared, the lack of a required option, and options that do not go together. */
    public Settings(Map<String, String> texts, List<Option<?>> options) {
        options.stream().filter(option -> !option.isArgument()).forEach(option -> declared.put(option.name(), option));
        merge(Map.of(), texts).forEach((name, text) -> {
            Option<?> option = declared.get(name);
            if (option == null) {
                throw new RasterException(
                        "Unknown option '%s'. Choose from: %s".formatted(name, String.join(", ", declared.keySet())));
            }
            given.put(name, option.read(text));
        });
        for (Option<?> option : declared.values()) {
            if (option.isRequired() && !has(option)) {
                throw new RasterException("Give %s. %s".formatted(option, spell(option.help())));
            }
            if (has(option)) {
                option.checkAmong(this);
            }
        }
    }

    /** A copy with more texts. Their names may be in any case, and have {@code -} for {@code _}. A null removes one. */
    public static Map<String, String> merge(Map<String, String> texts, Map<String, String> more) {
        Map<String, String> all = new HashMap<>(texts);
        more.forEach((name, text) -> all.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), text));
        all.values().removeIf(Objects::isNull);
        return all;
    }

    /** Whether the user gave it. */
    public boolean has(Option<?> option) {
        return given(option) != null;
    }

    /** The user's value, or null. */
    @SuppressWarnings("unchecked") // In one list, a name has one type.
    public <T> @Nullable T given(Option<T> option) {
        if (!declared.containsKey(option.name())) {
            throw new IllegalArgumentException(option.name() + " is not among " + declared.keySet());
        }
        return (T) given.get(option.name());
    }

    /** The value of an option that has a default, or is required. */
    public <T> T get(Option<T> option) {
        T value = given(option);
        return value != null ? value : option.read(requireNonNull(option.fallback(), option.name()));
    }
}
