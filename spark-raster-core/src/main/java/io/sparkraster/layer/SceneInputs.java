package io.sparkraster.layer;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.canvas.Canvas;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads any window of scenes from their files. Files are decoded in parts of whole blocks, and recent parts are kept,
 * so that windows that overlap or straddle blocks do not decode them again. For one thread.
 */
public final class SceneInputs implements Inputs, AutoCloseable {
    private static final int LEAST_PART_EDGE = 256;
    /** Each holds buffers for its blocks, and for bytes that were fetched ahead. */
    private static final int MOST_OPEN_SCENES = 8;

    private final long budget;
    private final Map<SourceLayer, SceneReader> open = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Need, Cells[]> kept = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<SourceLayer, Set<Window>> announced = new HashMap<>();
    private long keptBytes;

    /** Keeps up to {@code budget} bytes of decoded cells. */
    public SceneInputs(long budget) {
        this.budget = budget;
    }

    /** Announces the next reads, in order, so that a slow store can fetch ahead. */
    public void willRead(List<Need> needs) {
        announced.clear();
        for (Need need : needs) {
            for (Window part : parts(need.source().info(), need.window())) {
                if (!kept.containsKey(new Need(need.source(), part))) {
                    announced
                            .computeIfAbsent(need.source(), unused -> new LinkedHashSet<>())
                            .add(part);
                }
            }
        }
        if (announced.size() > MOST_OPEN_SCENES) {
            announced.clear();
        }
    }

    @Override
    public Cells[] read(SourceLayer source, Window window) {
        List<Window> parts = parts(source.info(), window);
        if (parts.size() == 1 && parts.get(0).equals(window) && !kept.containsKey(new Need(source, window))) {
            return reader(source).read(window);
        }
        Collage collage = new Collage(source.info().bands(), window);
        for (Window part : parts) {
            collage.paste(part(new Need(source, part)), part);
        }
        return collage.finish();
    }

    private Cells[] part(Need need) {
        Cells[] cells = kept.get(need);
        if (cells == null) {
            cells = Canvas.copy(reader(need.source()).read(need.window()));
            keptBytes += bytes(cells);
            for (Iterator<Cells[]> oldest = kept.values().iterator(); keptBytes > budget && oldest.hasNext(); ) {
                keptBytes -= bytes(oldest.next());
                oldest.remove();
            }
            kept.put(need, cells);
        }
        return cells;
    }

    private SceneReader reader(SourceLayer source) {
        SceneReader reader = open.get(source);
        if (reader == null) {
            if (open.size() == MOST_OPEN_SCENES) {
                Iterator<SceneReader> oldest = open.values().iterator();
                oldest.next().close();
                oldest.remove();
            }
            reader = new SceneReader(source.scene(), source.info().bandNames());
            open.put(source, reader);
        }
        Set<Window> windows = announced.remove(source);
        if (windows != null) {
            reader.willRead(List.copyOf(windows));
        }
        return reader;
    }

    private static List<Window> parts(LayerInfo info, Window window) {
        int width = partEdge(info.windowWidth());
        int height = info.windowWidth() >= info.grid().width() ? info.windowHeight() : partEdge(info.windowHeight());
        return Window.between(
                        window.colOff() / width * width,
                        window.rowOff() / height * height,
                        roundUp(window.colEnd(), width, info.grid().width()),
                        roundUp(window.rowEnd(), height, info.grid().height()))
                .split(width, height);
    }

    private static int roundUp(int end, int step, int limit) {
        return (int) Math.min(limit, ((end - 1L) / step + 1) * step);
    }

    private static int partEdge(int windowEdge) {
        return windowEdge * Math.max(1, LEAST_PART_EDGE / windowEdge);
    }

    private static long bytes(Cells[] bands) {
        long bytes = 0;
        for (Cells band : bands) {
            CellBuffer mask = band.mask();
            bytes += band.buffer().data().length + (mask == null ? 0L : mask.data().length);
        }
        return bytes;
    }

    @Override
    public void close() {
        List<SceneReader> readers = List.copyOf(open.values());
        open.clear();
        kept.clear();
        readers.forEach(SceneReader::close);
    }
}
