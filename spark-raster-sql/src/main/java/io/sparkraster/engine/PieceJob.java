package io.sparkraster.engine;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.layer.Cost;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.Piece;
import io.sparkraster.storage.ReadMeter;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Computes windows of layers, on all executors. */
final class PieceJob {
    /** The most pixels of the sources that are shuffled to one window. */
    private static final long MOST_DELIVERED = 1 << 23;

    /** The most pixels of files that go into one window, so that the work can be spread over tasks. */
    private static final long MOST_READ = 1 << 27;

    /** Beyond this {@link LayerInfo#work}, a layer's own windows are worth a shuffle of its results. */
    private static final double HEAVY_WORK = 16;

    private static final int WIDEST_WINDOW = 2048;

    private PieceJob() {}

    /** In the layers' own windows. */
    static JavaRDD<Piece> windows(LayerSet layers, WindowFilter needed) {
        List<LayerInfo> bounded = bounded(layers);
        JavaRDD<Piece> pieces = compute(layers, bounded, needed);
        // A window that takes too much of the sources is computed in parts, which a shuffle puts together again.
        return bounded.equals(layers.infos())
                ? pieces
                : windows(LayerSet.ofPieces(layers.spark(), layers.infos(), pieces), needed);
    }

    /** In square windows that hold whole blocks of this edge. */
    static JavaRDD<Piece> blocks(LayerSet layers, int edge) {
        if (layers.infos().stream()
                .anyMatch(info ->
                        isHeavy(info) || (info.cost().depth() > HEAVY_WORK && !cutsIntoOwnWindows(info, edge)))) {
            return blocks(
                    LayerSet.ofPieces(
                            layers.spark(), layers.infos(), compute(layers, bounded(layers), WindowFilter.ALL)),
                    edge);
        }
        List<LayerInfo> lattices = layers.infos().stream()
                .map(info -> {
                    int window = layers.readsOnlyFiles() ? square(info, edge) : edge;
                    return info.withWindows(window, window);
                })
                .toList();
        return compute(layers, lattices, WindowFilter.ALL);
    }

    /** A series that was made coarser takes all its bands into each window, and is computed anew if they do not fit. */
    private static boolean isHeavy(LayerInfo info) {
        double shrinkage = info.work() / info.cost().depth();
        boolean coarsenedSeries = info.cost().reuse() == Cost.Reuse.BY_WINDOW && shrinkage > 2;
        return shrinkage * (coarsenedSeries ? info.bands().size() : 1) > HEAVY_WORK;
    }

    /** The edge of a square of whole blocks that comes nearest to the layer's own windows. */
    private static int square(LayerInfo info, int edge) {
        return edge
                * Integer.highestOneBit(
                        Math.max(1, Math.min(WIDEST_WINDOW, Math.min(info.windowWidth(), info.windowHeight())) / edge));
    }

    /** Otherwise a block of each scene is decoded for several squares, and a deep stack has too many to keep. */
    private static boolean cutsIntoOwnWindows(LayerInfo info, int edge) {
        int square = square(info, edge);
        return (square % info.windowWidth() == 0 || square >= info.grid().width())
                && (square % info.windowHeight() == 0 || square >= info.grid().height());
    }

    private static List<LayerInfo> bounded(LayerSet layers) {
        // Smaller windows would not spread the work of a deep stack, but decode each of its blocks again.
        return layers.infos().stream()
                .map(info -> info.work() > 1
                        ? info.withWindowsWithin(
                                layers.readsOnlyFiles()
                                        ? (long) (MOST_READ * info.cost().depth())
                                        : MOST_DELIVERED)
                        : info)
                .toList();
    }

    static TaskPacker packer(LayerSet layers) {
        boolean inStrips = layers.scenes().stream()
                .anyMatch(scene -> scene.windowWidth() > WIDEST_WINDOW
                        && scene.windowWidth() >= scene.grid().width());
        return TaskPacker.of(inStrips ? AreaShape.STRIPS : AreaShape.SQUARES);
    }

    private static JavaRDD<Piece> compute(LayerSet layers, List<LayerInfo> lattices, WindowFilter needed) {
        TaskSet tasks = TaskSet.ofWindows(layers, lattices, packer(layers), needed);
        SharedLayers shared = tasks.shared();
        ReadMeter meter = new ReadMeter(layers.spark());
        JavaRDD<JavaSerialized<Task>> work = tasks.toRdd();
        if (layers.readsOnlyFiles()) {
            return work.flatMap(task -> TaskPieces.open(task.value(), shared, TaskPieces.NO_DELIVERIES, meter));
        }
        return work.zipPartitions(
                Delivery.of(layers, work, shared),
                (task, parts) -> TaskPieces.open(task.next().value(), shared, Delivery.arrivals(parts), meter));
    }
}
