package io.sparkraster.source;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.io.Rasters;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.source.storage.Background;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The scenes that a task reads in turn. While one is decoded, the next few remote ones are opened and their first
 * blocks fetched, so that the task does not stand idle between scenes.
 */
public final class SceneQueue implements AutoCloseable {
    private static final int MOST_AHEAD = 8;
    /** Once this much is waiting, it will keep the decoder busy for longer than a scene takes to open. */
    private static final long ENOUGH_BYTES_AHEAD = 8 << 20;

    private final List<String> bands;
    private final Iterator<Visit> visits;
    private final Deque<Upcoming> upcoming = new ArrayDeque<>();
    private final Background threads = new Background(MOST_AHEAD);
    private @Nullable SceneReader current;

    /** The windows of a scene that will be read, in order. */
    public record Visit(Scene scene, List<Window> windows) {}

    /** @param opening null for a scene that is opened only when its turn comes */
    private record Upcoming(Visit visit, @Nullable Future<SceneReader> opening) {}

    public SceneQueue(List<String> bands, Iterator<Visit> visits) {
        this.bands = bands;
        this.visits = visits;
    }

    /** Whether there is another visit. If so, it has been taken from the iterator. */
    public boolean announce() {
        if (upcoming.isEmpty() && visits.hasNext()) {
            upcoming.add(new Upcoming(visits.next(), null));
        }
        return !upcoming.isEmpty();
    }

    /** Closes the last reader and returns that of the next visit. After a failure, the one after it is next. */
    public SceneReader next() {
        announce();
        closeCurrent();
        Upcoming next = upcoming.remove();
        current = next.opening() == null ? open(next.visit()) : Background.await(next.opening());
        return current;
    }

    /** Starts on the visits after the current one. It is apart from {@link #next()}, as their faults are not its. */
    public void lookAhead() {
        while (upcoming.size() < MOST_AHEAD
                && upcoming.stream().mapToDouble(this::bytes).sum() < ENOUGH_BYTES_AHEAD
                && visits.hasNext()) {
            Visit visit = visits.next();
            upcoming.add(new Upcoming(visit, gainsByOpeningAhead(visit) ? threads.start(() -> open(visit)) : null));
        }
    }

    /** Closes the reader of a scene whose pixels will not be used. */
    public void abandonCurrent() {
        try {
            closeCurrent();
        } catch (RasterException unused) {
            // Whether its files have changed since can harm no result.
        }
    }

    /** Closes the last reader, which fails if one of its files has changed or gone. */
    public void closeCurrent() {
        SceneReader done = current;
        current = null;
        if (done != null) {
            done.close();
        }
    }

    private double bytes(Upcoming next) {
        Scene scene = next.visit().scene();
        return next.opening() == null && !next.visit().windows().isEmpty()
                ? ENOUGH_BYTES_AHEAD
                : (double) scene.storedBytes(bands) * next.visit().windows().size() / (double) scene.windowCount();
    }

    /** Only the JVM's own reader may be opened on one thread and used on another. */
    private boolean gainsByOpeningAhead(Visit visit) {
        return !bands.isEmpty()
                && !visit.windows().isEmpty()
                && visit.scene().bands().stream()
                        .allMatch(band -> band.file().localPath() == null
                                && Rasters.isTiffName(band.file().name()));
    }

    private SceneReader open(Visit visit) {
        SceneReader reader = new SceneReader(visit.scene(), visit.windows().isEmpty() ? List.of() : bands);
        try {
            reader.willRead(visit.windows());
            return reader;
        } catch (RuntimeException e) {
            reader.close();
            throw e;
        }
    }

    @Override
    public void close() {
        try (threads) {
            upcoming.stream().map(Upcoming::opening).filter(Objects::nonNull).forEach(SceneQueue::discard);
            upcoming.clear();
        } finally {
            closeCurrent();
        }
    }

    private static void discard(Future<SceneReader> opening) {
        boolean interrupted = Thread.interrupted();
        try {
            Background.await(opening).close();
        } catch (RasterException | CancellationException unread) {
            // Nothing of this scene was used, so its faults harm no result.
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
