package io.sparkraster.io.tiff;

import static io.sparkraster.tile.CellBits.LONGS;
import static io.sparkraster.tile.CellBits.SHORTS;

/**
 * Running sums of 16-bit cells, as most satellite bands need. The JIT cannot vectorise a running sum, so it is split
 * into two loops that it can, around a small one with a step for every four cells. For one thread.
 */
final class ShortSums {
    /** Odd and even cells are summed apart, in lanes of twice their width, where a sum cannot spill over. */
    private static final long EVEN = 0x0000FFFF0000FFFFL;

    private static final int MOST_WORDS = 1024;

    private final long[] words = new long[MOST_WORDS];
    private final long[] carries = new long[MOST_WORDS];

    /** Replaces each little-endian cell from {@code start} to {@code end} by the sum of those up to it. */
    void apply(byte[] data, int start, int end) {
        int sum = 0;
        int at = start;
        while (end - at >= Long.BYTES) {
            int count = Math.min(MOST_WORDS, (end - at) / Long.BYTES);
            sumWithinWords(data, at, words, count);
            sum = findCarries(words, sum, carries, count);
            addCarries(words, carries, data, at, count);
            at += count * Long.BYTES;
        }
        for (; at < end; at += 2) {
            sum += (short) SHORTS.get(data, at);
            SHORTS.set(data, at, (short) sum);
        }
    }

    private static void sumWithinWords(byte[] data, int at, long[] words, int count) {
        for (int i = 0; i < count; i++) {
            long word = (long) LONGS.get(data, at + Long.BYTES * i);
            long odd = (word >>> 16) & EVEN;
            long pairs = (word & EVEN) + odd;
            long sums = pairs + (pairs << 32);
            words[i] = ((sums - odd) & EVEN) | (sums & EVEN) << 16;
        }
    }

    private static int findCarries(long[] words, int first, long[] carries, int count) {
        long sum = first;
        for (int i = 0; i < count; i++) {
            carries[i] = sum;
            sum += words[i] >>> 48;
        }
        return (int) sum;
    }

    private static void addCarries(long[] words, long[] carries, byte[] data, int at, int count) {
        for (int i = 0; i < count; i++) {
            long carry = carries[i] & 0xFFFF;
            carry |= carry << 32;
            long even = ((words[i] & EVEN) + carry) & EVEN;
            long odd = ((words[i] & ~EVEN) + (carry << 16)) & ~EVEN;
            LONGS.set(data, at + Long.BYTES * i, even | odd);
        }
    }
}
