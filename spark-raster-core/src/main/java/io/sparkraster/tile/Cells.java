package io.sparkraster.tile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One band of one window as numbers, with NaN for what is missing: a cell that is NaN or nodata, or whose mask is 0.
 * A view: it lasts only until its buffers are reused.
 */
public sealed class Cells permits DeferredCells {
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

    /** What these bands hold of the heap. */
    public static long bytes(Cells[] bands) {
        return Arrays.stream(bands)
                .mapToLong(band -> band.buffer.data().length + (band.mask == null ? 0L : band.mask.data().length))
                .sum();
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

    /** Whether a cell is not missing. Cells are numbered as in the buffer, whose stride the mask must share. */
    public boolean isValid(int cell) {
        if (mask != null && mask.data()[cell] == 0) {
            return false;
        }
        CellType type = encoding.type();
        if (type.isFloating()) {
            return !Double.isNaN(decode(CellBits.read(type, buffer.data(), cell)));
        }
        return !hasNodata || CellBits.read(type, buffer.data(), cell) != nodataBits;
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
        return values(buffer.width(), buffer.height());
    }

    final double[] values(int width, int height) {
        double[] values = new double[width * height];
        double[] part = new double[PixelBatch.CAPACITY];
        int at = 0;
        for (PixelBatch batch : PixelBatch.covering(width, height)) {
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
        Gatherer gatherer = Gatherer.ofThread();
        if (encoding.type().bytes() <= 2) {
            gatherer.convertSmall(buffer, batch, hasNodata ? (int) nodataBits : Gatherer.NO_BITS, out);
        } else if (encoding.type() == CellType.FLOAT32) {
            convertFloats(gatherer.sideBySide(buffer, batch), batch.size(), out);
        } else if (encoding.type() == CellType.FLOAT64) {
            convertDoubles(gatherer.sideBySide(buffer, batch), batch.size(), out);
        } else if (encoding.type() == CellType.INT32) {
            convertInts(gatherer.sideBySide(buffer, batch), batch.size(), out);
        } else {
            convertAny(gatherer.sideBySide(buffer, batch), batch.size(), out);
        }
        applyMask(batch, Double.NaN, out);
    }

    /** For cells of one or two bytes: writes {@code table[bits]}, for nodata too, and {@code masked} under the mask. */
    public void gatherThrough(PixelBatch batch, double[] table, double masked, double[] out) {
        Gatherer.ofThread().lookUp(buffer, batch, table, out);
        applyMask(batch, masked, out);
    }

    private void convertFloats(byte[] cells, int size, double[] out) {
        float nodata = (float) nodataValue;
        for (int i = 0; i < size; i++) {
            float value = Float.intBitsToFloat((int) CellBits.INTS.get(cells, 4 * i));
            out[i] = value == nodata || value == secondFloatNodata ? Double.NaN : value;
        }
    }

    private void convertDoubles(byte[] cells, int size, double[] out) {
        ByteBuffer.wrap(cells).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(out, 0, size);
        for (int i = 0; i < size && !Double.isNaN(nodataValue); i++) {
            out[i] = out[i] == nodataValue ? Double.NaN : out[i];
        }
    }

    private void convertInts(byte[] cells, int size, double[] out) {
        for (int i = 0; i < size; i++) {
            double value = (int) CellBits.INTS.get(cells, 4 * i);
            out[i] = value == nodataValue ? Double.NaN : value;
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
        byte[] valid = Gatherer.ofThread().sideBySide(mask, batch);
        for (int i = 0, size = batch.size(); i < size; i++) {
            if (valid[i] == 0) {
                out[i] = masked;
            }
        }
    }
}
