package io.sparkraster.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** An open file, read by position. For one thread. */
public interface ByteSource extends Closeable {
    long length();

    /** Reads exactly {@code count} bytes, which the caller has checked to lie within {@link #length()}. */
    void read(long position, byte[] into, int offset, int count) throws IOException;

    /**
     * Announces the next reads, in the order in which they will come, so that a slow store can fetch ahead. It replaces
     * any earlier announcement, and other reads stay allowed.
     */
    default void willRead(List<ByteRange> ranges) {}
}
