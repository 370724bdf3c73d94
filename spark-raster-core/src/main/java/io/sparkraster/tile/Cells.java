package io.sparkraster.tile;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One band of one window as numbers, with NaN for what is missing: a cell that is NaN or nodata, or whose mask is 0.
 * A view: it lasts only until its buffers are reused.
 */
public final class Cells {
    private static final ThreadLocal<byte[]> SCRATCH =
            ThreadLocal.withInitial(() -> new byte[PixelBatch.CAPACITY * Long.BYTES]);

    private final Encoding encoding;
    private final CellBuffer buffer;
    private final @Nullable CellBuffer mask;
    private final boolean hasNodata;
    private final long nodataBits;
    /** What a floating-point cell is compared with, so that -0.0 matches 0.0; NaN where nothing matches. */
    private final double nodataValue;

    private final float secondFloatNodata;

    /** {@code mask} holds bytes, and has the buffer's size. */
    public Cells(Encoding encoding, CellBuffer buffer, @Nullable CellBuffer mask) {
        this.encoding = encoding;
        this.buffer = buffer;
        this.mask = mask;
        OptionalLong bits = Nodata.bits(encoding);
        this.hasNodata = bits.isPresent();
        this.nodataBits = bits.orElse(0);
        this.nodataValue = hasNodata ? CellBits.toDouble(encoding.type(), nodataBits) : Double.NaN;
        this.secondFloatNodata = Nodata.isNearLargestFloat(nodataValue)
                ? Math.copySign(Float.MAX_VALUE, (float) nodataValue)
                : Float.NaN;
    }

    public Encoding encoding() {
        return encoding;
    }

    public CellBuffer buffer() {
        return buffer;
    }

    public @Nullable CellBuffer mask() {
        return mask;
    }

    /** One cell's value, scaled. For many, {@link #gather} is faster. */
    public double value(int col, int row) {
        return scale(stored(col, row));
    }

    public double stored(int col, int row) {
        return mask != null && mask.bits(col, row) == 0 ? Double.NaN : decode(buffer.bits(col, row));
    }

    /** The stored value that these {@link CellBits bits} stand for; NaN for nodata. */
    public double decode(long bits) {
        double value = CellBits.toDouble(encoding.type(), bits);
        boolean missing =
                switch (encoding.type()) {
                    case FLOAT32 -> value == nodataValue || value == secondFloatNodata;
                    case FLOAT64 -> value == nodataValue;
                    default -> hasNodata && bits == nodataBits;
                };
        return missing ? Double.NaN : value;
    }

    public double scale(double stored) {
        return encoding.isScaled() ? stored * encoding.scale() + encoding.offset() : stored;
    }

    /** All values, scaled, row after row. */
    public double[] values() {
        double[] values = new double[buffer.width() * buffer.height()];
        double[] part = new double[PixelBatch.CAPACITY];
        int at = 0;
        for (PixelBatch batch : PixelBatch.covering(buffer.width(), buffer.height())) {
            gather(batch, part);
            System.arraycopy(part, 0, values, at, batch.size());
            at += batch.size();
        }
        return values;
    }

    /** Writes the batch's values, scaled, to the start of {@code out}. */
    public void gather(PixelBatch batch, double[] out) {
        gatherStored(batch, out);
        if (encoding.isScaled()) {
            double scale = encoding.scale();
            double offset = encoding.offset();
            for (int i = 0, size = batch.size(); i < size; i++) {
                out[i] = out[i] * scale + offset;
            }
        }
    }

    /** Writes the batch's stored values to the start of {@code out}. */
    public void gatherStored(PixelBatch batch, double[] out) {
        byte[] cells = sideBySide(buffer, batch);
        switch (encoding.type()) {
            case UINT8 -> convertBytes(cells, batch.size(), out);
            case UINT16 -> convertShorts(cells, batch.size(), 0, out);
            case INT16 -> convertShorts(cells, batch.size(), 0x8000, out);
            case FLOAT32 -> convertFloats(cells, batch.size(), out);
            default -> convertAny(cells, batch.size(), out);
        }
        applyMask(batch, Double.NaN, out);
    }

    /** For cells of one or two bytes: writes {@code table[bits]}, for nodata too, and {@code masked} under the mask. */
    public void gatherThrough(PixelBatch batch, double[] table, double masked, double[] out) {
        byte[] cells = sideBySide(buffer, batch);
        if (encoding.type().bytes() == 1) {
            for (int i = 0, size = batch.size(); i < size; i++) {
                out[i] = table[cells[i] & 0xFF];
            }
        } else {
            for (int i = 0, size = batch.size(); i < size; i++) {
                out[i] = table[(short) CellBits.SHORTS.get(cells, 2 * i) & 0xFFFF];
            }
        }
        applyMask(batch, masked, out);
    }

    /** The batch's cells, until this thread's next call. One long loop over a copy beats a short one for each run. */
    private static byte[] sideBySide(CellBuffer source, PixelBatch batch) {
        byte[] cells = SCRATCH.get();
        int[] runs = batch.runs;
        int bytes = source.type().bytes();
        for (int i = 0, at = 0; i < runs.length; at += runs[i + 2], i += 3) {
            int first = runs[i] * source.stride() + runs[i + 1];
            System.arraycopy(source.data(), first * bytes, cells, at * bytes, runs[i + 2] * bytes);
        }
        return cells;
    }

    private void convertBytes(byte[] cells, int size, double[] out) {
        int nodata = hasNodata ? (int) nodataBits : -1;
        for (int i = 0; i < size; i++) {
            out[i] = wholeValue(cells[i] & 0xFF, nodata, 0);
        }
    }

    /** Four cells for each load, which halves the time. */
    private void convertShorts(byte[] cells, int size, int signBit, double[] out) {
        int nodata = hasNodata ? (int) nodataBits : -1;
        int i = 0;
        for (; i < size - 3; i += 4) {
            long word = (long) CellBits.LONGS.get(cells, 2 * i);
            out[i] = wholeValue((int) word & 0xFFFF, nodata, signBit);
            out[i + 1] = wholeValue((int) word >>> 16, nodata, signBit);
            out[i + 2] = wholeValue((int) (word >>> 32) & 0xFFFF, nodata, signBit);
            out[i + 3] = wholeValue((int) (word >>> 48), nodata, signBit);
        }
        for (; i < size; i++) {
            out[i] = wholeValue((short) CellBits.SHORTS.get(cells, 2 * i) & 0xFFFF, nodata, signBit);
        }
    }

    private static double wholeValue(int bits, int nodata, int signBit) {
        return bits == nodata ? Double.NaN : (bits ^ signBit) - signBit;
    }

    private void convertFloats(byte[] cells, int size, double[] out) {
        float nodata = (float) nodataValue;
        for (int i = 0; i < size; i++) {
            float value = Float.intBitsToFloat((int) CellBits.INTS.get(cells, 4 * i));
            out[i] = value == nodata || value == secondFloatNodata ? Double.NaN : value;
        }
    }

    private void convertAny(byte[] cells, int size, double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = decode(CellBits.read(encoding.type(), cells, i));
        }
    }

    private void applyMask(PixelBatch batch, double masked, double[] out) {
        if (mask == null) {
            return;
        }
        byte[] valid = sideBySide(mask, batch);
        for (int i = 0, size = batch.size(); i < size; i++) {
            if (valid[i] == 0) {
                out[i] = masked;
            }
        }
    }
}
