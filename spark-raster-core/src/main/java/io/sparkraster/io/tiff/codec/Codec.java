package io.sparkraster.io.tiff.codec;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Undoes one kind of compression. For one thread. An {@link IOException} means that the data is damaged. */
public interface Codec extends AutoCloseable {
    /** An input array is at least this much longer than its data, so that a decoder may load whole words. */
    int INPUT_SLACK = 8;

    /**
     * Decodes the first {@code length} bytes of {@code in}, and returns how many bytes that gave. Output beyond {@code
     * capacity} is dropped.
     */
    default int decode(byte[] in, int length, byte[] out, int offset, int capacity) throws IOException {
        try (InputStream stream = stream(new ByteArrayInputStream(in, 0, length))) {
            int produced = stream.readNBytes(out, offset, capacity);
            // Checksums come last, and are only verified by a read that meets the end.
            stream.read();
            return produced;
        }
    }

    /** Decodes bit by bit, for strips too large to hold. */
    InputStream stream(InputStream compressed) throws IOException;

    @Override
    default void close() {}
}
