package io.sparkraster.io.tiff.codec;

import java.io.IOException;
import java.io.InputStream;

/** A stream whose bytes are made a chunk at a time. */
public abstract class ChunkedStream extends InputStream {
    private final byte[] chunk;
    private int at;
    private int end;

    protected ChunkedStream(int chunkBytes) {
        this.chunk = new byte[chunkBytes];
    }

    /** Writes the next bytes to the start of {@code into}, and returns their number: -1 at the end, and maybe 0. */
    protected abstract int fill(byte[] into) throws IOException;

    private boolean hasMore() throws IOException {
        while (at == end) {
            at = 0;
            end = fill(chunk);
        }
        return end > 0;
    }

    @Override
    public final int read() throws IOException {
        return hasMore() ? chunk[at++] & 0xFF : -1;
    }

    @Override
    public final int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!hasMore()) {
            return -1;
        }
        int count = Math.min(length, end - at);
        System.arraycopy(chunk, at, into, offset, count);
        at += count;
        return count;
    }
}
