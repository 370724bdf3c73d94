package io.sparkraster.time;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.CalcLayer;
import io.sparkraster.layer.Calculation;
import io.sparkraster.layer.ConstantLayer;
import io.sparkraster.layer.DilateLayer;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.StackedLayer;
import io.sparkraster.scene.WindowSize;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.warp.Alignment;
import io.sparkraster.warp.MosaicLayer;
import io.sparkraster.warp.Precedence;
import io.sparkraster.warp.Resampling;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scenes that count as one look at the ground, such as the tiles of one overpass, on the grid of a result. Immutable. */
final class Observation implements Serializable {
    private static final long serialVersionUID = 1L;

    private final LayerInfo first;
    private final @Nullable Instant time;

    /** The scenes as one layer, after {@code where}. */
    private final MosaicLayer masked;

    /** The scenes whose pixels line up with the grid, before {@code where}, by their members of {@link #masked}. */
    private final List<Aligned> aligned = new ArrayList<>();

    /** @param place its extent, in the grid's columns and rows */
    private record Aligned(Layer raw, Layer masked, Window place) implements Serializable {}

    /** What to read for a window. */
    private record Source(Layer layer, Window window, boolean masked) {}

    /** Where the scenes overlap, the first counts. */
    Observation(List<Layer> scenes, TimeQuery query, LayerInfo target, Resampling resampling, Precedence precedence) {
        this.first = scenes.stream()
                .map(Layer::info)
                .min(Comparator.comparing(LayerInfo::datetime, Comparator.nullsLast(Comparator.naturalOrder())))
                .orElseThrow();
        this.time = first.datetime();
        query.expressions().forEach(expression -> expression.requireTime(first.scene(), time));
        List<PixelExpression> all = Stream.concat(query.expressions(), Stream.ofNullable(query.where()))
                .toList();
        Calculation masking = new Calculation(
                Stream.concat(query.inputs().stream(), Stream.of(TimeQuery.PRESENT))
                        .map(PixelExpression::band)
                        .toList(),
                query.where());
        List<Layer> members = new ArrayList<>();
        for (Layer scene : scenes) {
            Layer raw = DilateLayer.operands(scene, all);
            Layer member = new CalcLayer(
                    StackedLayer.of(raw, List.of(ConstantLayer.ones(raw.info(), TimeQuery.PRESENT))), masking);
            members.add(member);
            Window place = Alignment.of(scene.info(), target);
            // Read as it is stored, a scene meets the condition at the observation's time, and not at its own.
            boolean keepsTime = query.where() == null
                    || !query.where().usesTime()
                    || Objects.equals(scene.info().datetime(), time);
            if (place != null && keepsTime) {
                aligned.add(new Aligned(raw, member, place));
            }
        }
        this.masked = new MosaicLayer(members, target, precedence, resampling);
    }

    static boolean anyOnGrid(List<Observation> observations) {
        return observations.stream().anyMatch(observation -> !observation.area().isEmpty());
    }

    /** Its earliest scene, which dates it. */
    LayerInfo first() {
        return first;
    }

    @Nullable
    Instant time() {
        return time;
    }

    /** That of its cells on the grid. */
    LayerInfo info() {
        return masked.info();
    }

    Window area() {
        return masked.area();
    }

    boolean touches(Window window) {
        return masked.touches(window);
    }

    /** The windows of a scene that lies on the grid from its corner; null if there is none. */
    @Nullable
    WindowSize ownWindows() {
        return aligned.stream()
                .filter(scene -> scene.place.colOff() == 0 && scene.place.rowOff() == 0)
                .map(scene -> scene.raw.info().windowSize())
                .findFirst()
                .orElse(null);
    }

    /** Whether every window gives this band in this encoding. */
    boolean stores(String band, Encoding encoding) {
        return Stream.concat(Stream.of(masked), aligned.stream().map(Aligned::raw))
                .allMatch(layer -> layer.info().band(band).encoding().equals(encoding));
    }

    /** A scene that fills the window alone is read as it is stored, which spares a copy of each band. */
    private Source source(Window window) {
        Layer sole = masked.soleLayerIn(window);
        for (Aligned scene : aligned) {
            if (scene.masked.equals(sole)) {
                return new Source(scene.raw, window.shifted(-scene.place.colOff(), -scene.place.rowOff()), false);
            }
        }
        return new Source(masked, window, true);
    }

    /** The cells last until another observation is read. */
    Sample read(Window window, Inputs inputs, List<String> sampleBands) {
        Source source = source(window);
        Cells[] read = source.layer.open(inputs).read(source.window);
        List<String> names = source.layer.info().bandNames();
        @Nullable Cells[] cells = new Cells[sampleBands.size()];
        for (int band = 0; band < read.length; band++) {
            cells[sampleBands.indexOf(names.get(band))] = read[band];
        }
        return new Sample(cells, source.masked, time);
    }

    /** Says that the sample of this window is of no more use. */
    void release(Window window, Inputs inputs) {
        if (source(window).layer instanceof SourceLayer stored) {
            inputs.release(stored);
        }
    }

    void needs(Window window, Inputs inputs, Consumer<SourceWindow> needs) {
        Source source = source(window);
        source.layer.open(inputs).needs(source.window, needs);
    }
}
