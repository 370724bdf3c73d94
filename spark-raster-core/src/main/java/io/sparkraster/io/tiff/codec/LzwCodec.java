package io.sparkraster.io.tiff.codec;

import io.sparkraster.tile.CellBits;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * TIFF's LZW (TIFF 6.0, section 13), without a table of strings. Entry {@code k} is the output of code {@code k} and
 * one byte more, so it can be copied from the output itself, a word at a time. A segment runs from one Clear code to
 * the next, and refers to nothing before it.
 */
final class LzwCodec implements Codec {
    private static final VarHandle BIG_INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int CLEAR = 256;
    private static final int FIRST_ENTRY = 258;
    private static final int WIDEST_CODE = 12;
    private static final int ENTRIES = (1 << WIDEST_CODE) - FIRST_ENTRY;

    /** Some writers clear late; libtiff allows them 1,024 codes. */
    private static final int SEGMENT_CODES = ENTRIES + 1026;

    private static final int SEGMENT_INPUT_BYTES = 2 * SEGMENT_CODES;
    private static final int SEGMENT_OUTPUT_BYTES = (ENTRIES + 2) * (SEGMENT_CODES - ENTRIES / 2);

    /** Where the output of each code of this segment starts. */
    private final int[] starts = new int[SEGMENT_CODES];

    private long bitPosition;
    private boolean ended;

    @Override
    public int decode(byte[] in, int length, byte[] out, int offset, int capacity) throws IOException {
        if (length >= 2 && in[0] == 0 && (in[1] & 1) != 0) {
            throw new IOException("its LZW codes are in the bit order used before TIFF 6.0");
        }
        bitPosition = 0;
        ended = false;
        int at = offset;
        while (!ended) {
            at = decodeSegment(in, length, out, at, offset + capacity);
        }
        return at - offset;
    }

    /** Returns where the output now ends. */
    private int decodeSegment(byte[] in, int length, byte[] out, int start, int end) throws IOException {
        int[] starts = this.starts;
        long bit = bitPosition;
        long bitEnd = 8L * length;
        int at = start;
        for (int k = 0; k < starts.length; k++) {
            int width = Math.min(WIDEST_CODE, 32 - Integer.numberOfLeadingZeros(FIRST_ENTRY + k));
            if (bit + width > bitEnd || at == end) {
                ended = true;
                return at;
            }
            int code = (int) BIG_INTS.get(in, (int) (bit >>> 3)) << ((int) bit & 7) >>> (32 - width);
            bit += width;
            starts[k] = at;
            if (code < CLEAR) {
                out[at++] = (byte) code;
                continue;
            }
            int entry = code - FIRST_ENTRY;
            if (entry < 0) {
                bitPosition = bit;
                ended = code != CLEAR;
                return at;
            }
            if (entry >= k) {
                throw new IOException("an LZW code is not in the table");
            }
            int from = starts[entry];
            int last = starts[entry + 1];
            int count = last - from + 1;
            if (count <= Long.BYTES && last < at && at <= end - Long.BYTES) {
                CellBits.LONGS.set(out, at, (long) CellBits.LONGS.get(out, from));
            } else {
                // The newest entry ends in the first byte of this very copy, so its last byte goes separately.
                count = Math.min(count, end - at);
                System.arraycopy(out, from, out, at, count - 1);
                out[at + count - 1] = out[from + count - 1];
            }
            at += count;
        }
        throw new IOException("the LZW table overflows");
    }

    @Override
    public InputStream stream(InputStream compressed) {
        return new SegmentStream(compressed);
    }

    private static final class SegmentStream extends ChunkedStream {
        private final LzwCodec decoder = new LzwCodec();
        private final byte[] input = new byte[8 * SEGMENT_INPUT_BYTES + INPUT_SLACK];
        private final InputStream compressed;
        private int length;

        SegmentStream(InputStream compressed) {
            super(SEGMENT_OUTPUT_BYTES);
            this.compressed = compressed;
        }

        @Override
        protected int fill(byte[] into) throws IOException {
            if (decoder.ended) {
                return -1;
            }
            int used = (int) (decoder.bitPosition >>> 3);
            if (length - used < SEGMENT_INPUT_BYTES) {
                length -= used;
                System.arraycopy(input, used, input, 0, length);
                length += compressed.readNBytes(input, length, input.length - INPUT_SLACK - length);
                decoder.bitPosition &= 7;
            }
            return decoder.decodeSegment(input, length, into, 0, into.length);
        }
    }
}
