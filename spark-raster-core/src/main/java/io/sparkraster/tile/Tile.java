package io.sparkraster.tile;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One band of one window.
 *
 * @param repeated whether the cells come from a coarser band, each standing several times; their sum means nothing
 */
public record Tile(Placement placement, Cells cells, boolean repeated) {
    /** A float64 tile from values that lie row after row, with NaN for missing ones. */
    public static Tile of(Placement placement, double[] values) {
        Window window = placement.window();
        if (values.length != window.pixels()) {
            throw new RasterException("%d values do not fill a tile of %d x %d"
                    .formatted(values.length, window.width(), window.height()));
        }
        CellBuffer buffer = new CellBuffer();
        byte[] data = buffer.reset(CellType.FLOAT64, window.width(), window.height());
        ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
        return new Tile(placement, new Cells(Encoding.of(CellType.FLOAT64), buffer, null), false);
    }

    public int width() {
        return placement.window().width();
    }

    public int height() {
        return placement.window().height();
    }

    /** The scaled values, row after row, with NaN for missing ones. */
    public double[] values() {
        return cells.values();
    }
}
