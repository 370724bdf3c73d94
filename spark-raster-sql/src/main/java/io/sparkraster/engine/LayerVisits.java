package io.sparkraster.engine;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.tile.Cells;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes a task through its layers. A visit reads some windows of one layer, in order. Visits are planned a little ahead of
 * their turn, so that their files can be fetched early. For one thread.
 */
public final class LayerVisits<V extends LayerVisits.Visit> implements Iterator<V>, AutoCloseable {
    public interface Visit {
        Layer layer();

        List<Window> windows();

        /** For a dry run: what else it is likely to read, by itself. */
        default List<Visit> likelyAlsoReads() {
            return List.of();
        }
    }

    /** @param batches by the number of the window with which each begins */
    private record Planned<V>(V visit, LayerReader reader, Map<Integer, SceneReaders.Batch> batches) {}

    private final Iterator<V> visits;
    private final FileInputs files;
    private final SceneReaders readers;
    private final @Nullable TaskForecast forecast = TaskForecast.start();

    private final Deque<Planned<V>> upcoming = new ArrayDeque<>();
    private @Nullable Planned<V> lastPlanned;
    private @Nullable Planned<V> current;
    private int windowsRead;

    /** Until the task has come back to a layer, decoded parts are dropped with their layer: they would only burden the garbage collector. */
    private boolean hasComeBack;

    private final Set<Layer> visited = new HashSet<>();
    private @Nullable Layer lastVisited;

    /** For layers whose sources are all files. */
    public LayerVisits(Iterator<V> visits) {
        this(visits, Inputs.NONE);
    }

    /** {@code delivered} holds the pixels of the sources that are not files. */
    LayerVisits(Iterator<V> visits, Inputs delivered) {
        this.visits = visits;
        this.files = new FileInputs(delivered);
        this.readers = files.readers();
    }

    @Override
    public boolean hasNext() {
        // A dry run counts all visits, and makes none.
        while (forecast != null && visits.hasNext()) {
            plan(visits.next())
                    .visit
                    .likelyAlsoReads()
                    .forEach(other -> announce(other, other.layer().open(files)));
        }
        return !upcoming.isEmpty() || visits.hasNext();
    }

    /** Ends the current visit, and turns to the next. */
    @Override
    public V next() {
        finish();
        Planned<V> next = upcoming.isEmpty() ? plan(visits.next()) : upcoming.remove();
        hasComeBack |= !visited.add(next.visit.layer()) && !next.visit.layer().equals(lastVisited);
        if (!hasComeBack && !next.visit.layer().equals(lastVisited)) {
            files.keepOnly(next.batches.values().stream()
                    .flatMap(batch -> batch.openings().keySet().stream())
                    .collect(Collectors.toSet()));
        }
        lastVisited = next.visit.layer();
        current = next;
        windowsRead = 0;
        return next.visit;
    }

    /** The cells of the current visit's next window. They last until the next call. */
    public Cells[] read() {
        TaskContext.get().killTaskIfInterrupted();
        Planned<V> visit = Objects.requireNonNull(current);
        SceneReaders.Batch batch = visit.batches.remove(windowsRead);
        if (batch != null) {
            readers.endBatch();
            readers.begin(batch);
            while (upcoming.size() < SceneReaders.MOST_OPEN && readers.hasRoomAhead() && visits.hasNext()) {
                upcoming.add(plan(visits.next()));
            }
            readers.lookAhead();
        }
        Window window = visit.visit.windows().get(windowsRead++);
        return visit.visit.layer().info().bands().isEmpty() ? new Cells[0] : visit.reader.read(window);
    }

    /** Ends the current visit. It fails if one of its files has changed or gone, since the cells may then mix two versions. */
    public void finish() {
        if (current != null) {
            current.batches.values().forEach(readers::drop);
            current = null;
        }
        readers.endBatch();
    }

    /** Ends a visit whose pixels will not be used. */
    public void abandon() {
        try {
            finish();
        } catch (RasterException unused) {
            // Whether its files have changed since can harm no result.
        }
    }

    private Planned<V> plan(V visit) {
        Layer layer = visit.layer();
        LayerReader reader =
                lastPlanned != null && lastPlanned.visit.layer().equals(layer) ? lastPlanned.reader : layer.open(files);
        lastPlanned = new Planned<>(visit, reader, announce(visit, reader));
        return lastPlanned;
    }

    /** Each batch takes windows for as long as their scenes can all be open at once. */
    private Map<Integer, SceneReaders.Batch> announce(Visit visit, LayerReader reader) {
        Layer layer = visit.layer();
        Map<Integer, SceneReaders.Batch> batches = new HashMap<>();
        Map<SourceLayer, Set<Window>> batch = new LinkedHashMap<>();
        List<Window> windows = layer.info().bands().isEmpty() ? List.of() : visit.windows();
        int first = 0;
        for (int number = 0; number < windows.size(); number++) {
            Map<SourceLayer, Set<Window>> reads = fileReads(reader, windows.get(number));
            if (forecast != null) {
                forecast.dropHidden(layer, windows.get(number), reads);
            }
            long added = reads.keySet().stream()
                    .filter(source -> !batch.containsKey(source))
                    .count();
            if (!batch.isEmpty() && batch.size() + added > SceneReaders.MOST_OPEN) {
                batches.put(first, announce(visit, batch));
                batch.clear();
                first = number;
            }
            reads.forEach((source, parts) -> batch.computeIfAbsent(source, unread -> new LinkedHashSet<>())
                    .addAll(parts));
        }
        if (!batch.isEmpty()) {
            batches.put(first, announce(visit, batch));
        }
        return batches;
    }

    private SceneReaders.Batch announce(Visit visit, Map<SourceLayer, Set<Window>> reads) {
        if (forecast != null) {
            forecast.count(visit, reads);
        }
        return readers.announce(forecast == null ? reads : Map.of());
    }

    private static Map<SourceLayer, Set<Window>> fileReads(LayerReader reader, Window window) {
        Map<SourceLayer, Set<Window>> reads = new LinkedHashMap<>();
        reader.needs(window, need -> {
            SourceLayer source = need.source();
            if (SourceLayer.sceneOf(source) != null && !source.info().bands().isEmpty()) {
                reads.computeIfAbsent(source, first -> new LinkedHashSet<>())
                        .addAll(FileInputs.parts(source.info(), need.window()));
            }
        });
        return reads;
    }

    @Override
    public void close() {
        files.close();
    }
}
