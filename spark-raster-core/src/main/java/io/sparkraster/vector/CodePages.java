package io.sparkraster.vector;

import io.sparkraster.Warnings;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Character encodings by the names that GIS files give them. */
final class CodePages {
    /** What Windows uses in western Europe and the Americas: the guess for text that is not UTF-8. */
    static final Charset WESTERN = Charset.forName("windows-1252");

    private static final Pattern ISO = Pattern.compile("(?:ISO)?[-_ ]?8859[-_ ]?(\\d{1,2})");
    private static final Pattern NUMBERED = Pattern.compile("(?:ANSI|OEM|CP|WINDOWS)?[-_ ]?(\\d{3,5})");

    private CodePages() {}

    /** Reads Java's names, and those of {@code .cpg} files: {@code 1252}, {@code ANSI 1251}, {@code 88591}. */
    static @Nullable Charset named(String name) {
        String text = name.strip().toUpperCase(Locale.ROOT);
        Matcher iso = ISO.matcher(text);
        if (iso.matches()) {
            return firstKnown("ISO-8859-" + iso.group(1));
        }
        Matcher numbered = NUMBERED.matcher(text);
        if (numbered.matches()) {
            String page = numbered.group(1);
            return page.equals("65001")
                    ? StandardCharsets.UTF_8
                    : firstKnown("windows-" + page, "MS" + page, "CP" + page);
        }
        return firstKnown(text, text.replace(' ', '-'));
    }

    static void warnOfGuess(String location) {
        Warnings.warn(location + ": the text is not UTF-8, so it was read as windows-1252. If letters come out wrong,"
                + " name the code page with --zones-encoding");
    }

    private static @Nullable Charset firstKnown(String... names) {
        return Stream.of(names)
                .filter(name -> name.matches("\\w[\\w-]*") && Charset.isSupported(name))
                .findFirst()
                .map(Charset::forName)
                .orElse(null);
    }
}
