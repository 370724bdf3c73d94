package io.sparkraster.join;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.Datetimes;
import io.sparkraster.Warnings;
import io.sparkraster.coverage.BoxIndex;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.layer.Margin;
import io.sparkraster.warp.AdjoiningFiles;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/** The files of the other side of a join, indexed by place and by time. Files are numbered in path order. */
final class OtherLayers {

    /** Stands in for the time of all files where they serve every scene. */
    private static final Instant ANY_TIME = Instant.EPOCH;

    private final List<Layer> layers;
    private final DateMatch match;
    private final LocalDays zone;
    private final Crs common;
    /** Of the stacks: with the margin that a kernel looks into, and without. */
    private final BoxIndex places = new BoxIndex();

    private final BoxIndex extents = new BoxIndex();

    /** For each distinct grid, the files on it by time. */
    private final List<NavigableMap<Instant, List<Integer>>> stacks = new ArrayList<>();

    private final Map<List<Object>, int[]> stacksUnder = new HashMap<>();
    private boolean warned;

    /** Both ends included. */
    private record Interval(Instant first, Instant last) {
        NavigableMap<Instant, List<Integer>> of(NavigableMap<Instant, List<Integer>> stack) {
            return stack.subMap(first, true, last, true);
        }
    }

    /** {@code hasMoreDates} is true if files of other dates were left out. */
    OtherLayers(List<Layer> layers, boolean hasMoreDates, DateMatch asked, LocalDays zone, Crs common) {
        List<Instant> times = layers.stream()
                .flatMap(layer -> Stream.ofNullable(layer.info().datetime()))
                .distinct()
                .toList();
        this.layers = layers;
        this.match = times.size() > 1 || (hasMoreDates && !times.isEmpty()) ? asked : DateMatch.NONE;
        this.zone = zone.forTimes(times.stream());
        this.common = common;
        Map<List<Object>, NavigableMap<Instant, List<Integer>>> byGrid = new HashMap<>();
        for (int number = 0; number < layers.size(); number++) {
            LayerInfo info = layers.get(number).info();
            byGrid.computeIfAbsent(List.of(info.grid(), info.crsOrPlane()), first -> {
                        places.add(reach(info, AdjoiningFiles.KERNEL_REACH), stacks.size());
                        extents.add(reach(info, 0), stacks.size());
                        stacks.add(new TreeMap<>());
                        return stacks.get(stacks.size() - 1);
                    })
                    .computeIfAbsent(match == DateMatch.NONE ? ANY_TIME : time(info), first -> new ArrayList<>())
                    .add(number);
        }
    }

    private static Instant time(LayerInfo other) {
        Instant time = other.datetime();
        if (time == null) {
            throw Datetimes.missing(other.scene(), "the other files of its layer have, and a match needs");
        }
        return time;
    }

    /** With a margin of pixels, since a kernel looks into the files beside a scene too. */
    private List<Envelope> reach(LayerInfo layer, int margin) {
        return GridProjection.of(common, layer.crsOrPlane(), layer.grid())
                .reach(Margin.around(layer.grid().extent(), margin));
    }

    /** Around the centres of a layer's pixels, and short of its edges. */
    private List<Envelope> centres(LayerInfo layer) {
        Grid grid = layer.grid();
        Affine t = grid.transform();
        Grid quarters = new Grid(
                new Affine(t.a() / 4, t.b() / 4, t.c(), t.d() / 4, t.e() / 4, t.f()),
                4 * grid.width(),
                4 * grid.height());
        return GridProjection.of(common, layer.crsOrPlane(), quarters).reach(Margin.around(quarters.extent(), -1));
    }

    /** Whether scenes must have a date to be matched. */
    boolean isDated() {
        return match != DateMatch.NONE;
    }

    /** The files that may lie under a scene and that serve its date, in path order. {@code sceneZone} is where its own day is counted. */
    List<Layer> under(LayerInfo scene, LocalDays sceneZone) {
        int[] found = stacksUnder.computeIfAbsent(
                List.of(scene.grid(), scene.crsOrPlane()),
                first -> places.query(reach(scene, AdjoiningFiles.KERNEL_REACH)));
        List<NavigableMap<Instant, List<Integer>>> near =
                IntStream.of(found).mapToObj(stacks::get).toList();
        Interval serving = isDated() ? serving(scene, sceneZone, near) : new Interval(ANY_TIME, ANY_TIME);
        near.forEach(stack -> warnIfHidden(serving.of(stack)));
        return near.stream()
                .flatMap(stack -> serving.of(stack).values().stream())
                .flatMap(List::stream)
                .sorted()
                .map(layers::get)
                .toList();
    }

    private Interval serving(LayerInfo scene, LocalDays sceneZone, List<NavigableMap<Instant, List<Integer>>> near) {
        Instant time = Objects.requireNonNull(scene.datetime());
        LocalDate start = match.start(LocalDate.ofInstant(time, sceneZone.at(scene)));
        if (start != null) {
            ZoneId theirs = zone.at(scene);
            return new Interval(
                    start.atStartOfDay(theirs).toInstant(),
                    match.next(start).atStartOfDay(theirs).toInstant().minusNanos(1));
        }
        if (match == DateMatch.TIME) {
            return new Interval(time, time);
        }
        // A file that only adjoins the scene has no pixel to give, however near its date.
        Instant best = IntStream.of(extents.query(centres(scene)))
                .mapToObj(stacks::get)
                .flatMap(stack ->
                        Stream.of(stack.floorKey(time), match == DateMatch.NEAREST ? stack.ceilingKey(time) : null))
                .filter(Objects::nonNull)
                .min(Comparator.comparing(
                                (Instant other) -> Duration.between(other, time).abs())
                        .thenComparing(Comparator.naturalOrder()))
                .orElse(time);
        // The other tiles of that overpass serve too, but never another frame of the same grid.
        Instant last = best.plus(Datetimes.OVERPASS);
        Interval overpass = new Interval(
                best.minus(Datetimes.OVERPASS), match == DateMatch.PREVIOUS && last.isAfter(time) ? time : last);
        return near.stream().anyMatch(stack -> overpass.of(stack).size() > 1) ? new Interval(best, best) : overpass;
    }

    /** Two files on one grid are seldom meant as one layer, of which only the first would show. */
    private void warnIfHidden(NavigableMap<Instant, List<Integer>> onOneGrid) {
        List<Integer> numbers =
                onOneGrid.values().stream().flatMap(List::stream).limit(2).toList();
        if (numbers.size() > 1 && !warned) {
            warned = true;
            Warnings.warn(
                    "%s: lies on the same grid as %s, and both serve one scene, so only the first valid value counts. "
                                    .formatted(
                                            layers.get(numbers.get(1)).info().scene(),
                                            layers.get(numbers.get(0)).info().scene())
                            + (isDated()
                                    ? "Match by time or by the nearest, or make a composite of each period first"
                                    : spell("If they are dates, read them with {dates}")));
        }
    }
}
