package io.sparkraster.io.tiff.codec;

import io.sparkraster.tile.CellBits;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * TIFF's LZW (TIFF 6.0, section 13). A short string, such as a single byte, lies in the table as one word, and takes one
 * store. Any other entry {@code k} is the output of code {@code k} and one byte more, so it is copied from the output
 * itself. A segment runs from one Clear code to the next, and refers to nothing before it.
 */
final class LzwCodec implements Codec {
    private static final VarHandle BIG_INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int LENGTH_SHIFT = 56;
    private static final long ONE_BYTE = 1L << LENGTH_SHIFT;
    private static final int LONGEST_IN_WORD = 7;
    private static final int CLEAR = 256;
    private static final int FIRST_ENTRY = 258;
    private static final int WIDEST_CODE = 12;
    private static final int ENTRIES = (1 << WIDEST_CODE) - FIRST_ENTRY;

    /** Copying this many bytes by words, even where fewer are needed, beats a call of {@code arraycopy}. */
    private static final int SHORT_COPY = 4 * Long.BYTES;

    /** Some writers clear late; libtiff allows them 1,024 codes. */
    private static final int SEGMENT_CODES = ENTRIES + 1026;

    private static final int SEGMENT_INPUT_BYTES = 2 * SEGMENT_CODES;
    private static final int SEGMENT_OUTPUT_BYTES = (ENTRIES + 2) * (SEGMENT_CODES - ENTRIES / 2);

    /** Where the output of each code of this segment starts. */
    private final int[] starts = new int[SEGMENT_CODES];

    /** By code: a short string in the low bytes with its length in the highest, or else 0. */
    private final long[] words = new long[FIRST_ENTRY + SEGMENT_CODES];

    private long bitPosition;
    private boolean ended;

    LzwCodec() {
        Arrays.setAll(words, code -> code < CLEAR ? ONE_BYTE | code : 0);
    }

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
        long[] words = this.words;
        long bit = bitPosition;
        long bitEnd = 8L * length;
        int at = start;
        long previous = 0;
        for (int k = 0; k < SEGMENT_CODES; k++) {
            int width = Math.min(WIDEST_CODE, 32 - Integer.numberOfLeadingZeros(FIRST_ENTRY + k));
            if (bit + width > bitEnd) {
                ended = true;
                return at;
            }
            int code = (int) BIG_INTS.get(in, (int) (bit >>> 3)) << ((int) bit & 7) >>> (32 - width);
            bit += width;
            starts[k] = at;
            int newest = FIRST_ENTRY + k - 1;
            long word = words[code];
            if (word != 0 && code < newest && at <= end - Long.BYTES) {
                CellBits.LONGS.set(out, at, word);
                at += (int) (word >>> LENGTH_SHIFT);
            } else if (at == end || (code >= CLEAR && code < FIRST_ENTRY)) {
                bitPosition = bit;
                ended = at == end || code != CLEAR;
                return at;
            } else if (code > newest) {
                throw new IOException("an LZW code is not in the table");
            } else {
                int count = copy(code, out, at, end);
                word = code == newest ? extend(previous, previous) : 0;
                word = word != 0 ? word : out[at] & 0xFFL;
                at += count;
            }
            words[newest] = extend(previous, word);
            previous = word;
        }
        throw new IOException("the LZW table overflows");
    }

    /** One string and the first byte of another; 0 where that is too long, or the string's length is not given. */
    private static long extend(long word, long next) {
        int length = (int) (word >>> LENGTH_SHIFT);
        return length > 0 && length < LONGEST_IN_WORD ? (word + ONE_BYTE) | (next & 0xFF) << (8 * length) : 0;
    }

    /** Writes as much of a code's string as fits, and returns how much that is. */
    private int copy(int code, byte[] out, int at, int end) {
        if (code < CLEAR) {
            out[at] = (byte) code;
            return 1;
        }
        int from = starts[code - FIRST_ENTRY];
        int count = Math.min(starts[code - FIRST_ENTRY + 1] - from + 1, end - at);
        if (count <= SHORT_COPY && end - at >= SHORT_COPY) {
            for (int i = 0; i < SHORT_COPY; i += Long.BYTES) {
                CellBits.LONGS.set(out, at + i, (long) CellBits.LONGS.get(out, from + i));
            }
        } else {
            System.arraycopy(out, from, out, at, count - 1);
        }
        // The newest entry ends in the first byte of this very copy, so its last byte goes separately.
        out[at + count - 1] = out[from + count - 1];
        return count;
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
