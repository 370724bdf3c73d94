package io.sparkraster.time;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.Datetimes;
import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.warp.AdjoiningFiles;
import io.sparkraster.warp.Precedence;
import io.sparkraster.warp.Resampling;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Groups scenes into observations, so that ground which two tiles of one overpass share counts once. */
public final class Overpasses {
    public static final Option<Double> OPTION = Option.of(
                    "overpass", OptionType.NUMBER_OR_TEXT, "a number of seconds, or none", Overpasses::parse)
            .orElse(Datetimes.OVERPASS.toSeconds())
            .help(
                    "SECONDS",
                    "Where scenes less than this far apart overlap, a pixel counts once. With 'none', every scene counts.");

    private Overpasses() {}

    private static @Nullable Double parse(String text) {
        String word = text.strip();
        return word.equalsIgnoreCase("none")
                ? Double.valueOf(0)
                : word.matches("\\d{1,9}(\\.\\d*)?") ? Double.valueOf(word) : null;
    }

    /** Whether any overpass has several scenes. Which of those gives a pixel then depends on every band that is read. */
    public static boolean anyHasSeveral(SceneStack stack, double seconds) {
        return overpasses(stack, seconds).stream().anyMatch(group -> group.size() > 1);
    }

    /** In the order of the stack. */
    static List<Observation> of(SceneStack stack, TimeQuery query, double seconds) {
        requireResamplable(stack, query);
        MosaicChecks.warnOfUnits(stack.infos());
        List<Layer> undated = stack.scenes().stream()
                .filter(scene -> scene.info().datetime() == null)
                .toList();
        List<List<Layer>> groups = overpasses(stack, seconds);
        warnOfLostHours(groups);
        if (!undated.isEmpty()) {
            groups.addAll(AdjoiningFiles.sideBySide(undated, stack.grid(), stack.resampling()));
            Map<Layer, Integer> places = new HashMap<>();
            stack.scenes().forEach(scene -> places.put(scene, places.size()));
            groups.sort(Comparator.comparing(group -> Objects.requireNonNull(places.get(group.get(0)))));
        }
        return groups.stream()
                .map(group -> new Observation(
                        group, query, stack.grid(), stack.resampling(), Precedence.FIRST_WITH_ALL_BANDS))
                .toList();
    }

    /** Hourly files whose names gave only the day would count as one, and a daily sum would be that of the first. */
    private static void warnOfLostHours(List<List<Layer>> groups) {
        for (List<Layer> group : groups) {
            Map<List<Object>, String> byGrid = new HashMap<>();
            for (Layer scene : group) {
                LayerInfo info = scene.info();
                String twin = LocalDays.isTimeOfDay(info.datetime())
                        ? null
                        : byGrid.putIfAbsent(List.of(info.grid(), info.crsOrPlane()), info.scene());
                if (twin != null) {
                    Warnings.warn(spell(
                                    "%s and %s have one grid and one date, without a time, and so count as one observation."
                                            + " If each is to count, give {overpass=none}, or a pattern with the hour in {dates}")
                            .formatted(twin, info.scene()));
                    return;
                }
            }
        }
    }

    /** {@code where} is applied on a scene's own pixels. All else sees the bands after they are resampled. */
    private static void requireResamplable(SceneStack stack, TimeQuery query) {
        boolean blends = stack.resampling() != Resampling.NEAREST && stack.resampling() != Resampling.MODE;
        List<Band> bands = stack.infos().get(0).bands();
        Set<String> wholeNumbers =
                bands.stream().filter(Band::mayBeClasses).map(Band::name).collect(Collectors.toSet());
        Set<String> classes = bands.stream()
                .filter(band -> band.metadata().classes())
                .map(Band::name)
                .collect(Collectors.toSet());
        if (blends
                && query.expressions()
                        .anyMatch(expression -> expression.readsStoredValues()
                                || expression.testsCodes(wholeNumbers::contains)
                                || expression.testsRange(classes::contains)
                                || !expression.dilations().isEmpty())) {
            throw new RasterException(
                    spell(
                            "{resampling} would blend the classes or flags that {expr} tests; test them in {where}, which comes first, or use {resampling=nearest}"));
        }
    }

    /**
     * An overpass goes on for as long as each scene follows soon after the one before, and covers no ground that was seen
     * longer ago than that. So a long strip of tiles is one, and frames taken every minute are not. Each is sorted by name.
     */
    private static List<List<Layer>> overpasses(SceneStack stack, double seconds) {
        List<Layer> byTime = stack.scenes().stream()
                .filter(scene -> scene.info().datetime() != null)
                .sorted(Comparator.comparing(Overpasses::time)
                        .thenComparing(scene -> scene.info().scene()))
                .toList();
        List<List<Layer>> groups = new ArrayList<>();
        List<Layer> current = new ArrayList<>();
        for (Layer scene : byTime) {
            if (groups.isEmpty()
                    || !isSoonAfter(scene, current.get(current.size() - 1), seconds)
                    || current.stream()
                            .takeWhile(earlier -> !isSoonAfter(scene, earlier, seconds))
                            .anyMatch(earlier -> overlap(scene, earlier, stack.grid()))) {
                current = new ArrayList<>();
                groups.add(current);
            }
            current.add(scene);
        }
        groups.forEach(
                group -> group.sort(Comparator.comparing(scene -> scene.info().scene())));
        return groups;
    }

    private static boolean isSoonAfter(Layer scene, Layer earlier, double seconds) {
        return (double) Duration.between(time(earlier), time(scene)).toMillis() < seconds * 1000;
    }

    private static boolean overlap(Layer one, Layer other, LayerInfo grid) {
        return !AdjoiningFiles.area(one.info(), grid)
                .intersection(AdjoiningFiles.area(other.info(), grid))
                .isEmpty();
    }

    private static Instant time(Layer scene) {
        return Objects.requireNonNull(scene.info().datetime());
    }
}
