package io.sparkraster.engine;

import io.sparkraster.BoundedCache;
import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.io.Rasters;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.storage.BackgroundThreads;
import io.sparkraster.tile.Cells;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The files that a task has open. Reads are announced in batches. While one scene is decoded, the next few remote ones are
 * opened and their first blocks fetched, so that the task does not stand idle between scenes. For one thread.
 */
final class SceneReaders implements AutoCloseable {
    /** Each holds buffers for its blocks, and for bytes that were fetched ahead. */
    static final int MOST_OPEN = 8;

    /** Once this much is waiting, it will keep the decoder busy for longer than a scene takes to open. */
    private static final long ENOUGH_BYTES_AHEAD = 8 << 20;

    private final ReadCounts counts = ReadCounts.current();
    private final BackgroundThreads threads = new BackgroundThreads(MOST_OPEN);
    private final BiPredicate<SourceLayer, Window> isAtHand;

    /** The openings whose turn has not come, in order. */
    private final Set<Opening> ahead = new LinkedHashSet<>();

    /** The readers of a batch with few scenes, which last as long as it does. */
    private final Map<SourceLayer, SceneReader> ofBatch = new HashMap<>();

    /** Those of a batch with many scenes, and of reads that were not announced. */
    private final BoundedCache<SourceLayer, SceneReader> recent =
            new BoundedCache<>(MOST_OPEN, SceneReaders::closeReader);

    private Batch current = new Batch(Map.of());

    /** The reader whose buffers the next read takes over. A deep stack then goes through one set, which stays in the processor's cache. */
    private @Nullable SceneReader spent;

    /** The reads of some windows of a layer, by scene. */
    record Batch(Map<SourceLayer, Opening> openings) {
        boolean staysOpen() {
            return openings.size() <= MOST_OPEN;
        }
    }

    /** The windows of one scene that a batch will read. */
    static final class Opening {
        private final SourceLayer source;
        private final Scene scene;
        private final List<Window> windows;
        private @Nullable Future<SceneReader> started;
        private boolean taken;

        private Opening(SourceLayer source, List<Window> windows) {
            this.source = source;
            this.scene = sceneOf(source);
            this.windows = windows;
        }

        /** Only the JVM's own reader may be opened on one thread and used on another. */
        private boolean gainsByStartingAhead() {
            return scene.bands().stream()
                    .allMatch(band -> band.file().localPath() == null
                            && Rasters.isTiffName(band.file().name()));
        }

        private double bytes() {
            return gainsByStartingAhead()
                    ? (double) scene.storedBytes(source.info().bandNames())
                            * windows.size()
                            / (double) scene.windowCount()
                    : ENOUGH_BYTES_AHEAD;
        }
    }

    /** {@code isAtHand} tells of windows that will not be read after all, since their cells are kept. */
    SceneReaders(BiPredicate<SourceLayer, Window> isAtHand) {
        this.isAtHand = isAtHand;
    }

    /** Batches must begin in the order in which they were announced. */
    Batch announce(Map<SourceLayer, ? extends Collection<Window>> reads) {
        Map<SourceLayer, Opening> openings = new LinkedHashMap<>();
        reads.forEach((source, windows) -> openings.put(source, new Opening(source, List.copyOf(windows))));
        ahead.addAll(openings.values());
        return new Batch(openings);
    }

    /** Whether it would help to know of more batches. */
    boolean hasRoomAhead() {
        return ahead.size() < MOST_OPEN
                && ahead.stream().mapToDouble(Opening::bytes).sum() < ENOUGH_BYTES_AHEAD;
    }

    /** The batch before it must have ended. */
    void begin(Batch batch) {
        current = batch;
        if (batch.staysOpen()) {
            batch.openings.values().forEach(opening -> {
                ahead.remove(opening);
                start(opening);
            });
        }
    }

    /** Starts to open the scenes whose turn comes next. */
    void lookAhead() {
        double bytes = 0;
        Iterator<Opening> next = ahead.iterator();
        for (int count = 0; count < MOST_OPEN && bytes < ENOUGH_BYTES_AHEAD && next.hasNext(); count++) {
            Opening opening = next.next();
            start(opening);
            bytes += opening.bytes();
        }
    }

    private void start(Opening opening) {
        if (opening.started == null && opening.gainsByStartingAhead()) {
            List<Window> windows = unread(opening);
            opening.started = threads.start(() -> open(opening.source, windows));
        }
    }

    private List<Window> unread(Opening opening) {
        return opening.windows.stream()
                .filter(window -> !isAtHand.test(opening.source, window))
                .toList();
    }

    /** The cells last until the source is next read. */
    Cells[] read(SourceLayer source, Window window) {
        SceneReader reader = reader(source);
        if (spent != null) {
            reader.takeBuffersOf(spent);
            spent = null;
        }
        return UnreadableSceneException.marking(() -> reader.read(window));
    }

    /** As {@link Inputs#release}. */
    void release(SourceLayer source) {
        SceneReader reader = ofBatch.get(source);
        spent = reader != null ? reader : recent.get(source);
    }

    private SceneReader reader(SourceLayer source) {
        Opening opening = current.openings.get(source);
        if (opening == null || opening.taken) {
            SceneReader reader = ofBatch.get(source);
            return reader != null
                    ? reader
                    : recent.computeIfAbsent(
                            source, () -> UnreadableSceneException.marking(() -> open(source, List.of())), open -> 1);
        }
        opening.taken = true;
        ahead.remove(opening);
        lookAhead();
        Future<SceneReader> started = opening.started;
        SceneReader reader = UnreadableSceneException.marking(
                () -> started != null ? BackgroundThreads.await(started) : open(source, unread(opening)));
        if (current.staysOpen()) {
            ofBatch.put(source, reader);
        } else {
            recent.put(source, reader, 1);
        }
        return reader;
    }

    private SceneReader open(SourceLayer source, List<Window> windows) {
        return counts.during(() -> {
            SceneReader reader = new SceneReader(sceneOf(source), source.info().bandNames());
            try {
                if (!windows.isEmpty()) {
                    reader.willRead(windows);
                }
                return reader;
            } catch (RuntimeException e) {
                reader.close();
                throw e;
            }
        });
    }

    private static Scene sceneOf(SourceLayer source) {
        return Objects.requireNonNull(SourceLayer.sceneOf(source));
    }

    /** Closes the files of the current batch, which fails if one of them has changed or gone. */
    void endBatch() {
        drop(current);
        current = new Batch(Map.of());
        List<SceneReader> readers = List.copyOf(ofBatch.values());
        ofBatch.clear();
        closeAll(readers.iterator());
    }

    private static void closeAll(Iterator<SceneReader> readers) {
        if (readers.hasNext()) {
            try {
                closeReader(readers.next());
            } finally {
                closeAll(readers);
            }
        }
    }

    private static void closeReader(SceneReader reader) {
        UnreadableSceneException.marking(() -> {
            reader.close();
            return reader;
        });
    }

    /** Gives up what the batch has not read. */
    void drop(Batch batch) {
        batch.openings.values().forEach(this::drop);
    }

    private void drop(Opening opening) {
        ahead.remove(opening);
        Future<SceneReader> started = opening.taken ? null : opening.started;
        opening.taken = true;
        if (started == null) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            BackgroundThreads.await(started).close();
        } catch (RasterException | CancellationException unread) {
            // Nothing of this scene was used, so its faults harm no result.
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        try (threads) {
            List.copyOf(ahead).forEach(this::drop);
            endBatch();
        } finally {
            recent.clear();
        }
    }
}
