package io.sparkraster.sink.resume;

import io.sparkraster.catalog.listing.SceneSpec;
import io.sparkraster.source.SceneFilter;
import io.sparkraster.source.SceneLabel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A filter that no scene passes, and that notes those which a read lists. None of them is opened. */
final class SceneCensus implements SceneFilter {
    private static final Pattern HOLDS_TIME_STEPS = Pattern.compile("(?is).*\\.(nc4?|gri?b2?)");

    private final Map<String, SceneLabel> listed = new TreeMap<>();
    private final Set<String> growing = new HashSet<>();
    private final Map<String, List<SceneStamp>> items = new HashMap<>();
    private @Nullable SceneCensus ofMerged;
    private boolean datesAreFinal = true;

    @Override
    public boolean usesDatetime() {
        return false;
    }

    @Override
    public BitSet accept(List<SceneLabel> scenes) {
        return new BitSet();
    }

    /** Where no result is wanted, no input is. */
    @Override
    public List<SceneFilter> beforeMerging() {
        ofMerged = Objects.requireNonNullElseGet(ofMerged, SceneCensus::new);
        return List.of(ofMerged);
    }

    @Override
    public <T> List<T> keep(List<T> scenes, Function<T, SceneLabel> label, Predicate<T> exempt) {
        for (T scene : scenes) {
            if (scene instanceof SceneSpec spec) {
                listed.put(spec.name(), new SceneLabel(spec.name(), spec.datetime(), Map.of()));
                datesAreFinal &= spec.hasFinalDatetime();
                if (!spec.properties().isEmpty() && spec.hasFinalDatetime()) {
                    items.computeIfAbsent(spec.name(), first -> new ArrayList<>())
                            .add(SceneStamp.of(spec.name(), spec.datetime()));
                }
                if (spec.parts().stream().anyMatch(part -> HOLDS_TIME_STEPS
                        .matcher(part.locator().location())
                        .matches())) {
                    growing.add(spec.name());
                }
            }
        }
        return List.of();
    }

    /** By name. Empty if an operation, such as a mosaic, needs all scenes and so keeps filters from the read. */
    Map<String, SceneLabel> listed() {
        return listed;
    }

    /** The names and dates of the scenes that such an operation takes; null if there are none, or opening them may tell more. */
    @Nullable
    List<String> mergedScenes() {
        if (ofMerged == null || ofMerged.listed.isEmpty()) {
            return ofMerged == null ? null : ofMerged.mergedScenes();
        }
        return ofMerged.datesAreFinal
                ? ofMerged.listed.values().stream()
                        .map(scene -> scene.name() + " " + scene.datetime())
                        .toList()
                : null;
    }

    /** The STAC items with this id, which is unique only within a collection. */
    List<SceneStamp> itemsNamed(String id) {
        return items.getOrDefault(id, List.of());
    }

    /** Whether the scene's files may gain time steps. */
    boolean mayGrow(String scene) {
        return growing.contains(scene);
    }
}
