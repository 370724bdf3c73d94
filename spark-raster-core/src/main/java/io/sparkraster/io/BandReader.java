package io.sparkraster.io;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one band together with whatever says which of its cells are missing: mask band, else nodata, else alpha. */
public final class BandReader {
    private final RasterReader reader;
    private final int band;
    private final int alphaBand;
    private final boolean hasMask;
    private final @Nullable ValidRange range;
    private final Cells cells;
    private final CellBuffer mask;
    private final CellBuffer alpha;

    /** Reads the band as the file describes it. */
    public static BandReader of(RasterReader reader, int band) {
        return new BandReader(
                reader, band, ownEncoding(reader, band), reader.info().alphaBand(), null);
    }

    /** As {@link #of}, but on this reader's buffers, so that many bands in turn take the memory of one. */
    BandReader forBand(int other) {
        return new BandReader(
                reader,
                other,
                ownEncoding(reader, other),
                reader.info().alphaBand(),
                null,
                cells.buffer(),
                mask,
                alpha);
    }

    private static Encoding ownEncoding(RasterReader reader, int band) {
        BandInfo described = reader.info().band(band);
        return described.hasMask() ? described.encoding().withNodata(null) : described.encoding();
    }

    /**
     * Reads the band in another way than the file says.
     *
     * @param encoding in place of the file's; its nodata applies even beside a mask band
     * @param alphaBand the file's alpha band, or 0 to ignore it
     * @param range beyond which cells are missing too; null for none
     */
    public BandReader(RasterReader reader, int band, Encoding encoding, int alphaBand, @Nullable ValidRange range) {
        this(reader, band, encoding, alphaBand, range, new CellBuffer(), new CellBuffer(), new CellBuffer());
    }

    private BandReader(
            RasterReader reader,
            int band,
            Encoding encoding,
            int alphaBand,
            @Nullable ValidRange range,
            CellBuffer stored,
            CellBuffer mask,
            CellBuffer alpha) {
        this.mask = mask;
        this.alpha = alpha;
        BandInfo described = reader.info().band(band);
        this.reader = reader;
        this.band = band;
        this.hasMask = described.hasMask();
        this.range = range;
        // A nodata value that the type cannot hold marks nothing, and so does not stand in for alpha.
        boolean hasNodata = Nodata.bits(described.encoding()).isPresent();
        this.alphaBand = hasMask || hasNodata || alphaBand == band ? 0 : alphaBand;
        this.cells = new Cells(encoding, stored, hasMask || this.alphaBand != 0 || range != null ? mask : null);
    }

    /** As {@link CellBuffer#takeArrayOf}. */
    public void takeBuffersOf(BandReader spent) {
        cells.buffer().takeArrayOf(spent.cells.buffer());
        mask.takeArrayOf(spent.mask);
    }

    /** The bands of the file that {@link #read} reads. */
    public IntStream bandsRead() {
        return alphaBand == 0 ? IntStream.of(band) : IntStream.of(band, alphaBand);
    }

    /** The cells last until the next call. */
    public Cells read(Window window) {
        reader.read(band, window, cells.buffer());
        if (hasMask) {
            reader.readMask(band, window, mask);
        } else if (alphaBand != 0) {
            readAlpha(window);
        } else if (range != null) {
            Arrays.fill(mask.reset(CellType.UINT8, window.width(), window.height()), (byte) 1);
        }
        if (range != null) {
            maskBeyond(range);
        }
        return cells;
    }

    private void maskBeyond(ValidRange valid) {
        CellBuffer stored = cells.buffer();
        for (int row = 0; row < stored.height(); row++) {
            for (int col = 0; col < stored.width(); col++) {
                if (!valid.contains(CellBits.toDouble(stored.type(), stored.bits(col, row)))) {
                    mask.data()[row * mask.stride() + col] = 0;
                }
            }
        }
    }

    private void readAlpha(Window window) {
        if (reader.info().band(alphaBand).encoding().type().bytes() == 1) {
            reader.read(alphaBand, window, mask);
            return;
        }
        reader.read(alphaBand, window, alpha);
        byte[] valid = mask.reset(CellType.UINT8, window.width(), window.height());
        for (int row = 0, at = 0; row < window.height(); row++) {
            for (int col = 0; col < window.width(); col++) {
                valid[at++] = (byte) (CellBits.toDouble(alpha.type(), alpha.bits(col, row)) > 0 ? 1 : 0);
            }
        }
    }
}
