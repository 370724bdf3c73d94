package io.sparkraster.tile;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes little-endian cells in byte arrays. "Bits" are a cell's bytes as a long, padded with zeros. */
public final class CellBits {
    public static final VarHandle SHORTS = view(short[].class);
    public static final VarHandle INTS = view(int[].class);
    public static final VarHandle LONGS = view(long[].class);

    private static final VarHandle CHARS = view(char[].class);

    private CellBits() {}

    private static VarHandle view(Class<?> arrayType) {
        return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
    }

    public static long read(CellType type, byte[] data, int cell) {
        return switch (type.bytes()) {
            case 1 -> data[cell] & 0xFFL;
            case 2 -> unsignedShort(data, cell * 2);
            case 4 -> (int) INTS.get(data, cell * 4) & 0xFFFFFFFFL;
            default -> (long) LONGS.get(data, cell * 8);
        };
    }

    /** The two bytes from this one on. */
    static int unsignedShort(byte[] data, int at) {
        return (char) CHARS.get(data, at);
    }

    public static void write(CellType type, byte[] data, int cell, long bits) {
        switch (type.bytes()) {
            case 1 -> data[cell] = (byte) bits;
            case 2 -> SHORTS.set(data, cell * 2, (short) bits);
            case 4 -> INTS.set(data, cell * 4, (int) bits);
            default -> LONGS.set(data, cell * 8, bits);
        }
    }

    /** Writes the same bits to the cells from {@code from} up to, but without, {@code to}. */
    public static void fill(CellType type, byte[] data, int from, int to, long bits) {
        int bytes = type.bytes();
        long word = repeated(type, bits);
        int at = from * bytes;
        for (; at <= to * bytes - Long.BYTES; at += Long.BYTES) {
            LONGS.set(data, at, word);
        }
        for (; at < to * bytes; at++, word >>>= Byte.SIZE) {
            data[at] = (byte) word;
        }
    }

    /** Eight bytes of cells that all have these bits. */
    public static long repeated(CellType type, long bits) {
        long word = truncate(type, bits);
        for (int filled = Byte.SIZE * type.bytes(); filled < Long.SIZE; filled *= 2) {
            word |= word << filled;
        }
        return word;
    }

    public static double toDouble(CellType type, long bits) {
        return switch (type) {
            case UINT8, UINT16, UINT32, INT64 -> (double) bits;
            case INT8 -> (byte) bits;
            case INT16 -> (short) bits;
            case INT32 -> (int) bits;
            // Halving keeps the lowest bit, so that the result is rounded only once.
            case UINT64 -> bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
            case FLOAT32 -> Float.intBitsToFloat((int) bits);
            case FLOAT64 -> Double.longBitsToDouble(bits);
        };
    }

    /** The bits of a value. For an integer type, it must be a whole number in the type's range. */
    public static long fromDouble(CellType type, double value) {
        return switch (type) {
            case FLOAT32 -> Float.floatToRawIntBits((float) value) & 0xFFFFFFFFL;
            case FLOAT64 -> Double.doubleToRawLongBits(value);
            case UINT64 -> value < 0x1p63 ? (long) value : (long) (value - 0x1p63) | Long.MIN_VALUE;
            default -> truncate(type, (long) value);
        };
    }

    static long truncate(CellType type, long value) {
        return value & (-1L >>> (64 - 8 * type.bytes()));
    }
}
