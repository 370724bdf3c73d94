package io.sparkraster.engine;

import io.sparkraster.grid.Bounds;
import io.sparkraster.source.SceneFilter;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a consumer wants of a {@link RasterPlan}. Each step of a chain asks its input for no more than it needs itself.
 *
 * @param filters the consumer has no use for scenes that fail one; it may still be given some
 * @param nearby nor for scenes whose footprint in a catalogue, in longitude and latitude, fails this; null if any will do
 * @param windows nor for the windows that fail this
 * @param headersOnly whether no pixel will be read
 */
public record LayerRequest(
        List<String> bands,
        List<SceneFilter> filters,
        @Nullable Predicate<Bounds> nearby,
        WindowFilter windows,
        boolean headersOnly) {
    public static LayerRequest of(List<String> bands) {
        return new LayerRequest(bands, List.of(), null, WindowFilter.ALL, false);
    }

    public LayerRequest withBands(List<String> newBands) {
        return new LayerRequest(newBands, filters, nearby, windows, headersOnly);
    }

    public LayerRequest withFilters(List<? extends SceneFilter> more) {
        return new LayerRequest(
                bands, Stream.concat(more.stream(), filters.stream()).toList(), nearby, windows, headersOnly);
    }

    public LayerRequest near(@Nullable Predicate<Bounds> footprints) {
        return new LayerRequest(bands, filters, footprints, windows, headersOnly);
    }

    public LayerRequest forWindows(WindowFilter needed) {
        return new LayerRequest(bands, filters, nearby, needed, headersOnly);
    }

    public LayerRequest forHeaders() {
        return new LayerRequest(bands, filters, nearby, windows, true);
    }

    /** For a step whose pixels rest on those around them. */
    LayerRequest forAllWindows() {
        return forWindows(WindowFilter.ALL);
    }

    LayerRequest forAllScenes() {
        return new LayerRequest(
                bands,
                filters.size() == 1 ? filters.get(0).beforeMerging() : List.of(),
                null,
                WindowFilter.ALL,
                headersOnly);
    }

    boolean resumes() {
        return filters.stream().anyMatch(SceneFilter::resumes);
    }

    boolean leavesScenesOut() {
        return !filters.isEmpty() || nearby != null;
    }
}
