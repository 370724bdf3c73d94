package io.sparkraster.io;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBuffer;
import java.util.List;

/**
 * An open raster, for one thread. Bands count from 1, and windows lie within the raster. Every failure is a {@link
 * RasterException} that names the file. Reading a window that is exactly one block is the fast case.
 */
public interface RasterReader extends AutoCloseable {
    RasterInfo info();

    /** Announces the next reads: each window in turn, and in each these bands with their masks. */
    default void willRead(List<Window> windows, int... bands) {}

    /** Reads stored cells, of the band's type. */
    void read(int band, Window window, CellBuffer into);

    /** Reads the mask of a band that {@link BandInfo#hasMask() has one}, as bytes: 0 is missing. */
    void readMask(int band, Window window, CellBuffer into);

    /** How many of the file's blocks have been decoded so far, masks included. One decoded twice counts twice. */
    long blocksDecoded();

    @Override
    void close();
}
