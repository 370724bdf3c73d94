package io.sparkraster.algebra;

import io.sparkraster.Datetimes;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A parsed expression of the pixel language (docs/pixel-language.md), with its name. {@link PixelProgram} runs it. */
public final class PixelExpression implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final List<Step> steps;
    private final Set<String> indexBands;
    private final List<Dilation> dilations;
    private final List<TimeFunction> timeFunctions;

    PixelExpression(
            String name,
            List<Step> steps,
            Set<String> indexBands,
            List<Dilation> dilations,
            List<TimeFunction> timeFunctions) {
        this.name = name;
        this.steps = steps;
        this.indexBands = Collections.unmodifiableSet(new LinkedHashSet<>(indexBands));
        this.dilations = dilations;
        this.timeFunctions = timeFunctions;
    }

    /** Parses one expression. Band names match in any letter case, and are reported as {@code bandNames} has them. */
    public static PixelExpression parse(String text, List<String> bandNames) {
        Tokens tokens = new Tokens(text);
        PixelExpression expression =
                new Parser(tokens, bandNames, ExpressionScope.SCENE).next().expression();
        if (tokens.peek().is(",")) {
            throw tokens.error(tokens.peek(), "Only one expression may be given here (decimals take a point)");
        }
        requireEnd(tokens);
        return expression;
    }

    /** Parses expressions separated by commas. Their names differ, whatever the letter case. */
    public static List<PixelExpression> parseList(String text, List<String> bandNames) {
        return parseList(text, bandNames, ExpressionScope.SCENE);
    }

    /** As above. The results of {@code *} are named for their bands, with a suffix where that is given or needed. */
    public static List<PixelExpression> parseList(String text, List<String> bandNames, ExpressionScope scope) {
        Tokens tokens = new Tokens(text);
        Parser parser = new Parser(tokens, bandNames, scope);
        List<Parser.Parsed> list = new ArrayList<>();
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        do {
            Tokens.Token start = tokens.peek();
            for (Parser.Parsed parsed : parser.nextForEachBand()) {
                if (parsed.named() && !taken.add(nameOf(parsed, true))) {
                    throw tokens.error(start, "Two expressions are named '%.60s'".formatted(parsed.expression().name));
                }
                list.add(parsed);
            }
            tokens.refuseDecimalComma();
        } while (tokens.skip(","));
        requireEnd(tokens);
        boolean severalStars =
                list.stream().filter(parsed -> parsed.star() != null).count() > bandNames.size();
        return list.stream()
                .map(parsed -> parsed.expression()
                        .named(parsed.named() ? nameOf(parsed, true) : freeName(nameOf(parsed, severalStars), taken)))
                .toList();
    }

    private static String nameOf(Parser.Parsed parsed, boolean withSuffix) {
        String own = parsed.expression().name;
        return parsed.star() == null ? own : parsed.star() + (withSuffix ? "_" + own : "");
    }

    /** A band as it is, whatever characters its name has. */
    public static PixelExpression band(String name) {
        Formula formula = new Formula();
        return formula.expression(name, formula.band(name), Set.of());
    }

    /** An aggregate of one band, under the band's name. */
    public static PixelExpression aggregate(TimeFunction.Kind kind, String band) {
        String text = "%s(`%s`)".formatted(kind.word(), band.replace("`", "``"));
        return parseList(text, List.of(band), ExpressionScope.COMPOSITE).get(0).named(band);
    }

    /** A name for a call that no band has, and that is the same for equal calls. */
    static String nameFor(String function, List<Object> arguments) {
        return function + " " + UUID.nameUUIDFromBytes(arguments.toString().getBytes(StandardCharsets.UTF_8));
    }

    public PixelExpression named(String newName) {
        return new PixelExpression(newName, steps, indexBands, dilations, timeFunctions);
    }

    /** What follows {@code as}; else the band or the outermost function; else {@code value}. */
    public String name() {
        return name;
    }

    /** The bands of a scene that it rests on, at any depth. */
    public Set<String> bands() {
        Set<String> bands = inputs();
        dilations.forEach(dilation -> {
            bands.remove(dilation.name());
            bands.addAll(dilation.condition().bands());
        });
        timeFunctions.forEach(function -> function.arguments().forEach(argument -> bands.addAll(argument.bands())));
        return bands;
    }

    /** The cells that a {@link PixelProgram} needs for it: bands, and the results of its {@link #dilations}. */
    public Set<String> inputs() {
        return steps.stream()
                .filter(step -> step.op().readsBand())
                .map(Step::band)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Those that it reads itself; each may rest on more. */
    public List<Dilation> dilations() {
        return dilations;
    }

    /** Those that it reads itself; each may rest on more. */
    public List<TimeFunction> timeFunctions() {
        return timeFunctions;
    }

    /** Itself, and the arguments of its time functions at any depth. */
    public Stream<PixelExpression> withArguments() {
        return Stream.concat(
                Stream.of(this),
                timeFunctions.stream()
                        .flatMap(function -> function.arguments().stream())
                        .flatMap(PixelExpression::withArguments));
    }

    /** The bands that go straight into a spectral index, and so should hold reflectances. */
    public Set<String> indexBands() {
        return indexBands;
    }

    /** The band, if the expression is nothing else. */
    public @Nullable String bareBand() {
        Step last = steps.get(steps.size() - 1);
        return last.op() == Op.BAND && dilations.isEmpty() ? last.band() : null;
    }

    /** The time function, if the expression is nothing else. */
    public @Nullable TimeFunction bareTimeFunction() {
        return steps.get(steps.size() - 1).op() == Op.SUPPLIED ? timeFunctions.get(0) : null;
    }

    /** Whether it takes a band for flags or classes, as the cloud masks and {@code &} do. */
    public boolean readsStoredValues() {
        return steps.stream().anyMatch(step -> step.op().readsBand() && step.op() != Op.BAND);
    }

    /** Whether it looks for certain codes, as {@code scl = 4} does, in a band that passes the test or in one of its observations. */
    public boolean testsCodes(Predicate<String> bands) {
        return applies(Set.of(Op.EQUAL, Op.IN, Op.BIT_AND, Op.SHIFT_RIGHT), bands);
    }

    /** The same for a range of values, as in {@code scl between 4 and 6}. */
    public boolean testsRange(Predicate<String> bands) {
        return applies(Set.of(Op.LESS), bands);
    }

    private boolean applies(Set<Op> tests, Predicate<String> classBands) {
        return steps.stream()
                .filter(step -> tests.contains(step.op()))
                .flatMap(step -> step.inputs().stream().map(steps::get))
                .anyMatch(input -> input.op() == Op.BAND
                        ? classBands.test(input.band())
                        : timeFunctions.stream()
                                .anyMatch(function -> function.name().equals(input.band())
                                        && function.kind().choosesOne()
                                        && function.arguments().get(0).inputs().stream()
                                                .anyMatch(classBands)
                                        && function.isDiscrete(classBands)));
    }

    /** Whether it gives classes or whole numbers, if the bands that pass the test hold such. */
    public boolean isDiscrete(Predicate<String> discreteBands) {
        Map<String, Boolean> computed = new HashMap<>();
        dilations.forEach(dilation -> computed.put(dilation.name(), true));
        timeFunctions.forEach(function -> computed.put(function.name(), function.isDiscrete(discreteBands)));
        return ResultTraits.isDiscrete(
                steps, input -> Objects.requireNonNullElseGet(computed.get(input), () -> discreteBands.test(input)));
    }

    /** The bands whose unit its values have, as {@code dsm - dtm} has that of both; empty if they have another. */
    public Set<String> bandsInItsUnit() {
        Set<String> inputs = ResultTraits.bandsInItsUnit(steps);
        return dilations.stream().map(Dilation::name).anyMatch(inputs::contains) ? Set.of() : inputs;
    }

    public boolean usesPixelArea() {
        return steps.stream().anyMatch(step -> step.op() == Op.PIXEL_AREA);
    }

    /** Whether its own steps ask for the scene's time. */
    public boolean usesTime() {
        return steps.stream().anyMatch(step -> step.op() == Op.TIME);
    }

    /** Refuses a scene without a time, if it needs one. */
    public void requireTime(String scene, @Nullable Instant time) {
        if (time == null && usesTime()) {
            throw Datetimes.missing(scene, "days(), date() and their like need");
        }
    }

    /** Two are equal if they give the same values, whatever their names. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PixelExpression expression && steps.equals(expression.steps);
    }

    @Override
    public int hashCode() {
        return steps.hashCode();
    }

    /** The same for equal expressions, in any JVM. */
    @Override
    public String toString() {
        return steps.toString();
    }

    List<Step> steps() {
        return steps;
    }

    private static String freeName(String name, Set<String> taken) {
        String free = name;
        for (int suffix = 2; !taken.add(free); suffix++) {
            free = name + "_" + suffix;
        }
        return free;
    }

    private static void requireEnd(Tokens tokens) {
        if (tokens.peek().kind() != Tokens.Kind.END) {
            throw tokens.unexpected("an operator");
        }
    }
}
