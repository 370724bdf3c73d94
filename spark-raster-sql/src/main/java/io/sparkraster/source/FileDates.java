package io.sparkraster.source;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.Datetimes;
import io.sparkraster.RasterException;
import io.sparkraster.catalog.listing.SceneSpec;
import io.sparkraster.catalog.stac.TimeSpan;
import io.sparkraster.scene.DateRule;
import io.sparkraster.scene.Scene;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Dates the scenes of a listing by the option {@code dates}, and chooses among them by {@code datetime}.
 *
 * @param mayLack whether it is no fault if no scene gets a date
 */
record FileDates(@Nullable DateRule rule, @Nullable TimeSpan wanted, boolean mayLack, boolean allowsEmpty) {
    /** With their dates, and without those that can be left out unopened. */
    List<SceneSpec> ofListing(List<SceneSpec> specs) {
        List<SceneSpec> kept = specs.stream()
                .map(this::dated)
                .filter(spec -> !isFinal(spec) || holds(spec.datetime()))
                .toList();
        if (!allowsEmpty && kept.isEmpty() && !specs.isEmpty()) {
            throw noneInSpan(specs.get(0).name());
        }
        return kept;
    }

    private SceneSpec dated(SceneSpec spec) {
        if (rule == null || spec.parts().isEmpty()) {
            return spec;
        }
        String location = spec.parts().get(0).locator().location();
        try {
            return spec.withDatetime(rule.ofName(location, spec.datetime()));
        } catch (RasterException ambiguous) {
            // A file of time steps is often named for its first and its last.
            if (location.matches("(?i).*\\.nc4?")) {
                return spec;
            }
            throw ambiguous;
        }
    }

    /** Whether opening the scene can change its date no more. */
    boolean isFinal(SceneSpec spec) {
        return spec.hasFinalDatetime() && (rule == null || !rule.isByBands());
    }

    private boolean holds(@Nullable Instant time) {
        return wanted == null || (time != null && wanted.holds(time));
    }

    /** The scenes that are wanted. Refuses one without a date if the options need it, and there being none if these are all. */
    List<Scene> ofOpened(List<Scene> scenes, boolean areAll) {
        Scene undated = scenes.stream()
                .filter(scene -> scene.datetime() == null)
                .findFirst()
                .orElse(null);
        if (undated != null && wanted != null) {
            throw Datetimes.missing(undated.name(), spell("{datetime} needs"));
        }
        if (undated != null
                && rule != null
                && (!mayLack || scenes.stream().anyMatch(scene -> scene.datetime() != null))) {
            throw new RasterException(undated.name()
                    + (rule.isByBands()
                            ? spell(": its bands' descriptions hold no dates, which {dates=bands} needs")
                            : spell(
                                            ": {dates} finds no date as '%s' in its name or its folders; give a pattern that fits, such as yyyy.MM.dd")
                                    .formatted(rule)));
        }
        // An item has been chosen by its catalogue, perhaps for a range of time, unless its file holds several steps.
        Map<String, Long> steps = scenes.stream().collect(Collectors.groupingBy(Scene::name, Collectors.counting()));
        List<Scene> kept = scenes.stream()
                .filter(scene -> holds(scene.datetime())
                        || (!scene.properties().isEmpty() && steps.getOrDefault(scene.name(), 0L) == 1))
                .toList();
        if (areAll && !allowsEmpty && kept.isEmpty() && !scenes.isEmpty()) {
            throw noneInSpan(scenes.get(0).name());
        }
        return kept;
    }

    private RasterException noneInSpan(String first) {
        return new RasterException(
                spell("%s: neither it nor any other scene lies within {datetime} %s; widen that, or check their dates")
                        .formatted(first, wanted));
    }
}
