package io.sparkraster.scene;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;

/** Bytes, requests and blocks. A reader counts into those of the thread that opened it, from whatever thread. */
public final class ReadCounts {
    /** What this JVM has read outside any task's own counts, and what tasks have reported to it. */
    public static final ReadCounts TOTAL = new ReadCounts();

    private static final ThreadLocal<ReadCounts> CURRENT = ThreadLocal.withInitial(() -> TOTAL);

    public enum Kind {
        BYTES("bytes read"),
        REQUESTS("read requests"),
        BLOCKS_READ("blocks read"),
        BLOCKS_SKIPPED("blocks skipped");

        private final String label;

        Kind(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    private final AtomicLongArray counts = new AtomicLongArray(Kind.values().length);

    public static ReadCounts current() {
        return CURRENT.get();
    }

    /** Runs {@code work} with these as the thread's current counts. */
    public <T> T during(Supplier<T> work) {
        Runnable detach = attach();
        try {
            return work.get();
        } finally {
            detach.run();
        }
    }

    /** Makes these the thread's current counts, until the returned action is run. */
    public Runnable attach() {
        ReadCounts previous = CURRENT.get();
        CURRENT.set(this);
        return () -> CURRENT.set(previous);
    }

    public void addRequest(long bytes) {
        add(Kind.REQUESTS, 1);
        add(Kind.BYTES, bytes);
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(Kind kind, long amount) {
        counts.addAndGet(kind.ordinal(), amount);
    }

    @SuppressWarnings("EnumOrdinal")
    public long get(Kind kind) {
        return counts.get(kind.ordinal());
    }
}
