package io.sparkraster;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operation's options as text, read in typed methods. Messages call {@code out_type} {@code --out-type}. */
public final class Settings {
    private final Map<String, String> values = new HashMap<>();

    /** Names may be in any case, and have {@code -} for {@code _}. A name that is not {@code known} is refused. */
    public Settings(Map<String, String> given, Collection<String> known) {
        given.forEach((name, value) -> values.put(name.toLowerCase(Locale.ROOT).replace('-', '_'), value));
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw new RasterException(
                        "Unknown option '%s'. Choose from: %s".formatted(name, String.join(", ", known)));
            }
        }
    }

    public @Nullable String text(String name) {
        return values.get(name);
    }

    public boolean flag(String name, boolean otherwise) {
        String text = values.get(name);
        if (text != null && !text.strip().matches("(?i)true|false")) {
            throw invalid(name, "true or false");
        }
        return text == null ? otherwise : Boolean.parseBoolean(text.strip());
    }

    public int whole(String name, int otherwise, int least, int most) {
        String text = values.get(name);
        if (text == null) {
            return otherwise;
        }
        double number = parse(text);
        if (!(number >= least && number <= most && number == Math.rint(number))) {
            throw invalid(name, "a whole number from %d to %d".formatted(least, most));
        }
        return (int) number;
    }

    public @Nullable Double number(String name) {
        double[] numbers = numbers(name, 1, 1, "a number");
        return numbers == null ? null : numbers[0];
    }

    /** Finite numbers between commas. {@code form} describes them for the message. */
    public double @Nullable [] numbers(String name, int fewest, int most, String form) {
        String text = values.get(name);
        if (text == null) {
            return null;
        }
        double[] numbers =
                Stream.of(text.split(",", -1)).mapToDouble(Settings::parse).toArray();
        if (numbers.length < fewest
                || numbers.length > most
                || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
            throw invalid(name, form);
        }
        return numbers;
    }

    public <E extends Enum<E>> E choice(String name, E otherwise) {
        String text = values.get(name);
        if (text == null) {
            return otherwise;
        }
        List<E> choices = List.of(otherwise.getDeclaringClass().getEnumConstants());
        return choices.stream()
                .filter(choice -> choice.name().equalsIgnoreCase(text.strip().replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> invalid(
                        name,
                        choices.stream()
                                .map(choice ->
                                        choice.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                                .collect(Collectors.joining(", ", "one of ", ""))));
    }

    /** The error for a value that is not of this form. */
    public RasterException invalid(String name, String form) {
        return new RasterException(
                "--%s must be %s, but is '%.80s'".formatted(name.replace('_', '-'), form, values.get(name)));
    }

    private static double parse(String text) {
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
