package io.sparkraster.source;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some windows of one scene.
 *
 * @param windows positions in {@link Scene#windows()}, counted from {@code first}; null for {@code count} in a row
 */
record Slice(Scene scene, long first, long count, @Nullable BitSet windows) implements Serializable {
    static Slice whole(Scene scene) {
        return new Slice(scene, 0, scene.windowCount(), null);
    }

    static Slice of(Scene scene, BitSet windows) {
        return new Slice(scene, 0, windows.cardinality(), windows);
    }

    Stream<Window> stream() {
        LongStream positions =
                windows == null ? LongStream.range(0, count) : windows.stream().asLongStream();
        return positions.mapToObj(position -> scene.window(first + position));
    }

    /** The first {@code taken} windows, and the rest. */
    List<Slice> cut(long taken) {
        if (windows == null) {
            return List.of(new Slice(scene, first, taken, null), new Slice(scene, first + taken, count - taken, null));
        }
        int end = windows.stream().skip(taken).findFirst().orElse(windows.length());
        return List.of(
                new Slice(scene, first, taken, windows.get(0, end)),
                new Slice(scene, first + end, count - taken, windows.get(end, windows.length())));
    }
}
