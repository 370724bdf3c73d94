package io.sparkraster.io.tiff.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** PackBits run lengths (TIFF 6.0, section 9). */
final class PackBitsStream extends ChunkedStream {
    private static final int LONGEST_RUN = 128;
    private static final int NO_OPERATION = 128;

    private final InputStream packed;

    PackBitsStream(InputStream packed) {
        super(LONGEST_RUN);
        this.packed = packed;
    }

    @Override
    protected int fill(byte[] into) throws IOException {
        int header = packed.read();
        if (header < 0) {
            return -1;
        }
        if (header < NO_OPERATION) {
            return packed.readNBytes(into, 0, header + 1);
        }
        int value = header == NO_OPERATION ? -1 : packed.read();
        if (value < 0) {
            return 0;
        }
        int count = 257 - header;
        Arrays.fill(into, 0, count, (byte) value);
        return count;
    }
}
