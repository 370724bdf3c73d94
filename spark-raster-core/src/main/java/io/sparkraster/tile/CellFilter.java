package io.sparkraster.tile;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Cuts a batch down to the pixels whose one- or two-byte cells pass a test, as clear pixels do in a cloud mask. It is
 * fast where cells of one verdict come in stretches. For one thread.
 */
public final class CellFilter {
    private static final byte KEPT = 1;
    private static final byte DROPPED = 2;
    private static final int STEP_BYTES = 16;
    private static final PixelBatch NOTHING = new PixelBatch();

    private final int cellBytes;
    private final byte[] verdictOfCell;
    /** For any two bytes, the verdicts of the cells in them, or-ed. */
    private final byte[] verdictsOfPair;

    private final int[] keptRuns = new int[3 * PixelBatch.CAPACITY];
    private long cuts;

    /** {@code passes} is given the {@link CellBits bits} of each possible cell. */
    public CellFilter(CellType type, IntPredicate passes) {
        cellBytes = type.bytes();
        verdictOfCell = new byte[1 << (8 * cellBytes)];
        for (int bits = 0; bits < verdictOfCell.length; bits++) {
            verdictOfCell[bits] = passes.test(bits) ? KEPT : DROPPED;
        }
        verdictsOfPair = cellBytes == 2 ? verdictOfCell : inPairs(verdictOfCell);
    }

    private static byte[] inPairs(byte[] ofByte) {
        byte[] ofPair = new byte[1 << 16];
        for (int pair = 0; pair < ofPair.length; pair++) {
            ofPair[pair] = (byte) (ofByte[pair & 0xFF] | ofByte[pair >> 8]);
        }
        return ofPair;
    }

    /** How often the verdict has changed within a batch so far: the measure of the work done. */
    public long cuts() {
        return cuts;
    }

    /** The pixels that pass, in their order. */
    public PixelBatch narrow(CellBuffer source, PixelBatch batch) {
        byte[] cells = Gatherer.ofThread().sideBySide(source, batch);
        int size = batch.size();
        int verdict = verdict(cells, 0);
        int end = endOfStretch(cells, 0, size, verdict);
        if (end == size) {
            return verdict == KEPT ? batch : NOTHING;
        }
        int used = 0;
        for (int run = 0, runStart = 0; run < batch.runCount(); runStart += batch.length(run++)) {
            int runEnd = runStart + batch.length(run);
            for (int at = runStart; at < runEnd; at = Math.min(end, runEnd)) {
                if (at == end) {
                    verdict ^= KEPT | DROPPED;
                    end = endOfStretch(cells, at, size, verdict);
                    cuts++;
                }
                if (verdict == KEPT) {
                    keptRuns[used++] = batch.row(run);
                    keptRuns[used++] = batch.col(run) + at - runStart;
                    keptRuns[used++] = Math.min(end, runEnd) - at;
                }
            }
        }
        return new PixelBatch(Arrays.copyOf(keptRuns, used));
    }

    private int endOfStretch(byte[] cells, int from, int size, int verdict) {
        int at = skipSteps(cells, from * cellBytes, size * cellBytes, verdict) / cellBytes;
        while (at < size && verdict(cells, at) == verdict) {
            at++;
        }
        return at;
    }

    /** In bytes. One branch serves a whole step, however often the cells' classes change within it. */
    private int skipSteps(byte[] cells, int from, int end, int verdict) {
        int at = from;
        for (; at < end - (STEP_BYTES - 1); at += STEP_BYTES) {
            if ((verdictsOfWord(cells, at) | verdictsOfWord(cells, at + Long.BYTES)) != verdict) {
                break;
            }
        }
        return at;
    }

    private int verdictsOfWord(byte[] cells, int at) {
        return verdictsOfPair[CellBits.unsignedShort(cells, at)]
                | verdictsOfPair[CellBits.unsignedShort(cells, at + 2)]
                | verdictsOfPair[CellBits.unsignedShort(cells, at + 4)]
                | verdictsOfPair[CellBits.unsignedShort(cells, at + 6)];
    }

    private int verdict(byte[] cells, int cell) {
        return verdictOfCell[cellBytes == 1 ? cells[cell] & 0xFF : CellBits.unsignedShort(cells, 2 * cell)];
    }
}
