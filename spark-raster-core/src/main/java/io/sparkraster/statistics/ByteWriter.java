package io.sparkraster.statistics;

import io.sparkraster.tile.CellBits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A growing little-endian buffer, in which accumulators travel between tasks. */
public final class ByteWriter {
    private byte[] data;
    private int size;

    public ByteWriter() {
        this(128);
    }

    public ByteWriter(int capacity) {
        data = new byte[capacity];
    }

    public static ByteBuffer reader(byte[] written) {
        return ByteBuffer.wrap(written).order(ByteOrder.LITTLE_ENDIAN);
    }

    public void putInt(int value) {
        reserve(Integer.BYTES);
        CellBits.INTS.set(data, size, value);
        size += Integer.BYTES;
    }

    public void putLong(long value) {
        reserve(Long.BYTES);
        CellBits.LONGS.set(data, size, value);
        size += Long.BYTES;
    }

    public void putDouble(double value) {
        putLong(Double.doubleToRawLongBits(value));
    }

    /** Writes an array or null, for {@link #array} to read back. */
    public void putArray(byte @Nullable [] value) {
        putInt(value == null ? -1 : value.length);
        if (value != null) {
            putBytes(value, 0, value.length);
        }
    }

    public void putBytes(byte[] source, int offset, int length) {
        reserve(length);
        System.arraycopy(source, offset, data, size, length);
        size += length;
    }

    public static byte @Nullable [] array(ByteBuffer in) {
        int length = in.getInt();
        if (length < 0) {
            return null;
        }
        byte[] value = new byte[length];
        in.get(value);
        return value;
    }

    public int size() {
        return size;
    }

    /** What was written so far. Later writes leave it as it is. */
    public byte[] toArray() {
        return size == data.length ? data : Arrays.copyOf(data, size);
    }

    private void reserve(int more) {
        if (more > data.length - size) {
            data = Arrays.copyOf(data, Math.max(Math.addExact(size, more), 2 * data.length));
        }
    }
}
