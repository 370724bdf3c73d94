package io.sparkraster.io.tiff;

import static io.sparkraster.tile.CellBits.INTS;
import static io.sparkraster.tile.CellBits.LONGS;
import static io.sparkraster.tile.CellBits.SHORTS;

/** Picks one band out of a row whose pixels hold all their samples side by side. RGB and RGBA go a word at a time. */
final class Interleaving {
    /** A word that is loaded for the last cells of a step reaches into the next two pixels. */
    private static final int PIXELS_OF_SLACK = 2;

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
        for (int i = 0; i < steps; i++) {
            int at = from + 24 * i;
            LONGS.set(
                    plane,
                    to + 8 * i,
                    thirdBytes(row, at) | thirdBytes(row, at + 9) << 24 | thirdBytes(row, at + 18) << 48);
        }
        return 8 * steps;
    }

    private static int pickFourthBytes(byte[] row, int from, byte[] plane, int to, int pixels) {
        int steps = Math.max(0, pixels - PIXELS_OF_SLACK) / 8;
        for (int i = 0; i < steps; i++) {
            int at = from + 32 * i;
            long low = fourthBytes(row, at) | fourthBytes(row, at + 8) << 16;
            long high = fourthBytes(row, at + 16) | fourthBytes(row, at + 24) << 16;
            LONGS.set(plane, to + 8 * i, low | high << 32);
        }
        return 8 * steps;
    }

    private static int pickThirdShorts(byte[] row, int from, byte[] plane, int to, int pixels) {
        int steps = pixels / 4;
        for (int i = 0; i < steps; i++) {
            int at = from + 24 * i;
            LONGS.set(plane, to + 8 * i, thirdShorts(row, at) | thirdShorts(row, at + 12) << 32);
        }
        return 4 * steps;
    }

    /** Bytes 0, 3 and 6 of a word. The product shifts them by 5, 3 and 1 bytes, to the top, and nothing collides. */
    private static long thirdBytes(byte[] row, int at) {
        return (((long) LONGS.get(row, at) & 0x00FF0000FF0000FFL) * 0x0000010001000100L) >>> 40;
    }

    /** Bytes 0 and 4 of a word. */
    private static long fourthBytes(byte[] row, int at) {
        return (((long) LONGS.get(row, at) & 0x000000FF000000FFL) * 0x0001000001000000L) >>> 48;
    }

    /** The first and the last short of a word. */
    private static long thirdShorts(byte[] row, int at) {
        long word = (long) LONGS.get(row, at);
        return (word & 0xFFFFL) | (word >>> 48) << 16;
    }
}
