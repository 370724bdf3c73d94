package io.sparkraster.io.tiff.codec;

import java.nio.ByteBuffer;

/**
 * A thread's buffers for native codecs. While native code works on a Java array, no garbage can be collected; with many
 * threads doing so, Java 17 and 21 give up waiting and throw OutOfMemoryError in a half-empty heap (JDK-8192647).
 */
public final class OffHeap {
    /** Larger blocks are rare, and stay on the heap: a container leaves little room outside it. */
    private static final int MOST_BYTES = 8 << 20;

    private static final ThreadLocal<OffHeap> OF_THREAD = ThreadLocal.withInitial(OffHeap::new);

    private ByteBuffer input = ByteBuffer.allocateDirect(0);
    private ByteBuffer output = ByteBuffer.allocateDirect(0);

    private OffHeap() {}

    public static boolean holds(int inputBytes, int outputBytes) {
        return Math.max(inputBytes, outputBytes) <= MOST_BYTES;
    }

    /** The thread's first buffer, from 0 to {@code bytes}. */
    public static ByteBuffer input(int bytes) {
        OffHeap own = OF_THREAD.get();
        own.input = sized(own.input, bytes);
        return own.input;
    }

    /** The thread's second buffer, from 0 to {@code bytes}. */
    public static ByteBuffer output(int bytes) {
        OffHeap own = OF_THREAD.get();
        own.output = sized(own.output, bytes);
        return own.output;
    }

    /** Sizes are powers of two, as a buffer that is outgrown is freed only by a later collection. */
    private static ByteBuffer sized(ByteBuffer buffer, int bytes) {
        ByteBuffer enough =
                buffer.capacity() >= bytes ? buffer : ByteBuffer.allocateDirect(Integer.highestOneBit(2 * bytes - 1));
        return enough.clear().limit(bytes);
    }
}
