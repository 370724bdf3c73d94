package io.sparkraster.layer;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import java.util.function.BiConsumer;

/** Moves between cells and arrays of values that lie row after row, with NaN for missing ones. */
public final class Values {
    private Values() {}

    /** Scaled. */
    public static double[] of(Cells cells) {
        return gather(cells, cells::gather);
    }

    public static double[] stored(Cells cells) {
        return gather(cells, cells::gatherStored);
    }

    /** Float64 cells. */
    public static Cells toCells(double[] values, int width, int height) {
        return Tile.of(Placement.of(new Grid(Affine.IDENTITY, width, height), null), values)
                .cells();
    }

    /** The cells themselves if they have this encoding, which otherwise is plain float64. */
    public static Cells as(Encoding encoding, Cells cells) {
        return encoding.equals(cells.encoding())
                ? cells
                : toCells(of(cells), cells.buffer().width(), cells.buffer().height());
    }

    private static double[] gather(Cells cells, BiConsumer<PixelBatch, double[]> gather) {
        CellBuffer buffer = cells.buffer();
        double[] values = new double[buffer.width() * buffer.height()];
        double[] part = new double[PixelBatch.CAPACITY];
        int at = 0;
        for (PixelBatch batch : PixelBatch.covering(buffer.width(), buffer.height())) {
            gather.accept(batch, part);
            System.arraycopy(part, 0, values, at, batch.size());
            at += batch.size();
        }
        return values;
    }
}
