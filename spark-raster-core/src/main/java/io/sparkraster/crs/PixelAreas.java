package io.sparkraster.crs;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.PixelBatch;

/** The ground area of pixels. For one thread. */
public final class PixelAreas {
    private final CrsTransform toEqualArea;
    private final Affine transform;

    private PixelAreas(Crs crs, Grid grid) {
        this.toEqualArea = CrsTransform.between(crs, Crs.epsg(6933));
        this.transform = grid.transform();
    }

    public static PixelAreas of(Crs crs, Grid grid) {
        return new PixelAreas(crs, grid);
    }

    /** Writes the square metres of each pixel of a batch of {@code window} to {@code out}. */
    public void fill(Window window, PixelBatch batch, double[] out) {
        int at = 0;
        for (int run = 0; run < batch.runCount(); run++) {
            for (int i = 0; i < batch.length(run); i++) {
                double[][] p = new double[4][];
                for (int corner = 0; corner < 4; corner++) {
                    int col = window.colOff() + batch.col(run) + i + (corner == 1 || corner == 2 ? 1 : 0);
                    int row = window.rowOff() + batch.row(run) + (corner > 1 ? 1 : 0);
                    p[corner] = new double[] {transform.x(col, row), transform.y(col, row)};
                    toEqualArea.apply(p[corner]);
                }
                out[at++] =
                        Math.abs((p[2][0] - p[0][0]) * (p[3][1] - p[1][1]) - (p[2][1] - p[0][1]) * (p[3][0] - p[1][0]))
                                / 2;
            }
        }
    }
}
