package io.sparkraster.io;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;
import java.util.Arrays;

/** Reads whole bands for tests. */
public final class Pixels {
    private Pixels() {}

    /** Stored values, row by row, with NaN for what is missing. */
    public static double[] stored(RasterReader reader, int band) {
        return stored(reader, band, reader.info().grid().extent());
    }

    public static double[] stored(RasterReader reader, int band, Window window) {
        Cells cells = BandReader.of(reader, band).read(window);
        double[] values = new double[(int) window.pixels()];
        Arrays.setAll(values, i -> cells.stored(i % window.width(), i / window.width()));
        return values;
    }

    public static double[] stored(InputFile file, int band) {
        try (RasterReader reader = Rasters.open(file)) {
            return stored(reader, band);
        }
    }

    public static RasterInfo info(InputFile file) {
        try (RasterReader reader = Rasters.open(file)) {
            return reader.info();
        }
    }
}
