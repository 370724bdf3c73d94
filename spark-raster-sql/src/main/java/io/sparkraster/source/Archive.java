package io.sparkraster.source;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.catalog.listing.SceneSpec;
import io.sparkraster.catalog.stac.Catalogues;
import io.sparkraster.grid.Bounds;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.scene.BandChoice;
import io.sparkraster.scene.DateRule;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneAssembler;
import io.sparkraster.scene.SceneOptions;
import io.sparkraster.storage.Faults;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.ParallelReads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The scenes that one read names. They are listed once, and each one's headers are read once, when it is first wanted. */
public final class Archive {
    private static final Comparator<Scene> ORDER = Comparator.comparing(Scene::name)
            .thenComparing(Scene::datetime, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final SparkSession spark;
    private final List<String> paths;
    private final SceneOptions options;
    private final boolean skipsCorrupt;
    private final FileDates dates;
    private final SceneFinder discovery;
    private final IdentityHashMap<SceneSpec, OpenedScenes> opened = new IdentityHashMap<>();
    private final Map<String, String> skipped = new HashMap<>();
    private final @Nullable ExcludedScenes excluded;
    private final boolean allowsEmpty;
    private final List<String> knownBands;
    private final List<String> bandNames;
    private @Nullable List<SceneSpec> listed;
    private int listedCount;
    private boolean severalDates;
    private boolean timesOfDay;

    public Archive(SparkSession spark, CaseInsensitiveStringMap given) {
        ReadOptions read = new ReadOptions(given);

        this.spark = spark;
        this.paths = read.paths();
        this.options = read.sceneOptions();
        this.skipsCorrupt = read.skipsCorrupt();
        this.dates = read.fileDates();
        this.excluded = read.excluded(spark);
        this.allowsEmpty = read.allowsEmpty();
        this.knownBands = read.knownBands();
        this.discovery = new SceneFinder(spark, read, options);
        if (!discovery.mayBeSearch()) {
            list(footprint -> true);
        }
        this.bandNames = options.bands().isEmpty()
                ? bandsOfFirstScene()
                : options.bands().stream().map(BandChoice::name).toList();
        Stream.of(options.scale(), options.offset(), options.nodata())
                .forEach(option -> option.requireKnown(bandNames));
    }

    public SparkSession spark() {
        return spark;
    }

    /** Whether the listing found the same files, unchanged, as another of the same paths. STAC documents are not compared. */
    public boolean listsSameFilesAs(Archive other) {
        return excluded == null && discovery.fileVersions().equals(other.discovery.fileVersions());
    }

    /** The scenes in the order in which their files or folders were named. What a pattern or a catalogue has found comes last. */
    public List<Scene> inOrderOfPaths(List<Scene> scenes) {
        Map<String, Integer> ranks = new HashMap<>();
        for (String path : paths) {
            ranks.putIfAbsent(
                    Locations.redact(path).replaceFirst("(?i)^file:(//)?", "").replaceFirst("/+$", ""), ranks.size());
        }
        return scenes.stream()
                .sorted(Comparator.comparingInt(scene -> rank(scene.name(), ranks)))
                .toList();
    }

    private static int rank(String scene, Map<String, Integer> ranks) {
        for (int end = scene.length(); end > 0; end = scene.lastIndexOf('/', end - 1)) {
            Integer rank = ranks.get(scene.substring(0, end));
            if (rank != null) {
                return rank;
            }
        }
        return ranks.size();
    }

    /** The first scene, as a sample for a schema. Empty if that would take a search, or it cannot be read. */
    public synchronized Optional<Scene> sample() {
        // The first scene may be one that is not to be opened.
        if (discovery.mayBeSearch() || excluded != null || !knownBands.isEmpty()) {
            return Optional.empty();
        }
        try {
            return list(footprint -> true).stream()
                    .limit(1)
                    .flatMap(spec -> opened
                            .computeIfAbsent(spec, first -> OpenedScenes.of(() -> spec.open(options, dates.rule())))
                            .scenes()
                            .stream())
                    .findFirst();
        } catch (RasterException unreadable) {
            // The job reports this, unless a filter leaves the scene out.
            return Optional.empty();
        }
    }

    public boolean datesByBands() {
        DateRule rule = dates.rule();
        return rule != null && rule.isByBands();
    }

    /** Whether the last listing showed scenes of different times. */
    public synchronized boolean listsSeveralDates() {
        return severalDates;
    }

    /** Whether any scene that has been listed or opened has a time of day, and not just a date. */
    public synchronized boolean hasTimesOfDay() {
        return timesOfDay || openedScenes().stream().map(Scene::datetime).anyMatch(LocalDays::isTimeOfDay);
    }

    /** The last listing as text, with the files' versions where their names do not tell their dates; null if none has been made. */
    public synchronized @Nullable String listing() {
        return listed == null
                ? null
                : listed.stream().map(SceneSpec::name).toList()
                        + (listed.stream().allMatch(dates::isFinal)
                                ? ""
                                : discovery.fileVersions().toString());
    }

    public List<String> bandNames() {
        return bandNames;
    }

    boolean hasProperties() {
        return discovery.hasItems();
    }

    public boolean skipsCorrupt() {
        return skipsCorrupt;
    }

    private synchronized List<SceneSpec> list(Predicate<Bounds> nearby) {
        Catalogues.Found found = discovery.find(nearby);
        listed = found.scenes();
        listedCount = found.scenes().size() + found.faults().size();
        severalDates = found.scenes().stream()
                        .flatMap(spec -> Stream.ofNullable(spec.datetime()))
                        .distinct()
                        .limit(2)
                        .count()
                > 1;
        timesOfDay |= found.scenes().stream().map(SceneSpec::datetime).anyMatch(LocalDays::isTimeOfDay);
        found.faults().forEach(this::reject);
        return found.scenes();
    }

    private List<String> bandsOfFirstScene() {
        if (!knownBands.isEmpty()) {
            return knownBands;
        }
        List<SceneSpec> all = list(footprint -> true);
        for (SceneSpec spec : withoutExcluded(all)) {
            List<Scene> scenes = open(List.of(spec));
            if (!scenes.isEmpty()) {
                return scenes.get(0).bandNames();
            }
        }
        // Where all are excluded, the columns must still be those of other nights.
        return all.stream()
                .limit(excluded == null ? 0 : 1)
                .flatMap(spec -> OpenedScenes.of(() -> spec.open(options, dates.rule())).scenes().stream())
                .findFirst()
                .map(Scene::bandNames)
                .orElse(List.of(SceneAssembler.defaultName(1)));
    }

    private List<SceneSpec> withoutExcluded(List<SceneSpec> specs) {
        return excluded == null ? specs : excluded.keep(specs, SceneLabel::of, spec -> false);
    }

    /** Whether it is no error that there is no scene. */
    public boolean mayBeEmpty() {
        return allowsEmpty || excluded != null;
    }

    /** The cause of each scene that has been skipped so far, by its name. */
    public synchronized Map<String, String> skipped() {
        return Map.copyOf(skipped);
    }

    /** The scenes that meet the filters, by name and then by time. Those that do not are not opened, where that can be told. */
    public synchronized List<Scene> scenes(List<SceneFilter> filters, Predicate<Bounds> nearby) {
        List<SceneSpec> specs = withoutExcluded(list(nearby));
        for (SceneFilter filter : filters) {
            specs = filter.keep(specs, SceneLabel::of, spec -> filter.usesDatetime() && !dates.isFinal(spec));
        }
        List<Scene> scenes = dates.ofOpened(
                open(specs.stream()
                        .filter(spec -> spec.footprint().isEmpty()
                                || spec.footprint().stream().anyMatch(nearby))
                        .toList()),
                filters.isEmpty());
        for (SceneFilter filter : filters) {
            if (filter.usesDatetime()) {
                scenes = filter.keep(scenes, SceneLabel::of, scene -> false);
            }
        }
        scenes.stream()
                .filter(scene -> scene.bands().size() > bandNames.size())
                .findFirst()
                .ifPresent(scene -> Warnings.warn(spell(
                                "%s: has %d bands, but only the %d that the first scene has are read; choose with {bands}")
                        .formatted(scene.name(), scene.bands().size(), bandNames.size())));
        return scenes.stream().sorted(ORDER).toList();
    }

    public synchronized List<Scene> openedScenes() {
        return opened.values().stream()
                .flatMap(outcome -> outcome.scenes().stream())
                .toList();
    }

    private List<Scene> open(List<SceneSpec> specs) {
        SceneOptions how = options;
        DateRule rule = dates.rule();
        List<SceneSpec> unopened =
                specs.stream().filter(spec -> !opened.containsKey(spec)).toList();
        List<OpenedScenes> outcomes =
                ParallelReads.on(spark).map(unopened, spec -> OpenedScenes.of(() -> spec.open(how, rule)));
        for (int i = 0; i < unopened.size(); i++) {
            opened.put(unopened.get(i), outcomes.get(i));
        }
        List<Scene> scenes = new ArrayList<>();
        Map<String, List<String>> warned = new LinkedHashMap<>();
        for (SceneSpec spec : specs) {
            OpenedScenes outcome = Objects.requireNonNull(opened.get(spec));
            if (outcome.fault() != null) {
                reject(spec.name(), outcome.fault());
            } else {
                spec.warnings().forEach(warning -> warned.computeIfAbsent(warning, first -> new ArrayList<>())
                        .add(spec.name()));
            }
            scenes.addAll(outcome.scenes());
        }
        warned.forEach((warning, names) -> Warnings.warn(firstOf(names) + ": " + warning));
        return scenes;
    }

    /** Fails the job, or lists the scene as skipped. To skip them all is a failure too. */
    public synchronized void reject(String scene, String fault) {
        if (!skipsCorrupt) {
            throw new RasterException(listedCount > 1 ? Faults.withWayOut(fault) : fault);
        }
        String cause = fault.startsWith(scene + ": ") ? fault.substring(scene.length() + 2) : fault;
        if (skipped.putIfAbsent(scene, cause) == null) {
            Warnings.warn("skipped the scene %s: %s".formatted(scene, cause));
        }
        if (skipped.size() == listedCount) {
            throw new RasterException("No scene could be read. The last: " + fault);
        }
    }

    /** For plans, so free of keys and signatures. */
    @Override
    public String toString() {
        return firstOf(paths);
    }

    private static String firstOf(List<String> names) {
        return Locations.redact(names.get(0)) + (names.size() > 1 ? " and %d more".formatted(names.size() - 1) : "");
    }
}
