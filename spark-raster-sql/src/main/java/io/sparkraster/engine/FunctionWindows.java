package io.sparkraster.engine;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.Margin;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** The windows on which a user's function is called, read from the layers in the order of the calls. */
final class FunctionWindows {
    /** The layer's place in the job's list, and the window without its margin. */
    record Place(int layer, Window window) {}

    /** Stands for a whole stack when tasks are packed. */
    private record StackCost(Layer first, LayerInfo info) implements Layer {
        @Override
        public LayerReader open(Inputs inputs) {
            return first.open(inputs);
        }
    }

    private FunctionWindows() {}

    /** Each layer's own windows. */
    static JavaRDD<WindowReads.Result<Place>> ofScenes(LayerSet layers, WindowFilter needed, int margin) {
        if (margin == 0 && !layers.readsOnlyFiles()) {
            Broadcast<JavaSerialized<List<LayerInfo>>> infos =
                    layers.context().broadcast(JavaSerialized.of(layers.infos()));
            return layers.existingPieces(needed)
                    .map(piece -> new WindowReads.Result<>(
                            infos.value().value().get(piece.layer()),
                            piece.window(),
                            new Place(piece.layer(), piece.window()),
                            piece.cells()));
        }
        TaskSet tasks = TaskSet.ofWindows(layers, layers.infos(), packer(layers), needed);
        SharedLayers shared = tasks.shared();
        return WindowReads.of(
                layers,
                tasks.toRdd()
                        .flatMap(task -> task.value().areas().iterator())
                        .map(area -> batch(area.layer(), shared.of(area), area.windows(), margin)));
    }

    /** Each window through all layers, which must be on one grid, before the next. */
    static JavaRDD<WindowReads.Result<Place>> ofStack(LayerSet layers, WindowFilter needed, int margin) {
        Layer first = layers.layers().get(0);
        int depth = layers.layers().size();
        LayerSet whole = layers.with(List.of(new StackCost(
                first,
                first.info()
                        .withWork(layers.infos().stream()
                                .mapToDouble(LayerInfo::work)
                                .sum()))));
        SharedLayers shared = SharedLayers.of(layers);
        return WindowReads.of(
                layers,
                TaskSet.ofWindows(whole, whole.infos(), packer(layers), needed)
                        .toRdd()
                        .flatMap(task -> task.value().areas().iterator())
                        .flatMap(area -> area.windows().iterator())
                        .flatMap(window -> IntStream.range(0, depth)
                                .mapToObj(number -> batch(number, shared.get(number), List.of(window), margin))
                                .iterator()));
    }

    /** A task costs a Python worker a fifth of a second before its first tile. */
    private static TaskPacker packer(LayerSet layers) {
        return layers.readsOnlyFiles() ? PieceJob.packer(layers).tapering() : PieceJob.packer(layers);
    }

    private static WindowReads.Batch<Place> batch(int number, Layer layer, List<Window> windows, int margin) {
        return new WindowReads.Batch<>(
                layer,
                windows.stream()
                        .map(window -> new WindowReads.Request<>(
                                Margin.clipped(layer.info(), window, margin), new Place(number, window)))
                        .toList());
    }
}
