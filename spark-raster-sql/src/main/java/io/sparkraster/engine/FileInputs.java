package io.sparkraster.engine;

import io.sparkraster.BoundedCache;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.WindowAssembler;
import io.sparkraster.layer.Workspace;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.canvas.Canvas;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkEnv;
import org.apache.spark.util.Utils;

/**
 * Reads any window of scenes from their files. Files are decoded in parts of whole blocks, and recent parts are kept, so that
 * windows that overlap or straddle blocks do not decode them again. For one thread.
 */
public final class FileInputs implements Inputs, AutoCloseable {
    private static final int LEAST_PART_EDGE = 256;
    private static final long MOST_KEPT_BYTES = 256 << 20;

    private final BoundedCache<SourceWindow, Cells[]> kept = new BoundedCache<>(bytesToKeep());
    private final SceneReaders readers =
            new SceneReaders((source, part) -> kept.get(new SourceWindow(source, part)) != null);

    private final Workspace workspace = new Workspace(
            heapOfTask(), () -> Path.of(Utils.getLocalDir(SparkEnv.get().conf())));

    private final Inputs delivered;

    /** {@code delivered} holds the pixels of the sources that are not files. */
    public FileInputs(Inputs delivered) {
        this.delivered = delivered;
    }

    static long bytesToKeep() {
        return Math.min(MOST_KEPT_BYTES, heapOfTask() / 8);
    }

    private static long heapOfTask() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.maxMemory()
                / SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
    }

    @Override
    public Workspace workspace() {
        return workspace;
    }

    @Override
    public void release(SourceLayer source) {
        readers.release(source);
    }

    /** Forgets the decoded parts of all other sources. */
    void keepOnly(Set<SourceLayer> sources) {
        kept.evictIf(part -> !sources.contains(part.source()));
    }

    SceneReaders readers() {
        return readers;
    }

    /** What is read of a source's files for this window of it. */
    static List<Window> parts(LayerInfo source, Window window) {
        List<Window> own = source.windowsOver(window);
        if (own.equals(List.of(window))) {
            return own;
        }
        boolean inStrips = source.windowWidth() >= source.grid().width();
        return source.blocksOver(
                window,
                partEdge(source.windowWidth()),
                inStrips ? source.windowHeight() : partEdge(source.windowHeight()));
    }

    private static int partEdge(int windowEdge) {
        return windowEdge * Math.max(1, LEAST_PART_EDGE / windowEdge);
    }

    @Override
    public Cells[] read(SourceLayer source, Window window) {
        if (SourceLayer.sceneOf(source) == null) {
            return delivered.read(source, window);
        }
        if (source.info().bands().isEmpty()) {
            return new Cells[0];
        }
        List<Window> parts = parts(source.info(), window);
        if (parts.equals(List.of(window))) {
            // Nothing to put together, and so no copy.
            Cells[] cells = kept.get(new SourceWindow(source, window));
            return cells != null ? cells : readers.read(source, window);
        }
        WindowAssembler collage = new WindowAssembler(source.info().bands(), window);
        for (Window part : parts) {
            collage.paste(
                    kept.computeIfAbsent(
                            new SourceWindow(source, part),
                            () -> Canvas.copy(readers.read(source, part)),
                            Cells::bytes),
                    part);
        }
        return collage.finish();
    }

    @Override
    public void close() {
        workspace.close();
        kept.clear();
        readers.close();
    }
}
