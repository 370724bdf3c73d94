package io.sparkraster.source.layers;

import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.Margin;
import io.sparkraster.layer.Need;
import io.sparkraster.layer.Piece;
import io.sparkraster.layer.SceneInputs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Computes the windows of one partition, one at a time. Each piece lasts until the next is asked for. */
final class PartitionPieces implements Iterator<Piece> {
    /** Gets the sources' pixels ready. */
    interface Supply {
        Inputs inputs();

        default void beforeChunk(LayerReader reader, List<Window> windows) {}

        default void beforeWindow(long key) {}

        default void finish() {}
    }

    private final Schedule schedule;
    private final int partition;
    private final int margin;
    private final Supply supply;
    private final Iterator<Schedule.Chunk> chunks;
    private Iterator<Window> windows = Collections.emptyIterator();
    private @Nullable LayerReader reader;
    private int layer = -1;
    private int turn;

    PartitionPieces(Schedule schedule, int partition, int margin, Supply supply) {
        this.schedule = schedule;
        this.partition = partition;
        this.margin = margin;
        this.supply = supply;
        this.chunks = schedule.chunks(partition).iterator();
    }

    /** Reads the sources' files in the task itself. */
    static Supply fromFiles() {
        Runtime runtime = Runtime.getRuntime();
        int tasks = SparkEnv.get().conf().getInt("spark.executor.cores", runtime.availableProcessors());
        SceneInputs inputs = new SceneInputs(Math.min(1L << 28, runtime.maxMemory() / 8 / tasks));
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> inputs.close());
        return new Supply() {
            @Override
            public Inputs inputs() {
                return inputs;
            }

            @Override
            public void beforeChunk(LayerReader reader, List<Window> windows) {
                List<Need> needs = new ArrayList<>();
                windows.forEach(window -> reader.needs(window, needs::add));
                inputs.willRead(needs);
            }

            @Override
            public void finish() {
                inputs.close();
            }
        };
    }

    static LayerReader open(Layer layer, int margin, Inputs inputs) {
        return Margin.of(layer.open(inputs), layer.info(), margin);
    }

    @Override
    public boolean hasNext() {
        boolean more = windows.hasNext() || chunks.hasNext();
        if (!more) {
            supply.finish();
        }
        return more;
    }

    @Override
    public Piece next() {
        if (TaskContext.get().isInterrupted()) {
            throw new TaskKilledException();
        }
        if (!windows.hasNext()) {
            Schedule.Chunk chunk = chunks.next();
            if (reader == null || chunk.layer() != layer) {
                reader = open(schedule.layer(chunk), margin, supply.inputs());
                layer = chunk.layer();
            }
            List<Window> inChunk = chunk.windows();
            supply.beforeChunk(reader, inChunk);
            windows = inChunk.iterator();
        }
        Window window = windows.next();
        supply.beforeWindow(Schedule.key(partition, turn++));
        return new Piece(layer, window, Objects.requireNonNull(reader).read(window));
    }
}
