package io.sparkraster.ops;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Options by name, as the command line, SQL and Python pass them. */
final class OptionMaps {
    private OptionMaps() {}

    /** A copy with more options. Names may be in any case, and have {@code -} for {@code _}. */
    static Map<String, String> with(Map<String, String> options, Map<String, String> more) {
        Map<String, String> all = new HashMap<>(options);
        more.forEach((name, value) -> all.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), value));
        all.values().removeIf(Objects::isNull);
        return all;
    }
}
