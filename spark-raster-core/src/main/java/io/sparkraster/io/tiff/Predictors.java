package io.sparkraster.io.tiff;

import static io.sparkraster.tile.CellBits.INTS;
import static io.sparkraster.tile.CellBits.LONGS;

/** Undoes TIFF's predictors in place, one row at a time. For one thread. */
final class Predictors {
    private static final long LOW_BYTES = 0x00FF00FF00FF00FFL;
    private static final long EACH_SHORT = 0x0001000100010001L;

    private final ShortSums shortSums = new ShortSums();

    /** Turns differences between little-endian cells of one band into values (TIFF 6.0, section 14). */
    void undoHorizontal(byte[] data, int start, int cells, int cellBytes) {
        int end = start + cells * cellBytes;
        switch (cellBytes) {
            case 1 -> sumBytes(data, start, end);
            case 2 -> shortSums.apply(data, start, end);
            case 4 -> sumInts(data, start, end);
            default -> sumLongs(data, start, end);
        }
    }

    /**
     * Eight cells a step. Odd and even cells go into lanes of twice their width, where sums cannot spill over; one
     * multiplication then gives the running sums of all pairs. Only the carry links a step to the one before.
     */
    private static void sumBytes(byte[] data, int start, int end) {
        long carry = 0;
        int at = start;
        for (; at < end - 7; at += 8) {
            long word = (long) LONGS.get(data, at);
            long odd = (word >>> 8) & LOW_BYTES;
            long pairs = ((word & LOW_BYTES) + odd) * EACH_SHORT;
            long sums = pairs + carry;
            LONGS.set(data, at, ((sums - odd) & LOW_BYTES) | (sums & LOW_BYTES) << 8);
            carry = (carry + (pairs >>> 48) * EACH_SHORT) & LOW_BYTES;
        }
        for (int sum = (int) carry; at < end; at++) {
            sum += data[at];
            data[at] = (byte) sum;
        }
    }

    private static void sumInts(byte[] data, int start, int end) {
        int sum = 0;
        for (int at = start; at < end; at += 4) {
            sum += (int) INTS.get(data, at);
            INTS.set(data, at, sum);
        }
    }

    private static void sumLongs(byte[] data, int start, int end) {
        long sum = 0;
        for (int at = start; at < end; at += 8) {
            sum += (long) LONGS.get(data, at);
            LONGS.set(data, at, sum);
        }
    }

    /**
     * TIFF Technical Note 3: the row holds the highest byte of every sample, then the next, and so on, all as
     * differences. Leaves little-endian samples. {@code scratch} has the row's length.
     */
    static void undoFloatingPoint(byte[] data, int start, int samplesPerPixel, int sampleBytes, byte[] scratch) {
        System.arraycopy(data, start, scratch, 0, scratch.length);
        if (samplesPerPixel == 1) {
            sumBytes(scratch, 0, scratch.length);
        } else {
            for (int i = samplesPerPixel; i < scratch.length; i++) {
                scratch[i] = (byte) (scratch[i] + scratch[i - samplesPerPixel]);
            }
        }
        int count = scratch.length / sampleBytes;
        if (sampleBytes == 4) {
            for (int i = 0; i < count; i++) {
                int high = scratch[i] << 24 | (scratch[count + i] & 0xFF) << 16;
                int low = (scratch[2 * count + i] & 0xFF) << 8 | (scratch[3 * count + i] & 0xFF);
                INTS.set(data, start + 4 * i, high | low);
            }
            return;
        }
        for (int rank = 0; rank < sampleBytes; rank++) {
            for (int i = 0, to = start + sampleBytes - 1 - rank; i < count; i++, to += sampleBytes) {
                data[to] = scratch[rank * count + i];
            }
        }
    }
}
