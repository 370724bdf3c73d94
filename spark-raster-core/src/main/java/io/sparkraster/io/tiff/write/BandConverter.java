package io.sparkraster.io.tiff.write;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import io.sparkraster.tile.PixelBatch;
import java.util.OptionalLong;

/** Stores one band's cells in the file's encoding, and refuses any that would not read back as what they are. */
final class BandConverter {
    private final String name;
    private final String label;
    private final Encoding target;
    private final CellType type;
    private final OptionalLong nodata;
    private final Cells decoder;
    private final long missingBits;
    private final double lowest;
    private final double pastHighest;
    private final double[] values = new double[PixelBatch.CAPACITY];
    private boolean rounded;
    private double largest;

    BandConverter(String file, CogBand band) {
        this.label = "%s: band '%s'".formatted(file, band.name());
        this.name = band.name();
        this.target = band.encoding();
        this.type = target.type();
        this.nodata = Nodata.bits(target);
        this.decoder = new Cells(target, new CellBuffer(), null);
        this.missingBits = nodata.orElse(type.isFloating() ? CellBits.fromDouble(type, Double.NaN) : 0);
        this.pastHighest = Math.scalb(1.0, 8 * type.bytes() - (type.isUnsigned() ? 0 : 1));
        this.lowest = type.isUnsigned() ? 0 : -pastHighest;
    }

    /** What was rounded so far. */
    Rounding rounding() {
        return new Rounding(name, type, rounded, largest);
    }

    /** The cells row after row. Sets {@code valid} to 1 or 0 for each, unless the file has nodata. */
    byte[] convert(Cells cells, Window window, byte[] valid) {
        Encoding source = cells.encoding();
        boolean sameScale = source.scale() == target.scale() && source.offset() == target.offset();
        boolean sameCells = sameScale && source.type() == type;
        byte[] out = sameCells ? cells.buffer().toByteArray() : new byte[(int) window.pixels() * type.bytes()];
        boolean mayHoldOtherMissing = cells.mask() != null || type.isFloating();
        if (sameCells && nodata.isPresent() && nodata.equals(Nodata.bits(source)) && !mayHoldOtherMissing) {
            return out;
        }
        int first = 0;
        for (PixelBatch batch : PixelBatch.covering(window.width(), window.height())) {
            if (sameScale) {
                cells.gatherStored(batch, values);
            } else {
                gatherRescaled(cells, batch);
            }
            if (sameCells) {
                patchMissing(out, first, batch.size(), window);
            } else if (type == CellType.FLOAT32) {
                storeFloats(out, first, batch.size(), window);
            } else {
                store(out, first, batch.size(), window);
            }
            if (nodata.isEmpty()) {
                for (int i = 0; i < batch.size(); i++) {
                    valid[first + i] = (byte) (Double.isNaN(values[i]) ? 0 : 1);
                }
            }
            first += batch.size();
        }
        return out;
    }

    private void gatherRescaled(Cells cells, PixelBatch batch) {
        cells.gather(batch, values);
        if (target.isScaled()) {
            for (int i = 0; i < batch.size(); i++) {
                values[i] = (values[i] - target.offset()) / target.scale();
            }
        }
    }

    private void patchMissing(byte[] out, int first, int count, Window window) {
        for (int i = 0; i < count; i++) {
            if (Double.isNaN(values[i])) {
                CellBits.write(type, out, first + i, missingBits);
            } else if (nodata.isPresent() && Double.isNaN(decoder.decode(CellBits.read(type, out, first + i)))) {
                throw takenForNodata(values[i], first + i, window);
            }
        }
    }

    private void storeFloats(byte[] out, int first, int count, Window window) {
        boolean numericNodata = !Float.isNaN(Float.intBitsToFloat((int) missingBits));
        for (int i = 0; i < count; i++) {
            float value = (float) values[i];
            int bits = Float.floatToRawIntBits(value);
            if (Float.isNaN(value)) {
                bits = (int) missingBits;
            } else if (Float.isInfinite(value) && Double.isFinite(values[i])) {
                throw outOfRange(values[i], first + i, window);
            } else if (numericNodata && Double.isNaN(decoder.decode(bits))) {
                throw takenForNodata(values[i], first + i, window);
            }
            CellBits.INTS.set(out, 4 * (first + i), bits);
        }
    }

    private void store(byte[] out, int first, int count, Window window) {
        for (int i = 0; i < count; i++) {
            double value = values[i];
            long bits = missingBits;
            if (!Double.isNaN(value)) {
                bits = CellBits.fromDouble(type, type.isFloating() ? value : whole(value, first + i, window));
                if (Double.isNaN(decoder.decode(bits))) {
                    throw takenForNodata(value, first + i, window);
                }
            }
            CellBits.write(type, out, first + i, bits);
        }
    }

    /** Halves go away from zero, as in GDAL. */
    private double whole(double value, int at, Window window) {
        double whole = Math.rint(value);
        if (Math.abs(value - whole) == 0.5) {
            whole = value + Math.copySign(0.5, value);
        }
        if (!(whole >= lowest && whole < pastHighest)) {
            throw outOfRange(value, at, window);
        }
        // Steps of a scale are what the user asked for; so is dropping the error of floating-point arithmetic.
        rounded |= !target.isScaled() && Math.abs(whole - value) > 1e-9;
        largest = Math.max(largest, Math.abs(value));
        return whole;
    }

    private RasterException outOfRange(double value, int at, Window window) {
        return new RasterException(spell("%s, which %s cannot hold; choose a wider {out_type}")
                .formatted(describe(value, at, window), type));
    }

    private RasterException takenForNodata(double value, int at, Window window) {
        return new RasterException(
                spell("%s, which would read back as the nodata value %s; choose another {out_nodata}")
                        .formatted(describe(value, at, window), target.nodata()));
    }

    private String describe(double value, int at, Window window) {
        String number = value == (double) (long) value ? Long.toString((long) value) : Double.toString(value);
        return "%s has the value %s at row %d, column %d"
                .formatted(label, number, window.rowOff() + at / window.width(), window.colOff() + at % window.width());
    }
}
