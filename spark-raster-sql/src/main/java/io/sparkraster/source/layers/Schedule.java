package io.sparkraster.source.layers;

import io.sparkraster.grid.Window;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts layers into windows, and deals those out to partitions in chunks of neighbours. A chunk is a power of two of
 * windows high and wide, so that it holds whole blocks of overviews, or as wide as the raster if files are in strips.
 */
final class Schedule implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final long MOST_PIXELS = 1 << 24;
    private static final int TASKS_PER_CORE = 4;

    record Chunk(int layer, Window area, int windowWidth, int windowHeight) implements Serializable {
        List<Window> windows() {
            return area.split(windowWidth, windowHeight);
        }
    }

    private final List<Layer> layers;
    private final List<List<Chunk>> partitions = new ArrayList<>();

    /** {@code lattices} gives each layer's grid and size of windows. */
    Schedule(List<Layer> layers, List<LayerInfo> lattices, boolean inStrips, int cores) {
        this.layers = new ArrayList<>(layers);
        double total = lattices.stream()
                .mapToDouble(info -> info.work() * (double) info.grid().extent().pixels())
                .sum();
        long share = (long) Math.min(MOST_PIXELS, total / (TASKS_PER_CORE * cores));
        double filled = Double.POSITIVE_INFINITY;
        for (int layer = 0; layer < lattices.size(); layer++) {
            LayerInfo info = lattices.get(layer);
            for (Chunk chunk : chunks(layer, info, inStrips, (long) ((double) share / info.work()))) {
                double work = info.work() * (double) chunk.area.pixels();
                if (filled + work > (double) share) {
                    partitions.add(new ArrayList<>());
                    filled = 0;
                }
                partitions.get(partitions.size() - 1).add(chunk);
                filled += work;
            }
        }
    }

    private static List<Chunk> chunks(int layer, LayerInfo info, boolean inStrips, long share) {
        Window extent = info.grid().extent();
        long width = inStrips ? Math.max(1, extent.width()) : info.windowWidth();
        long height = info.windowHeight();
        while (Math.min(2 * width, extent.width()) * 2 * height <= (inStrips ? 4 * share : share)
                && height < extent.height()) {
            width = Math.min(2 * width, extent.width());
            height *= 2;
        }
        return extent.split((int) width, (int) height).stream()
                .map(area -> new Chunk(layer, area, info.windowWidth(), info.windowHeight()))
                .toList();
    }

    Layer layer(Chunk chunk) {
        return layers.get(chunk.layer);
    }

    int partitionCount() {
        return partitions.size();
    }

    List<Chunk> chunks(int partition) {
        return partitions.get(partition);
    }

    /** Names a window by its partition and its turn there. Keys sort as the windows are computed. */
    static long key(int partition, int turn) {
        return (long) partition << 32 | turn;
    }

    static int partitionOf(long key) {
        return (int) (key >>> 32);
    }
}
