package io.sparkraster.io.tiff.write;

import io.sparkraster.io.tiff.write.CogOptions.Overviews;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.PixelBatch;
import java.util.Arrays;

/** Halves a block for the next overview. A pixel is missing only if all those that it stands for are. */
final class BlockReducer {
    private static final int SPAN = PixelBatch.CAPACITY;

    private final CogLayout layout;
    private final CellType type;
    private final Overviews method;

    /** A stretch of two rows, one after the other. */
    private final double[] pair = new double[2 * SPAN];

    private final double[] lower = new double[SPAN];

    BlockReducer(CogLayout layout) {
        this.layout = layout;
        this.type = layout.type();
        Overviews asked = layout.options().overviews();
        this.method = asked != Overviews.AUTO ? asked : type.isFloating() ? Overviews.AVERAGE : Overviews.NEAREST;
    }

    Block halve(Block block) {
        byte[] valid = block.valid();
        Block half = Block.blank(layout, (block.width() + 1) / 2, (block.height() + 1) / 2, valid != null);
        CellBuffer mask = valid == null ? null : CellBuffer.wrap(CellType.UINT8, block.width(), block.height(), valid);
        for (int band = 0; band < block.bands().length; band++) {
            CellBuffer buffer = CellBuffer.wrap(type, block.width(), block.height(), block.bands()[band]);
            Cells cells = new Cells(layout.bands().get(band).encoding(), buffer, mask);
            for (int row = 0; row < block.height(); row += 2) {
                for (int col = 0; col < block.width(); col += SPAN) {
                    halveStretch(cells, col, row, half, half.bands()[band]);
                }
            }
        }
        return half;
    }

    private void halveStretch(Cells cells, int col, int row, Block half, byte[] out) {
        CellBuffer buffer = cells.buffer();
        int length = Math.min(SPAN, buffer.width() - col);
        cells.gatherStored(new PixelBatch(row, col, length), pair);
        if (row + 1 < buffer.height()) {
            cells.gatherStored(new PixelBatch(row + 1, col, length), lower);
            System.arraycopy(lower, 0, pair, SPAN, length);
        } else {
            Arrays.fill(pair, SPAN, SPAN + length, Double.NaN);
        }
        if (length % 2 == 1) {
            pair[length] = Double.NaN;
            pair[SPAN + length] = Double.NaN;
        }
        byte[] valid = half.valid();
        for (int x = 0, at = row / 2 * half.width() + col / 2; x < length; x += 2, at++) {
            long bits = 0;
            boolean isValid = false;
            if (method == Overviews.AVERAGE) {
                double mean = mean(x);
                bits = CellBits.fromDouble(type, type.isFloating() ? mean : Math.floor(mean + 0.5));
                // An average that lands on nodata gives way to one of its pixels.
                isValid = !Double.isNaN(mean) && !Double.isNaN(cells.decode(bits));
            }
            if (!isValid) {
                int chosen = choose(x);
                bits = buffer.bits(col + chosen % SPAN, row + chosen / SPAN);
                isValid = !Double.isNaN(pair[chosen]);
            }
            CellBits.write(type, out, at, bits);
            if (valid != null && isValid) {
                valid[at] = 1;
            }
        }
    }

    private double mean(int x) {
        double sum = pair[x] + pair[x + 1] + pair[SPAN + x] + pair[SPAN + x + 1];
        if (!Double.isNaN(sum)) {
            return sum * 0.25;
        }
        sum = 0;
        int count = 0;
        for (int k = 0; k < 4; k++) {
            double value = pair[corner(x, k)];
            if (!Double.isNaN(value)) {
                sum += value;
                count++;
            }
        }
        return sum / count;
    }

    /** The place of the first valid pixel of the four, or for the mode, of the first among the commonest. */
    private int choose(int x) {
        int best = x;
        int bestCount = 0;
        for (int k = 0; k < 4; k++) {
            double value = pair[corner(x, k)];
            if (method != Overviews.MODE && !Double.isNaN(value)) {
                return corner(x, k);
            }
            int count = 0;
            for (int other = k; other < 4; other++) {
                count += pair[corner(x, other)] == value ? 1 : 0;
            }
            if (count > bestCount) {
                best = corner(x, k);
                bestCount = count;
            }
        }
        return best;
    }

    private static int corner(int x, int k) {
        return x + (k & 1) + (k >> 1) * SPAN;
    }
}
