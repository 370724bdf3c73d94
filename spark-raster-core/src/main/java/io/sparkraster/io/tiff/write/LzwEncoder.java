package io.sparkraster.io.tiff.write;

import java.util.Arrays;

/** LZW as TIFF 6.0, section 13, has it: codes of 9 to 12 bits, highest bit first, that widen one code early. */
final class LzwEncoder {
    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int FIRST_FREE = 258;
    private static final int FULL = 4094;
    private static final int SLOT_BITS = 14;

    /** An open hash table. An entry is a string's prefix code (12 bits), last byte (8) and own code (12); 0 is free. */
    private final int[] table = new int[1 << SLOT_BITS];

    private final byte[] out;
    private int size;
    private int pending;
    private int pendingBits;
    private int width = 9;
    private int nextCode = FIRST_FREE;

    private LzwEncoder(byte[] out) {
        this.out = out;
    }

    /** Compresses at least one byte, and returns how much of {@code out} it filled. */
    static int encode(byte[] in, int length, byte[] out) {
        return new LzwEncoder(out).run(in, length);
    }

    private int run(byte[] in, int length) {
        emit(CLEAR);
        int prefix = in[0] & 0xFF;
        for (int i = 1; i < length; i++) {
            int string = prefix << 8 | (in[i] & 0xFF);
            int slot = (string * 0x9E3779B1) >>> (32 - SLOT_BITS);
            while (table[slot] != 0 && table[slot] >>> 12 != string) {
                slot = (slot + 1) & (table.length - 1);
            }
            if (table[slot] != 0) {
                prefix = table[slot] & 0xFFF;
            } else {
                emit(prefix);
                table[slot] = string << 12 | nextCode;
                takeCode();
                prefix = in[i] & 0xFF;
            }
        }
        emit(prefix);
        takeCode();
        emit(END);
        if (pendingBits > 0) {
            out[size++] = (byte) (pending << (8 - pendingBits));
        }
        return size;
    }

    private void takeCode() {
        nextCode++;
        if (nextCode == FULL) {
            emit(CLEAR);
            Arrays.fill(table, 0);
            nextCode = FIRST_FREE;
            width = 9;
        } else if (nextCode == 1 << width) {
            width++;
        }
    }

    private void emit(int code) {
        pending = pending << width | code;
        pendingBits += width;
        while (pendingBits >= 8) {
            pendingBits -= 8;
            out[size++] = (byte) (pending >> pendingBits);
        }
    }
}
