package io.sparkraster.sink.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/** UTF-8 text that is built in a reused array. For one thread. */
final class TextBuffer {
    private static final int FLUSH_BYTES = 1 << 17;

    private byte[] bytes = new byte[256];
    private int size;

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    TextBuffer ascii(char character) {
        reserve(1);
        bytes[size++] = (byte) character;
        return this;
    }

    TextBuffer text(String text) {
        return bytes(text.getBytes(StandardCharsets.UTF_8));
    }

    TextBuffer bytes(byte[] more) {
        reserve(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
        return this;
    }

    TextBuffer text(UTF8String text) {
        reserve(text.numBytes());
        text.writeToMemory(bytes, Platform.BYTE_ARRAY_OFFSET + (long) size);
        size += text.numBytes();
        return this;
    }

    TextBuffer whole(long value) {
        reserve(Decimals.MOST_BYTES);
        size = Decimals.write(value, bytes, size);
        return this;
    }

    /** The shortest digits that read back as {@code value}. */
    TextBuffer number(double value) {
        reserve(Decimals.MOST_BYTES);
        size = Decimals.write(value, bytes, size);
        return this;
    }

    byte at(int index) {
        return bytes[index];
    }

    /** Whether a byte from {@code start} on is in a set made by {@link #setOf}. */
    boolean hasAny(int start, byte[] set) {
        int found = 0;
        for (int i = start; i < size; i++) {
            found |= set[bytes[i] & 0xff];
        }
        return found != 0;
    }

    static byte[] setOf(IntPredicate isMember) {
        byte[] set = new byte[256];
        IntStream.range(0, set.length).filter(isMember).forEach(i -> set[i] = 1);
        return set;
    }

    /** Takes back the text from {@code start} on. */
    String cut(int start) {
        String text = new String(bytes, start, size - start, StandardCharsets.UTF_8);
        size = start;
        return text;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    void flushIfFull(OutputStream out) throws IOException {
        if (size >= FLUSH_BYTES) {
            flush(out);
        }
    }

    void flush(OutputStream out) throws IOException {
        out.write(bytes, 0, size);
        size = 0;
    }

    @Override
    public String toString() {
        return new String(bytes, 0, size, StandardCharsets.UTF_8);
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, more)));
        }
    }
}
