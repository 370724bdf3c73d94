package io.sparkraster.tile.canvas;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import java.util.Arrays;
import java.util.OptionalLong;

/** One band of a window, put together from pieces. Its cells are missing until something is put there. */
public final class Canvas {
    private final Encoding encoding;
    private final CellType type;
    private final Window window;
    private final CellBuffer buffer = new CellBuffer();
    private final byte[] data;
    private final byte[] valid;

    public Canvas(Encoding encoding, Window window) {
        this.encoding = encoding;
        this.type = encoding.type();
        this.window = window;
        this.data = buffer.reset(type, window.width(), window.height());
        this.valid = new byte[(int) window.pixels()];
    }

    /** A copy of what cells that lie at {@code from} hold of the window {@code to}; missing beyond them. */
    public static Cells cut(Cells cells, Window from, Window to) {
        Canvas canvas = new Canvas(cells.encoding(), to);
        canvas.paste(cells, from);
        return canvas.finish();
    }

    /** As above, for each of several bands. */
    public static Cells[] cut(Cells[] bands, Window from, Window to) {
        return Arrays.stream(bands).map(band -> cut(band, from, to)).toArray(Cells[]::new);
    }

    /** Copies that outlast the originals' buffers. */
    public static Cells[] copy(Cells[] bands) {
        return Arrays.stream(bands).map(Canvas::copy).toArray(Cells[]::new);
    }

    private static Cells copy(Cells cells) {
        CellBuffer mask = cells.mask();
        return new Cells(cells.encoding(), copy(cells.buffer()), mask == null ? null : copy(mask));
    }

    private static CellBuffer copy(CellBuffer buffer) {
        return CellBuffer.wrap(buffer.type(), buffer.width(), buffer.height(), buffer.toByteArray());
    }

    /** Copies cells of this canvas's encoding that lie at {@code place}, missing ones too, as far as they fit. */
    public void paste(Cells cells, Window place) {
        Window shared = window.intersection(place);
        for (int row = shared.rowOff(); row < shared.rowEnd() && shared.width() > 0; row++) {
            int to = (row - window.rowOff()) * window.width() + shared.colOff() - window.colOff();
            copyRun(cells, shared.colOff() - place.colOff(), row - place.rowOff(), shared.width(), to);
        }
    }

    /** Copies a stretch of one row, to the pixel that is number {@code to} when counted row after row. */
    public void copyRun(Cells cells, int col, int row, int length, int to) {
        CellBuffer source = cells.buffer();
        int bytes = type.bytes();
        System.arraycopy(source.data(), (row * source.stride() + col) * bytes, data, to * bytes, length * bytes);
        CellBuffer mask = cells.mask();
        if (mask == null) {
            Arrays.fill(valid, to, to + length, (byte) 1);
        } else {
            System.arraycopy(mask.data(), row * mask.stride() + col, valid, to, length);
        }
    }

    /** Sets one pixel, counted row after row, to these {@link CellBits bits}. */
    public void set(int pixel, long bits) {
        CellBits.write(type, data, pixel, bits);
        valid[pixel] = 1;
    }

    /** Makes one pixel missing again. */
    public void clear(int pixel) {
        valid[pixel] = 0;
    }

    /** The cells. Missing ones hold nodata where the encoding has it, and are otherwise under a mask. */
    public Cells finish() {
        OptionalLong nodata = Nodata.bits(encoding);
        long filler = nodata.orElse(0);
        boolean anyMissing = false;
        for (int i = 0; i < valid.length; i++) {
            if (valid[i] == 0) {
                anyMissing = true;
                CellBits.write(type, data, i, filler);
            }
        }
        boolean masked = anyMissing && nodata.isEmpty();
        return new Cells(
                encoding,
                buffer,
                masked ? CellBuffer.wrap(CellType.UINT8, window.width(), window.height(), valid) : null);
    }
}
