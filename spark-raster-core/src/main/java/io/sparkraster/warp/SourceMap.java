package io.sparkraster.warp;

import io.sparkraster.crs.GridMapping;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.grid.Xy;
import io.sparkraster.layer.LayerInfo;

/** Finds the centres and corners of a new grid's pixels in the columns and rows of a source. For one thread. */
final class SourceMap {
    /** Windows may reach this far past the grid. */
    private static final int PAD = 1;

    /** Fractional columns and rows, row after row; NaN outside the domain of a CRS. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
    record Points(double[] cols, double[] rows) {}

    private final GridMapping centres;
    private final GridMapping corners;

    SourceMap(LayerInfo from, LayerInfo onto) {
        this.centres = GridMapping.of(from.crsOrPlane(), shifted(from.grid(), PAD), onto.crsOrPlane(), onto.grid());
        this.corners =
                GridMapping.of(from.crsOrPlane(), shifted(from.grid(), PAD + 0.5), onto.crsOrPlane(), onto.grid());
    }

    private static Grid shifted(Grid grid, double pixels) {
        Affine t = grid.transform();
        Xy origin = grid.position(-pixels, -pixels);
        return new Grid(
                new Affine(t.a(), t.b(), origin.x(), t.d(), t.e(), origin.y()),
                grid.width() + 2 * PAD,
                grid.height() + 2 * PAD);
    }

    Points centres(Window window) {
        return map(centres, window);
    }

    /** One more across and down than the window has pixels. */
    Points corners(Window window) {
        return map(corners, new Window(window.colOff(), window.rowOff(), window.width() + 1, window.height() + 1));
    }

    private static Points map(GridMapping mapping, Window window) {
        int width = window.width();
        Points points = new Points(new double[(int) window.pixels()], new double[(int) window.pixels()]);
        double[] cols = new double[width];
        double[] rows = new double[width];
        for (int row = 0; row < window.height(); row++) {
            mapping.mapRow(window.rowOff() + row + PAD, window.colOff() + PAD, width, cols, rows);
            System.arraycopy(cols, 0, points.cols, row * width, width);
            System.arraycopy(rows, 0, points.rows, row * width, width);
        }
        return points;
    }
}
