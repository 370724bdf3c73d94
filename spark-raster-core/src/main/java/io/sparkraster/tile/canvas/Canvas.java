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
    private static final long EIGHT_VALID = 0x0101010101010101L;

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
        if (cells.mask() == null && from.contains(to)) {
            return new Cells(
                    cells.encoding(),
                    cut(cells.buffer(), to.colOff() - from.colOff(), to.rowOff() - from.rowOff(), to),
                    null);
        }
        Canvas canvas = new Canvas(cells.encoding(), to);
        canvas.paste(cells, from);
        return canvas.finish();
    }

    private static CellBuffer cut(CellBuffer source, int left, int top, Window size) {
        CellBuffer part = new CellBuffer();
        byte[] data = part.reset(source.type(), size.width(), size.height());
        int bytes = source.type().bytes();
        for (int row = 0; row < size.height(); row++) {
            System.arraycopy(
                    source.data(),
                    ((top + row) * source.stride() + left) * bytes,
                    data,
                    row * size.width() * bytes,
                    size.width() * bytes);
        }
        return part;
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

    /** Makes all pixels missing, to be painted again. The cells that {@link #finish} gave do not last. */
    public void clear() {
        Arrays.fill(valid, (byte) 0);
    }

    /** Sets one pixel, counted row after row, to these {@link CellBits bits}. */
    public void set(int pixel, long bits) {
        CellBits.write(type, data, pixel, bits);
        valid[pixel] = 1;
    }

    /** As {@link #set}, for the pixels from {@code from} up to, but without, {@code to}. */
    public void fill(int from, int to, long bits) {
        CellBits.fill(type, data, from, to, bits);
        Arrays.fill(valid, from, to, (byte) 1);
    }

    /** Makes one pixel missing again. */
    public void clear(int pixel) {
        valid[pixel] = 0;
    }

    /** The cells. Missing ones hold nodata where the encoding has it, and are otherwise under a mask. */
    public Cells finish() {
        OptionalLong nodata = Nodata.bits(encoding);
        long filler = nodata.orElse(0);
        int firstMissing = nextMissing(0);
        for (int start = firstMissing, end; start < valid.length; start = nextMissing(end)) {
            end = nextValid(start);
            CellBits.fill(type, data, start, end, filler);
        }
        boolean masked = firstMissing < valid.length && nodata.isEmpty();
        return new Cells(
                encoding,
                buffer,
                masked ? CellBuffer.wrap(CellType.UINT8, window.width(), window.height(), valid) : null);
    }

    private int nextMissing(int from) {
        int at = from;
        while (at <= valid.length - Long.BYTES && (long) CellBits.LONGS.get(valid, at) == EIGHT_VALID) {
            at += Long.BYTES;
        }
        while (at < valid.length && valid[at] != 0) {
            at++;
        }
        return at;
    }

    private int nextValid(int from) {
        int at = from;
        while (at < valid.length && valid[at] == 0) {
            at++;
        }
        return at;
    }
}
