package io.sparkraster.scene;

import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** For each column, or each row, of a window: the one of a source buffer that it takes its cells from. */
final class AxisMap {
    private final int[] sources;
    /** The map rises or falls throughout, so the entries that lie within the source are one run. */
    private final int first;

    private final int end;
    /** Where the entries start to come in pairs, as for 20 m under 10 m; -1 if they do not. */
    private final int pairsFrom;

    AxisMap(int size, IntUnaryOperator source, int sourceSize) {
        sources = new int[size];
        Arrays.setAll(sources, source);
        int from = 0;
        while (from < size && (sources[from] < 0 || sources[from] >= sourceSize)) {
            from++;
        }
        int to = from;
        while (to < size && sources[to] >= 0 && sources[to] < sourceSize) {
            to++;
        }
        first = from;
        end = to;
        pairsFrom = isPairedFrom(first) ? first : isPairedFrom(first + 1) ? first + 1 : -1;
    }

    private boolean isPairedFrom(int start) {
        for (int i = start; i < end; i++) {
            if (sources[i] != sources[start] + (i - start) / 2) {
                return false;
            }
        }
        return start < end;
    }

    boolean isComplete() {
        return first == 0 && end == sources.length;
    }

    boolean isIdentity() {
        for (int i = 0; i < sources.length; i++) {
            if (sources[i] != i) {
                return false;
            }
        }
        return isComplete();
    }

    /** Fills {@code to} through both maps, with zeros beyond the source. */
    static void copy(CellBuffer from, AxisMap cols, AxisMap rows, CellBuffer to) {
        int width = cols.sources.length;
        int rowBytes = width * from.type().bytes();
        byte[] data = to.reset(from.type(), width, rows.sources.length);
        if (!cols.isComplete() || !rows.isComplete()) {
            Arrays.fill(data, 0, rowBytes * rows.sources.length, (byte) 0);
        }
        for (int row = rows.first; row < rows.end; row++) {
            if (row > rows.first && rows.sources[row] == rows.sources[row - 1]) {
                System.arraycopy(data, (row - 1) * rowBytes, data, row * rowBytes, rowBytes);
            } else {
                cols.copyRow(from, rows.sources[row] * from.stride(), data, row * width);
            }
        }
    }

    /** Makes {@code mask} say which pixels lie within the source. */
    static void markInside(AxisMap cols, AxisMap rows, CellBuffer mask) {
        int width = cols.sources.length;
        byte[] valid = mask.reset(CellType.UINT8, width, rows.sources.length);
        Arrays.fill(valid, 0, width * rows.sources.length, (byte) 0);
        for (int row = rows.first; row < rows.end; row++) {
            Arrays.fill(valid, row * width + cols.first, row * width + cols.end, (byte) -1);
        }
    }

    private void copyRow(CellBuffer from, int fromCell, byte[] to, int toCell) {
        byte[] data = from.data();
        switch (from.type().bytes()) {
            case 1 -> copyBytes(data, fromCell, to, toCell);
            case 2 -> {
                for (int i = first; i < end; i++) {
                    CellBits.SHORTS.set(
                            to, 2 * (toCell + i), (short) CellBits.SHORTS.get(data, 2 * (fromCell + sources[i])));
                }
            }
            case 4 -> {
                for (int i = first; i < end; i++) {
                    CellBits.INTS.set(to, 4 * (toCell + i), (int) CellBits.INTS.get(data, 4 * (fromCell + sources[i])));
                }
            }
            default -> {
                for (int i = first; i < end; i++) {
                    CellBits.LONGS.set(
                            to, 8 * (toCell + i), (long) CellBits.LONGS.get(data, 8 * (fromCell + sources[i])));
                }
            }
        }
    }

    private void copyBytes(byte[] from, int fromCell, byte[] to, int toCell) {
        int i = first;
        if (pairsFrom >= 0) {
            to[toCell + first] = from[fromCell + sources[first]];
            int quads = (end - pairsFrom) / 8;
            doubleBytes(from, fromCell + sources[pairsFrom], to, toCell + pairsFrom, quads);
            i = pairsFrom + 8 * quads;
        }
        for (; i < end; i++) {
            to[toCell + i] = from[fromCell + sources[i]];
        }
    }

    /** Turns each four bytes abcd into aabbccdd. */
    private static void doubleBytes(byte[] from, int fromAt, byte[] to, int toAt, int quads) {
        for (int quad = 0; quad < quads; quad++) {
            long spread = (int) CellBits.INTS.get(from, fromAt + 4 * quad) & 0xFFFFFFFFL;
            spread = (spread | (spread << 16)) & 0x0000FFFF0000FFFFL;
            spread = (spread | (spread << 8)) & 0x00FF00FF00FF00FFL;
            CellBits.LONGS.set(to, toAt + 8 * quad, spread | (spread << 8));
        }
    }
}
