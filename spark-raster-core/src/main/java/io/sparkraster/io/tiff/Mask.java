package io.sparkraster.io.tiff;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBuffer;
import java.util.function.ObjIntConsumer;

/** Says which cells of a raster's bands are missing, in place of nodata and alpha. Bands count from 1. */
interface Mask {
    boolean covers(int band);

    /** Writes bytes: 0 is missing. */
    void read(int band, Window window, CellBuffer into);

    /** Tells {@code reads} of each read of pixels that {@link #read} makes for this band. */
    void forEachRead(int band, ObjIntConsumer<TiffImage> reads);
}
