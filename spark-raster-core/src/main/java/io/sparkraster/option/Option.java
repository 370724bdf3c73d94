package io.sparkraster.option;

import io.sparkraster.RasterException;
import io.sparkraster.Spelling;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Window;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An option, as every front end offers it. Immutable: start from a static method, and add to it.
 *
 * <pre>{@code
 * Option.whole("size", 1, 99).orElse(3).help("N", "The edge of the square.")
 * }</pre>
 *
 * @param <T> what {@link Settings} gives for it
 */
public final class Option<T> {
    /** Parts the items of an {@link #itemised} option. No user types it. */
    public static final String ITEM_SEPARATOR = "\u001f";

    /** Reads an option's text. */
    @FunctionalInterface
    public interface TextReader<T> {
        /** Null if the text is not of the option's form. It may also throw an error of its own. */
        @Nullable
        T read(String text);
    }

    private final String name;
    private final OptionType type;
    private final String form;
    private final TextReader<T> reader;

    // These are set only on a fresh copy.
    private List<String> choices = List.of();
    private boolean open;
    private @Nullable String fallback;
    private String label = "VALUE";
    private String help = "";
    private @Nullable String flag;
    private boolean required;
    private @Nullable String separator;
    private boolean argument;
    private Consumer<Settings> check = settings -> {};

    private Option(String name, OptionType type, String form, TextReader<T> reader) {
        this.name = name;
        this.type = type;
        this.form = form;
        this.reader = reader;
        this.flag = Spelling.FLAGS.apply("{" + name + "}");
    }

    /** An option with its own reader. {@code form} completes the message "NAME must be ...". */
    public static <T> Option<T> of(String name, OptionType type, String form, TextReader<T> reader) {
        return new Option<>(name, type, form, reader);
    }

    /** One whose reader throws errors of its own. */
    public static <T> Option<T> of(String name, OptionType type, Function<String, T> reader) {
        return of(name, type, "", reader::apply);
    }

    /** One that is read as the text that was given. */
    public static Option<String> of(String name, OptionType type) {
        return of(name, type, text -> text);
    }

    public static Option<String> text(String name) {
        return of(name, OptionType.TEXT);
    }

    public static Option<Boolean> bool(String name) {
        return of(
                name,
                OptionType.BOOLEAN,
                "true or false",
                text -> text.strip().matches("(?i)true|false") ? Boolean.valueOf(text.strip()) : null);
    }

    public static Option<Integer> whole(String name, int least, int most) {
        return of(name, OptionType.WHOLE, "a whole number from %d to %d".formatted(least, most), text -> {
            double number = parseNumber(text);
            return number >= least && number <= most && number == Math.rint(number)
                    ? Integer.valueOf((int) number)
                    : null;
        });
    }

    /** Any finite number. */
    public static Option<Double> number(String name) {
        return number(name, "a number", -Double.MAX_VALUE, Double.MAX_VALUE);
    }

    public static Option<Double> number(String name, String form, double least, double most) {
        return of(name, OptionType.NUMBER, form, text -> {
            double number = parseNumber(text);
            return number >= least && number <= most ? Double.valueOf(number) : null;
        });
    }

    /** Finite numbers between commas, of which {@code make} makes the value, or null if they do not fit. */
    public static <T> Option<T> numbers(
            String name, OptionType type, String form, Function<double[], @Nullable T> make) {
        return of(name, type, form, text -> {
            double[] numbers = Stream.of(text.split(",", -1))
                    .mapToDouble(Option::parseNumber)
                    .toArray();
            return DoubleStream.of(numbers).allMatch(Double::isFinite) ? make.apply(numbers) : null;
        });
    }

    public static Option<Bounds> bounds(String name) {
        return numbers(
                name,
                OptionType.BOUNDS,
                "xmin,ymin,xmax,ymax, with xmin < xmax and ymin < ymax",
                n -> n.length == 4 && n[0] < n[2] && n[1] < n[3] ? new Bounds(n[0], n[1], n[2], n[3]) : null);
    }

    public static Option<Window> window(String name) {
        return numbers(
                name,
                OptionType.WINDOW,
                "col_off,row_off,width,height in whole pixels, with a width and height above 0",
                n -> n.length == 4
                                && n[2] > 0
                                && n[3] > 0
                                && DoubleStream.of(n)
                                        .allMatch(number -> number == Math.rint(number) && Math.abs(number) < 1 << 30)
                        ? new Window((int) n[0], (int) n[1], (int) n[2], (int) n[3])
                        : null);
    }

    public static Option<Crs> crs(String name) {
        return of(name, OptionType.CRS, Crs::of);
    }

    /** One of these constants, in any letter case: {@code ALL_TOUCHED} is written {@code all-touched}. */
    @SafeVarargs
    @SuppressWarnings("varargs") // The array is only copied.
    public static <E extends Enum<?>> Option<E> choice(String name, E... constants) {
        List<E> values = List.of(constants);
        List<String> words = values.stream().map(Option::asText).toList();
        Option<E> option = of(name, OptionType.TEXT, listed(words), text -> {
            int index = words.indexOf(text.strip().toLowerCase(Locale.ROOT).replace('_', '-'));
            return index < 0 ? null : values.get(index);
        });
        option.choices = words;
        return option;
    }

    /** With the value that holds when none is given: a number, a boolean, a constant of a choice, or text. */
    public Option<T> orElse(Object value) {
        return with(copy -> copy.fallback = asText(value));
    }

    public Option<T> required() {
        return with(copy -> copy.required = true);
    }

    /** With its help, which may mention options as {@link Spelling} says. Choices and the default are added to it. */
    public Option<T> help(String sentences) {
        return with(copy -> copy.help = sentences);
    }

    /** The same, with the word that stands for the value in the command line's help. */
    public Option<T> help(String valueLabel, String sentences) {
        return help(sentences).with(copy -> copy.label = valueLabel);
    }

    /** With a flag other than its name. A boolean's flag that starts with {@code --no-} turns it off. */
    public Option<T> withFlag(String otherFlag) {
        return with(copy -> copy.flag = otherFlag);
    }

    /** For an option that the command line sets in another way. */
    public Option<T> withoutFlag() {
        return with(copy -> copy.flag = null);
    }

    /** Its flag may be repeated. Those values, and the items of an array in SQL, are joined by a comma and a space. */
    public Option<T> repeated() {
        return with(copy -> copy.separator = ", ");
    }

    /** As {@link #repeated}, for items that may hold commas: they are joined by {@link #ITEM_SEPARATOR}. */
    public Option<T> itemised() {
        return with(copy -> copy.separator = ITEM_SEPARATOR);
    }

    /** With these names as its choices, beside which its reader also takes a list of other words. */
    public Option<T> suggesting(List<String> names) {
        return with(copy -> {
            copy.choices = names;
            copy.open = true;
        });
    }

    /** For what Java takes as an argument of a method, such as a path, and not in a map of options. */
    public Option<T> asArgument() {
        return with(copy -> copy.argument = true);
    }

    /** With a check of the options beside it, which {@link Settings} makes whenever this one is given. */
    public Option<T> checkedBy(Consumer<Settings> refusal) {
        return with(copy -> copy.check = refusal);
    }

    /** It is refused with this message unless the options beside it pass the test. */
    public Option<T> needing(Predicate<Settings> test, String message) {
        return checkedBy(settings -> {
            if (!test.test(settings)) {
                throw new RasterException(Spelling.spell(message));
            }
        });
    }

    void checkAmong(Settings settings) {
        check.accept(settings);
    }

    public String name() {
        return name;
    }

    public OptionType type() {
        return type;
    }

    /** The only texts allowed, unless it {@link #isOpen}; empty if the option is no choice. */
    public List<String> choices() {
        return choices;
    }

    /** The default, as text. */
    public @Nullable String fallback() {
        return fallback;
    }

    public String help() {
        return help;
    }

    public String label() {
        return label;
    }

    public @Nullable String flag() {
        return flag;
    }

    public boolean isRequired() {
        return required;
    }

    public boolean isRepeated() {
        return separator != null;
    }

    /** Whether it takes other texts than its {@link #choices}. */
    public boolean isOpen() {
        return open;
    }

    /** Its text for the values of a repeated flag, or the items of an array. */
    public String join(List<String> items) {
        return String.join(Objects.requireNonNullElse(separator, ","), items);
    }

    public boolean isArgument() {
        return argument || type == OptionType.TILES || type == OptionType.ZONES;
    }

    /** What its text must be, as in "center or all-touched". */
    public String form() {
        return form;
    }

    public T read(String text) {
        T value = reader.read(text);
        if (value == null) {
            throw new RasterException("%s must be %s, but is '%.80s'".formatted(this, form, text));
        }
        return value;
    }

    /** Its name in the current {@link Spelling}, for a message. */
    @Override
    public String toString() {
        return flag != null && Spelling.current() == Spelling.FLAGS ? flag : Spelling.NAMES.apply("{" + name + "}");
    }

    private Option<T> with(Consumer<Option<T>> change) {
        Option<T> copy = new Option<>(name, type, form, reader);
        copy.choices = choices;
        copy.fallback = fallback;
        copy.label = label;
        copy.help = help;
        copy.flag = flag;
        copy.required = required;
        copy.separator = separator;
        copy.open = open;
        copy.argument = argument;
        copy.check = check;
        change.accept(copy);
        return copy;
    }

    private static String asText(Object value) {
        return value instanceof Enum<?> constant
                ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
                : value.toString();
    }

    private static String listed(List<String> words) {
        return words.size() == 2 ? String.join(" or ", words) : "one of " + String.join(", ", words);
    }

    /** NaN unless the text is a decimal number. Java's own parser would also take "1f" and "0x1p3". */
    private static double parseNumber(String text) {
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
