package io.sparkraster.layer;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import io.sparkraster.tile.Cells;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The start of every chain of layers: a scene's files, or pieces that a shuffle brings. Known by its identity. */
public final class SourceLayer implements Layer {
    private static final long serialVersionUID = 1L;

    private final int feed;
    private final int number;
    private final LayerInfo info;
    private final @Nullable Scene scene;

    private SourceLayer(int feed, int number, LayerInfo info, @Nullable Scene scene) {
        this.feed = feed;
        this.number = number;
        this.info = info;
        this.scene = scene;
    }

    /** These bands of a scene, which a task reads from its files. */
    public static SourceLayer of(Scene scene, List<String> bandNames) {
        List<Band> bands = bandNames.stream()
                .map(scene::band)
                .map(band -> new Band(
                        band.name(),
                        band.encoding(),
                        band.regridding(),
                        band.palette(),
                        band.encoding().type(),
                        band.metadata()))
                .toList();
        LayerInfo info = LayerInfo.of(scene.name(), scene.datetime(), scene.grid(), scene.crs(), bands)
                .withWindows(scene.windowWidth(), scene.windowHeight())
                .withControlPoints(scene.controlPoints());
        return new SourceLayer(-1, -1, info, scene);
    }

    /** The pieces of one feed, such as the rows of one DataFrame, whose {@link Piece#layer()} is {@code number}. */
    public static SourceLayer ofPieces(int feed, int number, LayerInfo info) {
        return new SourceLayer(feed, number, info, null);
    }

    /** The scene that a layer gives just as it is stored; null if the layer computes, or is made of pieces. */
    public static @Nullable Scene sceneOf(Layer layer) {
        return layer instanceof SourceLayer source ? source.scene : null;
    }

    /** The scenes whose files a layer may read. */
    public static Stream<Scene> scenesUnder(Layer layer) {
        Set<SourceLayer> sources = new LinkedHashSet<>();
        layer.open(Inputs.NONE).needs(layer.info().grid().extent(), need -> sources.add(need.source()));
        return sources.stream().map(SourceLayer::sceneOf).filter(Objects::nonNull);
    }

    public int feed() {
        return feed;
    }

    public int number() {
        return number;
    }

    @Override
    public LayerInfo info() {
        return info;
    }

    @Override
    public Layer select(List<String> bands) {
        return scene == null || bands.equals(info.bandNames()) ? Layer.super.select(bands) : of(scene, bands);
    }

    @Override
    public Layer reduced(double factor) {
        return scene == null ? this : of(Overviews.of(scene, info.bandNames(), factor), info.bandNames());
    }

    @Override
    public LayerReader open(Inputs inputs) {
        return new LayerReader() {
            @Override
            public Cells[] read(Window window) {
                return inputs.read(SourceLayer.this, window);
            }

            @Override
            public void needs(Window window, Consumer<SourceWindow> needs) {
                needs.accept(new SourceWindow(SourceLayer.this, window));
            }
        };
    }
}
