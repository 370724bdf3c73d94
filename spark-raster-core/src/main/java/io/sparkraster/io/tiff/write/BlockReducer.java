package io.sparkraster.io.tiff.write;

import io.sparkraster.grid.Window;
import io.sparkraster.io.tiff.write.CogOptions.Overviews;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out an overview's pixels from those of the level below. A pixel is missing only if all that it takes in are.
 *
 * <p>Both levels cover the same ground. Where the size below is odd, a pixel is thus a little less than two of those
 * wide: pixel {@code j} covers part of {@code 2j - 1}, all of {@code 2j}, and part of {@code 2j + 1}.
 */
final class BlockReducer {
    /** The pixels under one, from {@code 2j}, in the order in which they are picked. */
    private static final int[] TAPS = {0, 1, -1};

    private final CogLayout layout;
    private final CellType type;
    private final List<Overviews> methods;

    /** The valid pixels under the one at hand: value, share of its area, and position in the source. */
    private final double[] values = new double[TAPS.length * TAPS.length];

    private final double[] weights = new double[values.length];
    private final int[] positions = new int[values.length];
    private int count;

    /** The rows under the row at hand, in the order of {@link #TAPS}. */
    private final double[][] rows;

    private final double[] batch = new double[PixelBatch.CAPACITY];

    BlockReducer(CogLayout layout) {
        this.layout = layout;
        this.type = layout.type();
        this.methods = layout.bands().stream().map(this::method).toList();
        this.rows = new double[TAPS.length][2 * layout.blockSize() + 1];
    }

    /** AUTO remains for float64, which is also how classes come from tiles: there the values decide. */
    private Overviews method(CogBand band) {
        Overviews asked = layout.options().overviews();
        if (asked != Overviews.AUTO) {
            return asked;
        }
        if (!type.isFloating() || band.metadata().classes()) {
            return Overviews.NEAREST;
        }
        return type == CellType.FLOAT64 ? Overviews.AUTO : Overviews.AVERAGE;
    }

    /** Whether any band takes in all pixels under one. The nearest is always {@code 2j}, if that is valid. */
    boolean weighsPixels() {
        return methods.stream().anyMatch(method -> method != Overviews.NEAREST);
    }

    /** The pixels of a level that lie under this window of the next. */
    Window source(int level, Window target) {
        int width = layout.width(level);
        int height = layout.height(level);
        return Window.between(
                Math.max(0, 2 * target.colOff() - width % 2),
                Math.max(0, 2 * target.rowOff() - height % 2),
                Math.min(width, 2 * (target.colOff() + target.width())),
                Math.min(height, 2 * (target.rowOff() + target.height())));
    }

    /** A window of the next level. Pixels beyond {@code source} take no part. */
    Fragment reduce(Fragment source, Window target) {
        Block block = source.block();
        Window from = source.window();
        byte[] valid = block.valid();
        Block reduced = Block.blank(layout, target.width(), target.height(), valid != null);
        CellBuffer mask = valid == null ? null : CellBuffer.wrap(CellType.UINT8, block.width(), block.height(), valid);
        Axis across =
                new Axis(layout.width(source.level()), from.colOff(), from.width(), target.colOff(), target.width());
        Axis down =
                new Axis(layout.height(source.level()), from.rowOff(), from.height(), target.rowOff(), target.height());
        for (int band = 0; band < block.bands().length; band++) {
            CellBuffer buffer = CellBuffer.wrap(type, block.width(), block.height(), block.bands()[band]);
            Cells cells = new Cells(layout.bands().get(band).encoding(), buffer, mask);
            Overviews method = methods.get(band);
            if (method == Overviews.AUTO) {
                method = isWhole(cells) ? Overviews.NEAREST : Overviews.AVERAGE;
            }
            for (int row = 0; row < target.height(); row++) {
                if (method == Overviews.NEAREST) {
                    pickRow(cells, across, down, row, reduced, band);
                } else {
                    reduceRow(cells, method, across, down, row, reduced, band);
                }
            }
        }
        return new Fragment(source.level() + 1, target, reduced);
    }

    /** Takes the first valid one of the two by two pixels under each. */
    private void pickRow(Cells cells, Axis across, Axis down, int row, Block reduced, int band) {
        byte[] data = cells.buffer().data();
        int firstUnder = down.position(row, 0) * across.sourceLength;
        int below = down.weight(row, 1) > 0 ? across.sourceLength : 0;
        for (int col = 0, at = row * reduced.width(); col < reduced.width(); col++, at++) {
            int first = firstUnder + across.position(col, 0);
            int chosen =
                    cells.isValid(first) ? first : nextValid(cells, first, across.weight(col, 1) > 0 ? 1 : 0, below);
            put(
                    CellBits.read(type, data, chosen < 0 ? first : chosen),
                    reduced.bands()[band],
                    chosen < 0 ? null : reduced.valid(),
                    at);
        }
    }

    /** -1 if there is none. */
    private static int nextValid(Cells cells, int first, int right, int below) {
        if (cells.isValid(first + right)) {
            return first + right;
        }
        if (cells.isValid(first + below)) {
            return first + below;
        }
        return cells.isValid(first + below + right) ? first + below + right : -1;
    }

    private void reduceRow(Cells cells, Overviews method, Axis across, Axis down, int row, Block reduced, int band) {
        for (int tap = 0; tap < TAPS.length; tap++) {
            if (down.weight(row, tap) > 0) {
                gather(cells, down.position(row, tap), rows[tap]);
            }
        }
        CellBuffer buffer = cells.buffer();
        byte[] out = reduced.bands()[band];
        byte[] valid = reduced.valid();
        int firstUnder = down.position(row, 0) * buffer.width();

        boolean averagesFour = method == Overviews.AVERAGE && down.coversTwo(row);
        for (int col = 0, at = row * reduced.width(); col < reduced.width(); col++, at++) {
            int left = across.position(col, 0);
            // Most pixels lie over valid ones alone, and need no search for those.

            if (averagesFour && across.coversTwo(col)) {
                double first = rows[0][left];
                double plain = first
                        + (0.0 + (rows[0][left + 1] - first) + (rows[1][left] - first) + (rows[1][left + 1] - first))
                                / 4;
                if (Double.isFinite(plain) && !Double.isNaN(cells.decode(bitsOf(plain)))) {
                    put(bitsOf(plain), out, valid, at);
                    continue;
                }
            }
            collect(across, col, down, row);
            double mean = method == Overviews.AVERAGE ? mean() : Double.NaN;
            long bits = Double.isNaN(mean) ? 0 : bitsOf(mean);
            // An average that lands on nodata gives way to one of its pixels.
            if (Double.isNaN(mean) || Double.isNaN(cells.decode(bits))) {
                int chosen = count == 0 ? firstUnder + left : positions[method == Overviews.MODE ? commonest() : 0];
                bits = CellBits.read(type, buffer.data(), chosen);
            }
            put(bits, out, count > 0 ? valid : null, at);
        }
    }

    private long bitsOf(double mean) {
        return CellBits.fromDouble(type, type.isFloating() ? mean : Math.floor(mean + 0.5));
    }

    private void put(long bits, byte[] out, byte @Nullable [] valid, int at) {
        CellBits.write(type, out, at, bits);
        if (valid != null) {
            valid[at] = 1;
        }
    }

    /** Finds the valid pixels under one. */
    private void collect(Axis across, int col, Axis down, int row) {
        count = 0;
        for (int y = 0; y < TAPS.length; y++) {
            double height = down.weight(row, y);
            for (int x = 0; height > 0 && x < TAPS.length; x++) {
                double width = across.weight(col, x);
                double value = width > 0 ? rows[y][across.position(col, x)] : Double.NaN;
                if (!Double.isNaN(value)) {
                    values[count] = value;
                    weights[count] = width * height;
                    positions[count++] = down.position(row, y) * across.sourceLength + across.position(col, x);
                }
            }
        }
    }

    /** Taken about the first value, so that the mean of equal values is exactly that value. NaN if there are none. */
    private double mean() {
        double first = Double.isFinite(values[0]) ? values[0] : 0;
        double sum = 0;
        double area = 0;
        for (int i = 0; i < count; i++) {
            sum += weights[i] * (values[i] - first);
            area += weights[i];
        }
        return first + sum / area;
    }

    /** The first of the values that cover the most. */
    private int commonest() {
        int best = 0;
        double bestArea = 0;
        for (int i = 0; i < count; i++) {
            double area = 0;
            for (int other = i; other < count; other++) {
                area += values[other] == values[i] ? weights[other] : 0;
            }
            if (area > bestArea) {
                best = i;
                bestArea = area;
            }
        }
        return best;
    }

    private boolean isWhole(Cells cells) {
        double[] line = rows[0];
        for (int row = 0; row < cells.buffer().height(); row++) {
            gather(cells, row, line);
            for (int col = 0; col < cells.buffer().width(); col++) {
                if (Math.abs(line[col] - Math.rint(line[col])) > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    private void gather(Cells cells, int row, double[] into) {
        int width = cells.buffer().width();
        for (int col = 0; col < width; col += batch.length) {
            int length = Math.min(batch.length, width - col);
            cells.gatherStored(new PixelBatch(row, col, length), batch);
            System.arraycopy(batch, 0, into, col, length);
        }
    }

    /** Along one axis, where the pixels under each target pixel are in the source, and how much of each it covers. */
    private static final class Axis {
        final int sourceLength;
        private final int first;
        private final double[] weights;

        /** {@code size} is that of the source's whole level. */
        Axis(int size, int sourceStart, int sourceLength, int targetStart, int targetLength) {
            this.sourceLength = sourceLength;
            this.first = 2 * targetStart - sourceStart;
            this.weights = new double[TAPS.length * targetLength];
            int halved = (size + 1) / 2;
            for (int i = 0; i < targetLength; i++) {
                double j = size % 2 == 0 ? 0 : targetStart + i;
                double[] covered = {1, size % 2 == 0 ? 1 : 1 - (j + 1) / halved, j / halved};
                for (int tap = 0; tap < TAPS.length; tap++) {
                    boolean isThere = position(i, tap) >= 0 && position(i, tap) < sourceLength;
                    weights[TAPS.length * i + tap] = isThere ? covered[tap] : 0;
                }
            }
        }

        int position(int target, int tap) {
            return first + 2 * target + TAPS[tap];
        }

        /** Whether it covers two whole pixels, and nothing else. */
        boolean coversTwo(int target) {
            return weight(target, 0) == 1 && weight(target, 1) == 1 && weight(target, 2) == 0;
        }

        double weight(int target, int tap) {
            return weights[TAPS.length * target + tap];
        }
    }
}
