package io.sparkraster.source.storage;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The first bytes of the remote files last opened in this JVM, so that each task need not wait for a header again. */
final class Heads {
    static final int BYTES = 64 << 10;

    private static final int KEPT = 256;
    private static final Map<Entry, byte[]> RECENT = new LinkedHashMap<>(16, 0.75f, true);

    private Heads() {}

    static synchronized byte @Nullable [] of(Entry file) {
        return RECENT.get(file);
    }

    static synchronized void keep(Entry file, byte[] head) {
        RECENT.put(file, head);
        if (RECENT.size() > KEPT) {
            RECENT.remove(RECENT.keySet().iterator().next());
        }
    }
}
