package io.sparkraster.tile;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One band of one window as numbers, with NaN for what is missing: a cell that is NaN or nodata, or whose mask is 0.
 * A view: it lasts only until its buffers are reused.
 */
public final class Cells {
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
        int[] runs = batch.runs;
        byte[] data = buffer.data();
        int stride = buffer.stride();
        for (int i = 0, at = 0; i < runs.length; at += runs[i + 2], i += 3) {
            int first = runs[i] * stride + runs[i + 1];
            switch (encoding.type()) {
                case UINT8 -> gatherBytes(data, first, runs[i + 2], out, at);
                case UINT16 -> gatherShorts(data, first, runs[i + 2], 0, out, at);
                case INT16 -> gatherShorts(data, first, runs[i + 2], 0x8000, out, at);
                case FLOAT32 -> gatherFloats(data, first, runs[i + 2], out, at);
                default -> gatherAny(data, first, runs[i + 2], out, at);
            }
        }
        applyMask(batch, Double.NaN, out);
    }

    /** For one-byte cells: writes {@code table[bits]} for each cell, nodata too, and {@code masked} under the mask. */
    public void gatherThrough(PixelBatch batch, double[] table, double masked, double[] out) {
        int[] runs = batch.runs;
        byte[] data = buffer.data();
        int stride = buffer.stride();
        for (int i = 0, at = 0; i < runs.length; at += runs[i + 2], i += 3) {
            int first = runs[i] * stride + runs[i + 1];
            for (int k = 0, length = runs[i + 2]; k < length; k++) {
                out[at + k] = table[data[first + k] & 0xFF];
            }
        }
        applyMask(batch, masked, out);
    }

    private void gatherBytes(byte[] data, int first, int length, double[] out, int at) {
        int nodata = hasNodata ? (int) nodataBits : -1;
        for (int k = 0; k < length; k++) {
            int bits = data[first + k] & 0xFF;
            out[at + k] = bits == nodata ? Double.NaN : bits;
        }
    }

    private void gatherShorts(byte[] data, int first, int length, int signBit, double[] out, int at) {
        int nodata = hasNodata ? (int) nodataBits : -1;
        for (int k = 0; k < length; k++) {
            int bits = (short) CellBits.SHORTS.get(data, 2 * (first + k)) & 0xFFFF;
            out[at + k] = bits == nodata ? Double.NaN : (bits ^ signBit) - signBit;
        }
    }

    private void gatherFloats(byte[] data, int first, int length, double[] out, int at) {
        float nodata = (float) nodataValue;
        for (int k = 0; k < length; k++) {
            float value = Float.intBitsToFloat((int) CellBits.INTS.get(data, 4 * (first + k)));
            out[at + k] = value == nodata || value == secondFloatNodata ? Double.NaN : value;
        }
    }

    private void gatherAny(byte[] data, int first, int length, double[] out, int at) {
        for (int k = 0; k < length; k++) {
            out[at + k] = decode(CellBits.read(encoding.type(), data, first + k));
        }
    }

    private void applyMask(PixelBatch batch, double masked, double[] out) {
        if (mask == null) {
            return;
        }
        int[] runs = batch.runs;
        byte[] valid = mask.data();
        for (int i = 0, at = 0; i < runs.length; at += runs[i + 2], i += 3) {
            int first = runs[i] * mask.stride() + runs[i + 1];
            for (int k = 0, length = runs[i + 2]; k < length; k++) {
                if (valid[first + k] == 0) {
                    out[at + k] = masked;
                }
            }
        }
    }
}
