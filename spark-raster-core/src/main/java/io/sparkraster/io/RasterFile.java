package io.sparkraster.io;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.Encoding;
import java.nio.file.Path;
import java.util.Optional;

/**
 * One raster, read without Spark. For one thread. Bands count from 1.
 *
 * <pre>{@code
 * try (RasterFile raster = RasterFile.open(bytes)) {
 *     double[] corner = raster.values(1, new Window(0, 0, 256, 256));
 * }
 * }</pre>
 */
@Api
public final class RasterFile implements AutoCloseable {
    private static final int MOST_VALUES = Integer.MAX_VALUE / Double.BYTES;

    private final String location;
    private final RasterReader reader;
    private boolean closed;

    private RasterFile(InputFile file) {
        this.location = file.location();
        this.reader = Rasters.open(file);
    }

    /** Opens a file, with its sidecars. */
    public static RasterFile open(Path path) {
        return new RasterFile(LocalFile.of(path));
    }

    /** Opens a file held in memory. The bytes are not copied, and must not change while it is open. */
    public static RasterFile open(byte[] bytes) {
        return new RasterFile(new MemoryFile("raster in memory", bytes));
    }

    /** Without georeferencing, map coordinates are columns and rows. */
    public Grid grid() {
        return reader.info().grid();
    }

    /** {@code EPSG:32631} where there is a code, else a longer definition; empty if the file names no CRS. */
    public Optional<String> crs() {
        return Optional.ofNullable(reader.info().crs()).map(Crs::definition);
    }

    public int bandCount() {
        return reader.info().bands().size();
    }

    public Encoding encoding(int band) {
        requireBand(band);
        return reader.info().band(band).encoding();
    }

    /** The whole band; see {@link #values(int, Window)}. */
    public double[] values(int band) {
        return values(band, grid().extent());
    }

    /** The window's values, row after row, with scale and offset applied, and NaN for what is missing. */
    public double[] values(int band, Window window) {
        if (closed) {
            throw new IllegalStateException(location + " is closed");
        }
        requireBand(band);
        Grid grid = grid();
        if (window.colOff() < 0
                || window.rowOff() < 0
                || window.width() > grid.width() - window.colOff()
                || window.height() > grid.height() - window.rowOff()) {
            throw new RasterException(
                    "%s: %s is not within its %d x %d pixels".formatted(location, window, grid.width(), grid.height()));
        }
        if (window.pixels() > MOST_VALUES) {
            throw new RasterException("%s: %d pixels are too many for one read; read smaller windows"
                    .formatted(location, window.pixels()));
        }
        return window.isEmpty()
                ? new double[0]
                : BandReader.of(reader, band).read(window).values();
    }

    private void requireBand(int band) {
        if (band < 1 || band > bandCount()) {
            throw new RasterException(
                    "%s: has no band %d; its bands are 1 to %d".formatted(location, band, bandCount()));
        }
    }

    @Override
    public void close() {
        closed = true;
        reader.close();
    }
}
