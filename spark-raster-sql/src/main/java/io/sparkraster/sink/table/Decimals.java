package io.sparkraster.sink.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.charset.StandardCharsets;

/** Writes numbers as ASCII. Each method takes the place to write at, and returns the place after the number. */
final class Decimals {
    static final int MOST_BYTES = 32;

    private Decimals() {}

    static int write(long value, byte[] into, int at) {
        return NumberOutput.outputLong(value, into, at);
    }

    static int write(double value, byte[] into, int at) {
        byte[] text = NumberOutput.toString(value, true).getBytes(StandardCharsets.ISO_8859_1);
        System.arraycopy(text, 0, into, at, text.length);
        return at + text.length;
    }
}
