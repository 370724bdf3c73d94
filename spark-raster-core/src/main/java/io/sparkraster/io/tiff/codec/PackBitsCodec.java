package io.sparkraster.io.tiff.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** PackBits run lengths (TIFF 6.0, section 9). A header below 128 starts literal bytes, and one above it a run. */
final class PackBitsCodec implements Codec {
    private static final int LONGEST_RUN = 128;
    private static final int NO_OPERATION = 128;

    @Override
    public int decode(byte[] in, int length, byte[] out, int offset, int capacity) {
        int end = offset + capacity;
        int at = offset;
        for (int from = 0; from < length - 1 && at < end; ) {
            int header = in[from++] & 0xFF;
            if (header < NO_OPERATION) {
                int count = Math.min(header + 1, Math.min(end - at, length - from));
                System.arraycopy(in, from, out, at, count);
                from += count;
                at += count;
            } else if (header != NO_OPERATION) {
                int count = Math.min(runLength(header), end - at);
                Arrays.fill(out, at, at + count, in[from++]);
                at += count;
            }
        }
        return at - offset;
    }

    private static int runLength(int header) {
        return 257 - header;
    }

    @Override
    public InputStream stream(InputStream packed) {
        return new ChunkedStream(LONGEST_RUN) {
            @Override
            protected int fill(byte[] into) throws IOException {
                int header = packed.read();
                if (header < NO_OPERATION) {
                    return header < 0 ? -1 : packed.readNBytes(into, 0, header + 1);
                }
                int value = header == NO_OPERATION ? -1 : packed.read();
                if (value < 0) {
                    return 0;
                }
                Arrays.fill(into, 0, runLength(header), (byte) value);
                return runLength(header);
            }
        };
    }
}
