package io.sparkraster.io.tiff;

import static io.sparkraster.tile.CellBits.INTS;
import static io.sparkraster.tile.CellBits.LONGS;
import static io.sparkraster.tile.CellBits.SHORTS;

/** Picks one band out of a row whose pixels hold all their samples side by side. RGB and RGBA go a word at a time. */
final class Interleaving {
    /** A word that is loaded for the last cells of a step reaches into the next pixel. */
    private static final int PIXELS_OF_SLACK = 1;

    private Interleaving() {}

    /** {@code from} is the first pixel's sample. */
    static void pick(byte[] row, int from, int samples, int sampleBytes, byte[] plane, int to, int pixels) {
        int step = samples * sampleBytes;
        switch (sampleBytes) {
            case 1 -> {
                int done = samples == 3
                        ? pickThirdBytes(row, from, plane, to, pixels)
                        : samples == 4 ? pickFourthBytes(row, from, plane, to, pixels) : 0;
                for (int i = done; i < pixels; i++) {
                    plane[to + i] = row[from + i * step];
                }
            }
            case 2 -> {
                int done = samples == 3 ? pickThirdShorts(row, from, plane, to, pixels) : 0;
                for (int i = done; i < pixels; i++) {
                    SHORTS.set(plane, to + 2 * i, (short) SHORTS.get(row, from + i * step));
                }
            }
            case 4 -> {
                for (int i = 0; i < pixels; i++) {
                    INTS.set(plane, to + 4 * i, (int) INTS.get(row, from + i * step));
                }
            }
            default -> {
                for (int i = 0; i < pixels; i++) {
                    LONGS.set(plane, to + 8 * i, (long) LONGS.get(row, from + i * step));
                }
            }
        }
    }

    /** Like the next two, returns how many pixels it did. */
    private static int pickThirdBytes(byte[] row, int from, byte[] plane, int to, int pixels) {
        int steps = Math.max(0, pixels - PIXELS_OF_SLACK) / 8;
        // In three words, one band's bytes all stand at different places, so they fit in one without being moved.
        for (int at = from, end = from + 24 * steps, out = to; at < end; at += 24, out += 8) {
            long first = (long) LONGS.get(row, at) & 0x00FF0000FF0000FFL;
            long second = (long) LONGS.get(row, at + 8) & 0xFF0000FF0000FF00L;
            LONGS.set(plane, out, first | second | ((long) LONGS.get(row, at + 16) & 0x0000FF0000FF0000L));
        }
        sortThirdBytes(plane, to, steps);
        return 8 * steps;
    }

    private static int pickFourthBytes(byte[] row, int from, byte[] plane, int to, int pixels) {
        int steps = Math.max(0, pixels - PIXELS_OF_SLACK) / 8;
        for (int at = from, end = from + 32 * steps, out = to; at < end; at += 32, out += 8) {
            long low = fourthBytes(row, at) | fourthBytes(row, at + 8) << 16;
            long high = fourthBytes(row, at + 16) | fourthBytes(row, at + 24) << 16;
            LONGS.set(plane, out, low | high << 32);
        }
        return 8 * steps;
    }

    private static int pickThirdShorts(byte[] row, int from, byte[] plane, int to, int pixels) {
        int steps = pixels / 4;
        for (int at = from, end = from + 24 * steps, out = to; at < end; at += 24, out += 8) {
            LONGS.set(plane, out, (thirdShorts(row, at) & 0xFFFFFFFFL) | (long) thirdShorts(row, at + 12) << 32);
        }
        return 4 * steps;
    }

    /** Each word holds pixels in the order 0 3 6 1 4 7 2 5, which three swaps put right. The JIT vectorises this. */
    private static void sortThirdBytes(byte[] plane, int to, int words) {
        for (int i = 0; i < words; i++) {
            long word = (long) LONGS.get(plane, to + 8 * i);
            long near = (word ^ (word >>> 16)) & 0x0000FF000000FF00L;
            long far = (word ^ (word >>> 32)) & 0x0000000000FF0000L;
            LONGS.set(plane, to + 8 * i, word ^ near ^ (near << 16) ^ far ^ (far << 32));
        }
    }

    /** The first and the last short of a word. */
    private static int thirdShorts(byte[] row, int at) {
        return Integer.rotateLeft((int) Long.rotateLeft((long) LONGS.get(row, at), 16), 16);
    }

    /** Bytes 0 and 4 of a word. */
    private static long fourthBytes(byte[] row, int at) {
        return (((long) LONGS.get(row, at) & 0x000000FF000000FFL) * 0x0001000001000000L) >>> 48;
    }
}
