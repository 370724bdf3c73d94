package io.sparkraster.io.tiff.write;

import io.sparkraster.io.ByteRange;
import io.sparkraster.io.ByteSource;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads entries of many parts in a given order, keeping a part open only from its first entry to its last. */
final class PartReader implements Closeable {
    /** An entry, and the part that holds it. */
    record Located(String part, CogPart.Entry entry) {}

    private final PartStore store;
    private final Map<String, Deque<ByteRange>> unread = new HashMap<>();
    private final Map<String, ByteSource> open = new HashMap<>();

    PartReader(PartStore store, List<Located> order) {
        this.store = store;
        for (Located next : order) {
            unread.computeIfAbsent(next.part, unused -> new ArrayDeque<>()).add(next.entry.range());
        }
    }

    byte[] read(Located next) throws IOException {
        Deque<ByteRange> ranges = Objects.requireNonNull(unread.get(next.part));
        ByteSource source = open.get(next.part);
        if (source == null) {
            source = store.open(next.part).open();
            open.put(next.part, source);
            source.willRead(List.copyOf(ranges));
        }
        ByteRange range = ranges.remove();
        byte[] bytes = new byte[range.length()];
        source.read(range.offset(), bytes, 0, bytes.length);
        if (ranges.isEmpty()) {
            open.remove(next.part);
            source.close();
        }
        return bytes;
    }

    @Override
    public void close() throws IOException {
        for (ByteSource source : open.values()) {
            source.close();
        }
    }
}
