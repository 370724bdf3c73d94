package io.sparkraster.source;

import io.sparkraster.catalyst.PlainScan;
import io.sparkraster.catalyst.RowCondition;
import io.sparkraster.grid.Bounds;
import io.sparkraster.scene.Scene;
import io.sparkraster.source.storage.Locations;
import io.sparkraster.types.TileType;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;

/** The scenes behind a DataFrame that is a plain scan, for operations that plan their own reading. Driver only. */
public final class SceneScan {
    private final Archive archive;
    private final List<String> bandNames;
    private final List<SceneFilter> filters;

    private record Condition(RowCondition condition) implements SceneFilter {
        @Override
        public boolean usesDatetime() {
            return condition.columns().contains(ScanColumns.DATETIME);
        }

        @Override
        public BitSet accept(List<SceneLabel> scenes) {
            List<String> columns = condition.columns();
            return condition.accept(scenes.stream()
                    .map(scene -> columns.stream().map(scene::value).toArray())
                    .toList());
        }
    }

    private SceneScan(Archive archive, List<String> bandNames, List<SceneFilter> filters) {
        this.archive = archive;
        this.bandNames = bandNames;
        this.filters = filters;
    }

    /**
     * Present if the frame holds whole scenes as they were read. It may have passed through views, aliases, selections
     * of columns, and filters on {@code scene}, {@code datetime} and {@code properties}; it is not cached.
     */
    public static Optional<SceneScan> behind(Dataset<Row> frame) {
        PlainScan scan = PlainScan.behind(frame).orElse(null);
        if (scan == null || !(scan.source() instanceof RasterTable table)) {
            return Optional.empty();
        }
        List<String> bands = Stream.of(frame.schema().fields())
                .filter(field -> TileType.matches(field.dataType()))
                .map(StructField::name)
                .toList();
        boolean plain = !bands.isEmpty()
                && scan.unchanged().containsAll(bands)
                && Stream.of(frame.columns())
                        .filter(column -> SceneLabel.COLUMNS.contains(column.toLowerCase(Locale.ROOT)))
                        .allMatch(scan.unchanged()::contains)
                && scan.conditions().stream().allMatch(condition -> SceneLabel.COLUMNS.containsAll(condition.columns()))
                && frame.storageLevel().equals(StorageLevel.NONE());
        return plain
                ? Optional.of(new SceneScan(
                        table.archive(),
                        bands,
                        scan.conditions().stream()
                                .<SceneFilter>map(Condition::new)
                                .toList()))
                : Optional.empty();
    }

    /** The frame's tile columns, in its order. A scene may have more bands. */
    public List<String> bandNames() {
        return bandNames;
    }

    /** By name, then by time. The first call reads their headers. If corrupt scenes are skipped, each is decoded once here. */
    public List<Scene> scenes() {
        List<Scene> scenes = untriedScenes(footprint -> true);
        if (!skipsCorrupt()) {
            return scenes;
        }
        return TrialRead.soundSlices(archive, scenes.stream().map(Slice::whole).toList(), bandNames).stream()
                .map(Slice::scene)
                .toList();
    }

    /**
     * As {@link #scenes()}, for a caller that skips corrupt blocks itself. A scene whose footprint a catalogue gives is
     * opened only if that is wanted.
     *
     * @param wanted is given boxes of longitude, from -180 to 180, and latitude
     */
    public List<Scene> untriedScenes(Predicate<Bounds> wanted) {
        return archive.scenes(filters, wanted);
    }

    /** As {@link #scenes()}, but first by the order in which their files or folders were named. */
    public List<Scene> scenesInOrderOfPaths() {
        Map<String, Integer> ranks = new HashMap<>();
        for (String path : archive.paths()) {
            ranks.putIfAbsent(
                    Locations.redact(path).replaceFirst("(?i)^file:(//)?", "").replaceFirst("/+$", ""), ranks.size());
        }
        return scenes().stream()
                .sorted(Comparator.comparingInt(scene -> rank(scene.name(), ranks)))
                .toList();
    }

    /** What a pattern or a catalogue has found comes last. */
    private static int rank(String scene, Map<String, Integer> ranks) {
        for (int end = scene.length(); end > 0; end = scene.lastIndexOf('/', end - 1)) {
            Integer rank = ranks.get(scene.substring(0, end));
            if (rank != null) {
                return rank;
            }
        }
        return ranks.size();
    }

    /** Whether the user would rather lose a corrupt scene than the job. */
    public boolean skipsCorrupt() {
        return archive.skipsCorrupt();
    }

    /** Lists a scene whose blocks turned out to be corrupt; see {@link Faults}. */
    public void reportSkipped(String scene, String fault) {
        archive.reject(scene, fault);
    }
}
