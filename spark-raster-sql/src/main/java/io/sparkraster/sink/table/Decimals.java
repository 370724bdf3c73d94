package io.sparkraster.sink.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.LongStream;

/**
 * Writes numbers as ASCII. Each method takes the place to write at, and returns the place after the number; it may spoil
 * the bytes up to {@link #MOST_BYTES} from the start.
 *
 * <p>A double gets the fewest digits that read back as it, chosen as in Giulietti's Schubfach. From 10<sup>-5</sup> to
 * 10<sup>16</sup>, where it has no exponent, the powers of five fit in a long, so that one exact product decides.
 */
final class Decimals {
    static final int MOST_BYTES = 48;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long[] FIVES =
            LongStream.iterate(1, power -> 5 * power).limit(23).toArray();
    private static final long ZEROS = 0x3030303030303030L;
    private static final long E8 = 100_000_000L;
    private static final long E16 = E8 * E8;

    private Decimals() {}

    static int write(long value, byte[] into, int at) {
        if (value <= 0 || value >= E8) {
            return NumberOutput.outputLong(value, into, at);
        }
        long digits = eightDigits(value);
        int leadingZeros = Long.numberOfTrailingZeros(digits) >>> 3;
        WORD.set(into, at, (digits | ZEROS) >>> (8 * leadingZeros));
        return at + 8 - leadingZeros;
    }

    static int write(double value, byte[] into, int start) {
        double size = Math.abs(value);
        if (!(size < 1e16) || (size < 1e-5 && size != 0)) {
            byte[] text = NumberOutput.toString(value, true).getBytes(StandardCharsets.ISO_8859_1);
            System.arraycopy(text, 0, into, start, text.length);
            return start + text.length;
        }
        long bits = Double.doubleToRawLongBits(value);
        long whole = (long) size;
        into[start] = '-';
        int at = start + (int) (bits >>> 63);
        if (whole < 10) {
            into[at++] = (byte) ('0' + whole);
        } else {
            at = write(whole, into, at);
        }
        into[at++] = '.';
        if ((double) whole == size) {
            into[at] = '0';
            return at + 1;
        }
        // The size is significand / 2^twos. With this many decimals, neighbouring doubles lie 1 to 10 apart.
        int twos = 1075 - (int) (bits >>> 52 & 0x7ff);
        int decimals = ((twos * 78_913) >> 18) + 1;
        long scaled = shortest((bits & (1L << 52) - 1) | 1L << 52, FIVES[decimals], twos - decimals);
        return fraction(scaled - whole * (FIVES[decimals] << decimals), decimals, into, at);
    }

    /** The multiple of ten within half a step of {@code significand * step / 2^shift}, else the nearest whole number. */
    private static long shortest(long significand, long step, int shift) {
        long low = significand * step;
        long floor = Math.multiplyHigh(significand, step) << 1 << (63 - shift) | low >>> shift;
        long rest = low & (1L << shift) - 1;
        long lastDigit = floor % 10;
        long down = lastDigit << shift | rest;
        // The step is odd, so nothing lies exactly half of it away.
        if (down <= step >>> 1) {
            return floor - lastDigit;
        }
        if ((10L << shift) - down <= step >>> 1) {
            return floor - lastDigit + 10;
        }
        return floor + (2 * rest + (floor & 1) > 1L << shift ? 1 : 0);
    }

    /** Writes {@code digits}, which is not zero, padded to {@code count} places and without its trailing zeros. */
    private static int fraction(long digits, int count, byte[] into, int start) {
        int at = start;
        long sixteen;
        if (count > 16) {
            WORD.set(into, at, ZEROS);
            at += count - 16;
            into[at - 1] = (byte) ('0' + digits / E16);
            sixteen = digits % E16;
        } else {
            sixteen = digits * (FIVES[16 - count] << (16 - count));
        }
        long first = eightDigits(sixteen / E8);
        long second = eightDigits(sixteen % E8);
        WORD.set(into, at, first | ZEROS);
        WORD.set(into, at + 8, second | ZEROS);
        return second != 0
                ? at + 16 - (Long.numberOfLeadingZeros(second) >>> 3)
                : at + 8 - (Long.numberOfLeadingZeros(first) >>> 3);
    }

    /** One digit in each byte, the first lowest. It divides halves, then quarters, side by side in one word. */
    private static long eightDigits(long value) {
        long halves = value / 10_000 | value % 10_000 << 32;
        long hundreds = ((halves * 10_486) >>> 20) & 0x0000007f0000007fL;
        long quarters = hundreds | (halves - 100 * hundreds) << 16;
        long tens = ((quarters * 103) >>> 10) & 0x000f000f000f000fL;
        return tens | (quarters - 10 * tens) << 8;
    }
}
