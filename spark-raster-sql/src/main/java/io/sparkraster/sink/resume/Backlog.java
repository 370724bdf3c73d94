package io.sparkraster.sink.resume;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.engine.InputReads;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.grid.Affine;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.UnitCheck;
import io.sparkraster.source.SceneFilter;
import io.sparkraster.source.SceneLabel;
import io.sparkraster.storage.NothingFoundException;
import io.sparkraster.time.SeriesLayers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * What a job has not done yet, in batches.
 *
 * <p>Mostly each scene stands alone, and a finished one is left out by its name, unopened. Where one result is of several
 * scenes, as a day's merged statistics or a month's mosaic is, those are a group, which is done again when it has grown.
 */
public final class Backlog {
    private static final int FIRST_BATCH = 8;
    private static final int LARGEST_BATCH = 4096;
    private static final Duration QUICK = Duration.ofSeconds(45);
    private static final Duration SLOW = Duration.ofMinutes(5);

    /** A job's scenes. */
    public interface Scenes {
        /** Those that meet the filters, without a look at any pixel. */
        LayerSet headers(List<SceneFilter> filters);

        /** A name for all that are merged with this one; null if the job merges none. */
        default @Nullable Function<LayerInfo, String> merging() {
            return null;
        }
    }

    /**
     * Layers that give one file.
     *
     * @param sources the scenes whose pixels they take
     * @param file that of an earlier run, which is to be replaced; or null
     */
    public record Group(
            String name, List<SceneStamp> layers, List<SceneStamp> sources, String grid, @Nullable String file) {}

    /** Some scenes that each stand alone, or else some groups. The filters choose their layers. */
    public record Batch(List<SceneFilter> filters, List<SceneStamp> scenes, List<Group> groups) {}

    /** Does a batch, and records it in the ledger. */
    public interface Writer {
        void write(Batch batch) throws IOException;
    }

    private final Ledger ledger;
    private final Scenes job;
    private final InputReads reads;
    private final SceneCensus census = new SceneCensus();
    private final SceneStamps finished;
    private final Map<String, Ledger.Output> finishedGroups = new HashMap<>();
    private @Nullable Scene firstScene;
    private boolean warnedOfLag;

    public Backlog(Ledger ledger, Dataset<Row> result, Scenes job) {
        this.ledger = ledger;
        this.job = job;
        this.reads = InputReads.behind(result);
        this.finished = new SceneStamps(ledger.outputs().stream()
                .flatMap(output -> output.scenes().stream())
                .toList());
        ledger.outputs().stream()
                .filter(output -> output.group() != null)
                .forEach(output -> finishedGroups.put(output.group(), output));
    }

    /**
     * Returns false if a search found no scene at all. That is no error once the job has results, which show that it is sound.
     *
     * @param batchSize null for one that follows how long batches take
     */
    public boolean run(@Nullable Integer batchSize, int mostGroups, Writer writer) throws IOException {
        try {
            job.headers(List.of(census));
        } catch (NothingFoundException none) {
            if (ledger.outputs().isEmpty()) {
                throw none;
            }
            return false;
        }
        String listing = mergedListing();
        if (listing != null && ledger.isCompleteFor(listing)) {
            return true;
        }
        Function<LayerInfo, String> merging = job.merging();
        if (census.listed().isEmpty() || merging != null) {
            List<Group> groups =
                    census.listed().isEmpty() ? changedLayers(merging) : grownMerges(Objects.requireNonNull(merging));
            inBatches(groups, batchSize, mostGroups, this::ofGroups, writer);
        } else {
            inBatches(unfinishedNames(), batchSize, Integer.MAX_VALUE, this::ofScenes, writer);
        }
        ledger.recordSkipped(reads.skipped());
        if (listing != null && reads.skipped().isEmpty()) {
            ledger.recordComplete(listing);
        }
        return true;
    }

    /** The scenes of a job that needs them all, as text; null for another job, or if their names do not tell what they hold. */
    private @Nullable String mergedListing() {
        List<String> merged = census.mergedScenes();
        List<String> all = reads.listings();
        return merged == null || all == null ? null : merged + " of " + all;
    }

    /** Every scene that the job's read lists, finished or not. */
    public Collection<SceneLabel> listed() {
        return census.listed().values();
    }

    /** Without those that have turned out to be corrupt, so that a later run tries them again. */
    public List<SceneStamp> sound(List<SceneStamp> scenes) {
        Set<String> skipped = reads.skipped().keySet();
        return scenes.stream().filter(scene -> !skipped.contains(scene.scene())).toList();
    }

    /** The record of a group's file. */
    public Ledger.Output outputOf(Group group, String file) {
        return new Ledger.Output(file, sound(group.sources), group.name, group.grid);
    }

    private static <T> void inBatches(
            List<T> work, @Nullable Integer fixed, int most, Function<List<T>, Batch> plan, Writer writer)
            throws IOException {
        int size = fixed != null ? fixed : FIRST_BATCH;
        for (int from = 0; from < work.size(); ) {
            int to = Math.min(work.size(), from + Math.min(size, most));
            long start = System.nanoTime();
            Batch batch = plan.apply(work.subList(from, to));
            if (!batch.scenes.isEmpty() || !batch.groups.isEmpty()) {
                writer.write(batch);
            }
            long took = System.nanoTime() - start;
            if (fixed == null) {
                size = took < QUICK.toNanos()
                        ? Math.min(LARGEST_BATCH, 2 * size)
                        : took > SLOW.toNanos() ? Math.max(1, size / 2) : size;
            }
            from = to;
        }
    }

    private List<String> unfinishedNames() {
        return census.listed().keySet().stream()
                .filter(name -> finished.count(name) != 1
                        || census.mayGrow(name)
                        || reads.datesByBands()
                        || !census.itemsNamed(name).stream().allMatch(finished::contains))
                .toList();
    }

    private List<SceneFilter> unfinished(Collection<String> names) {
        return filters(Set.copyOf(names), scene -> !finished.contains(scene));
    }

    private Batch ofScenes(List<String> names) {
        List<SceneFilter> filters = unfinished(names);
        Set<String> chosen = Set.copyOf(names);
        List<Scene> all = job.headers(filters).scenes();
        List<Scene> opened =
                all.stream().filter(scene -> chosen.contains(scene.name())).toList();
        warnIfAhead(
                opened,
                all.stream().filter(scene -> !chosen.contains(scene.name())).toList());
        warnOfMixedUnits(opened);
        return new Batch(
                filters,
                stamps(opened.stream()).stream()
                        .filter(scene -> !finished.contains(scene))
                        .toList(),
                List.of());
    }

    /** A joined layer with dates may lag behind the scenes, as rainfall does. */
    private void warnIfAhead(List<Scene> batch, List<Scene> joined) {
        NavigableSet<Instant> dates = joined.stream()
                .flatMap(scene -> Stream.ofNullable(scene.datetime()))
                .collect(Collectors.toCollection(TreeSet::new));
        for (Scene scene : batch) {
            Instant time = scene.datetime();
            if (!warnedOfLag
                    && dates.size() > 1
                    && time != null
                    && time.truncatedTo(ChronoUnit.DAYS).isAfter(dates.last())) {
                warnedOfLag = true;
                Warnings.warn(spell(
                                "%s: is newer than the layer that is joined to it, and {resume} will not do it again when that layer grows. If that is still to come, end {datetime} at %s")
                        .formatted(scene.name(), LocalDate.ofInstant(dates.last(), ZoneOffset.UTC)));
            }
        }
    }

    /** Each batch is checked by itself when it is read, but may differ from the others. */
    private void warnOfMixedUnits(List<Scene> batch) {
        if (firstScene != null && !batch.isEmpty()) {
            UnitCheck.warnIfMixed(List.of(firstScene, batch.get(0)), firstScene.bandNames());
        } else if (!batch.isEmpty()) {
            firstScene = batch.get(0);
        }
    }

    private Batch ofGroups(List<Group> groups) {
        List<SceneStamp> layers =
                groups.stream().flatMap(group -> group.layers.stream()).toList();
        Set<String> names = layers.stream().map(SceneStamp::scene).collect(Collectors.toSet());
        SceneStamps stamps = new SceneStamps(layers);
        Set<String> wholeGroups = groups.stream().map(Group::name).collect(Collectors.toSet());
        // A composite that loses a corrupt scene may get another time.
        return new Batch(
                filters(names, layer -> stamps.contains(layer) || wholeGroups.contains(layer.scene())),
                List.of(),
                groups);
    }

    /** Of scenes that are merged as they are. Only the new ones are opened to tell. */
    private List<Group> grownMerges(Function<LayerInfo, String> merging) {
        Map<String, String> listedByPath = new HashMap<>();
        census.listed().keySet().forEach(name -> listedByPath.put(SceneStamp.pathOf(name), name));
        List<Group> groups = new ArrayList<>();
        byName(job.headers(unfinished(unfinishedNames())).layers(), merging).forEach((name, added) -> {
            Ledger.Output before = finishedGroups.get(name);
            List<SceneStamp> all = new ArrayList<>();
            for (SceneStamp old : before == null ? List.<SceneStamp>of() : before.scenes()) {
                String spelling = census.listed().containsKey(old.scene()) ? old.scene() : listedByPath.get(old.path());
                if (spelling == null) {
                    throw incomplete(Objects.requireNonNull(before), old);
                }
                all.add(SceneStamp.of(spelling, old.toLabel().datetime()));
            }
            if (before != null) {
                requireRead(before, all);
            }
            added.forEach(layer -> all.add(SceneStamp.of(layer.info())));
            groups.add(new Group(name, all, all, "", before == null ? null : before.file()));
        });
        return groups;
    }

    /** A file that is listed may still lose steps to a filter on time. */
    private void requireRead(Ledger.Output before, List<SceneStamp> scenes) {
        Set<String> names = scenes.stream().map(SceneStamp::scene).collect(Collectors.toSet());
        SceneStamps read = new SceneStamps(job.headers(filters(names, scene -> true)).infos().stream()
                .map(SceneStamp::of)
                .toList());
        for (SceneStamp scene : sound(scenes)) {
            if (!read.contains(scene)) {
                throw incomplete(before, scene);
            }
        }
    }

    /** Of an operation that needs all scenes, such as a mosaic. Its layers' sources tell which have changed. */
    private List<Group> changedLayers(@Nullable Function<LayerInfo, String> merging) {
        LayerSet all = job.headers(List.of());
        // The steps of a file share its name. A name that an operation gave stands alone, since its time may change.
        Set<String> files = all.scenes().stream().map(Scene::name).collect(Collectors.toSet());
        Function<LayerInfo, String> naming = merging != null
                ? merging
                : layer -> layer.scene()
                        + (layer.datetime() != null && files.contains(layer.scene()) ? " " + layer.datetime() : "");
        List<Group> groups = new ArrayList<>();
        Map<String, Ledger.Output> unclaimed = new HashMap<>(finishedGroups);
        byName(all.layers(), naming).forEach((name, layers) -> {
            List<SceneStamp> sources = stamps(
                    all.readsOnlyFiles() ? layers.stream().flatMap(SourceLayer::scenesUnder) : all.scenes().stream());
            String grid = checksumOfGrids(layers);
            // A series adds times to a day's names once it has two dates. The first takes over the day's file.
            Ledger.Output before =
                    unclaimed.remove(unclaimed.containsKey(name) ? name : SeriesLayers.dayOfTimedName(name));
            if (before != null) {
                SceneStamps now = new SceneStamps(sources);
                SceneStamp lost = before.scenes().stream()
                        .filter(old -> !now.contains(old))
                        .findFirst()
                        .orElse(null);
                boolean grown = !sources.stream().allMatch(new SceneStamps(before.scenes())::contains);
                if (!grown && (lost != null || grid.equals(before.grid()))) {
                    return;
                } else if (lost != null) {
                    throw incomplete(before, lost);
                }
            }
            groups.add(new Group(
                    name,
                    layers.stream().map(layer -> SceneStamp.of(layer.info())).toList(),
                    sources,
                    grid,
                    before == null ? null : before.file()));
        });
        return groups;
    }

    /** It is stored, so it rests on no text that Java makes of a number or a record. */
    private static String checksumOfGrids(List<Layer> layers) {
        String text = layers.stream()
                .map(Layer::info)
                .map(layer -> {
                    Affine at = layer.grid().transform();
                    return DoubleStream.of(
                                            at.a(),
                                            at.b(),
                                            at.c(),
                                            at.d(),
                                            at.e(),
                                            at.f(),
                                            layer.grid().width(),
                                            layer.grid().height())
                                    .mapToObj(number -> HexFormat.of().toHexDigits(Double.doubleToLongBits(number)))
                                    .collect(Collectors.joining())
                            + (layer.crs() == null ? "" : layer.requireCrs().definition());
                })
                .distinct()
                .collect(Collectors.joining());
        return DigestUtils.sha256Hex(text).substring(0, 16);
    }

    private RasterException incomplete(Ledger.Output before, SceneStamp lost) {
        return new RasterException(
                ("%s: has new scenes and must be made again, but its scene %s is no longer among those that are read."
                                + " Read that too, or delete the file to make it without")
                        .formatted(ledger.pathOf(String.valueOf(before.file())), lost.scene()));
    }

    private static Map<String, List<Layer>> byName(List<Layer> layers, Function<LayerInfo, String> naming) {
        return layers.stream()
                .collect(Collectors.groupingBy(layer -> naming.apply(layer.info()), TreeMap::new, Collectors.toList()));
    }

    private static List<SceneStamp> stamps(Stream<Scene> scenes) {
        return scenes.map(scene -> SceneStamp.of(scene.name(), scene.datetime()))
                .distinct()
                .toList();
    }

    /** Names are tested before a scene is opened, and times, which its files may change, after. */
    private List<SceneFilter> filters(Set<String> names, Predicate<SceneStamp> wanted) {
        boolean resumes = ledger.outputs().stream()
                .anyMatch(output -> output.file() != null && !output.scenes().isEmpty());
        return List.of(
                new Choice(false, resumes, scene -> names.contains(scene.name())),
                new Choice(true, resumes, scene -> wanted.test(SceneStamp.of(scene.name(), scene.datetime()))));
    }

    private record Choice(boolean usesDatetime, boolean resumes, Predicate<SceneLabel> test) implements SceneFilter {
        @Override
        public BitSet accept(List<SceneLabel> scenes) {
            BitSet accepted = new BitSet();
            IntStream.range(0, scenes.size())
                    .filter(i -> test.test(scenes.get(i)))
                    .forEach(accepted::set);
            return accepted;
        }
    }
}
