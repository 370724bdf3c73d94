package io.sparkraster.catalyst;

import io.sparkraster.statistics.ByteWriter;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import scala.Tuple2;

/** Joins the small values of each key for a shuffle, which takes as long over a record as over kilobytes. */
public final class Parcels {
    private static final int MOST_HELD_BYTES = 8 << 20;

    /** What a key takes while it is held, besides its values. */
    private static final int KEY_BYTES = 256;

    private Parcels() {}

    /** A key may get several parcels. Each is read by {@link #unpack}. */
    public static Iterator<Tuple2<Long, byte[]>> pack(Iterator<Tuple2<Long, byte[]>> pairs) {
        return LazyIterators.flatMap(
                Stream.generate(() -> next(pairs))
                        .takeWhile(held -> !held.isEmpty())
                        .iterator(),
                held -> LazyIterators.map(
                        held.entrySet().iterator(),
                        parcel ->
                                new Tuple2<>(parcel.getKey(), parcel.getValue().toArray())));
    }

    private static Map<Long, ByteWriter> next(Iterator<Tuple2<Long, byte[]>> pairs) {
        Map<Long, ByteWriter> held = new HashMap<>();
        for (long bytes = 0; bytes + (long) KEY_BYTES * held.size() < MOST_HELD_BYTES && pairs.hasNext(); ) {
            Tuple2<Long, byte[]> pair = pairs.next();
            held.computeIfAbsent(pair._1(), key -> new ByteWriter()).putArray(pair._2());
            bytes += Integer.BYTES + pair._2().length;
        }
        return held;
    }

    public static void unpack(byte[] parcel, Consumer<byte[]> action) {
        for (ByteBuffer in = ByteWriter.reader(parcel); in.hasRemaining(); ) {
            action.accept(Objects.requireNonNull(ByteWriter.array(in)));
        }
    }
}
