package io.sparkraster.crs;

import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.PixelSpace;
import io.sparkraster.grid.Window;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/** Finds the pixel centres of one grid on another. For one thread. */
public final class GridMapping {
    private final CrsTransform transform;
    private final GridProjection projection;
    private final Grid source;
    private final Grid target;
    private final PixelSpace pixels;

    private GridMapping(Crs from, Grid source, Crs to, Grid target) {
        this.transform = CrsTransform.between(from, to);
        this.projection = GridProjection.of(from, to, target);
        this.source = source;
        this.target = target;
        this.pixels = new PixelSpace(target.transform());
    }

    public static GridMapping of(Crs from, Grid source, Crs to, Grid target) {
        return new GridMapping(from, source, to, target);
    }

    /** Writes the fractional target column and row of {@code length} source centres, or NaN, from index 0. */
    public void mapRow(int row, int col, int length, double[] cols, double[] rows) {
        double[] xy = new double[2];
        for (int i = 0; i < length; i++) {
            xy[0] = source.transform().x(col + i + 0.5, row + 0.5);
            xy[1] = source.transform().y(col + i + 0.5, row + 0.5);
            boolean found = transform.apply(xy);
            cols[i] = found ? pixels.col(xy[0], xy[1]) : Double.NaN;
            rows[i] = found ? pixels.row(xy[0], xy[1]) : Double.NaN;
        }
    }

    /** Windows of the target, within its extent, that hold every pixel under a window of the source. */
    public List<Window> reach(Window window) {
        Bounds b = source.bounds(window);
        Envelope box = projection
                .toPixels(new GeometryFactory().toGeometry(new Envelope(b.xmin(), b.xmax(), b.ymin(), b.ymax())))
                .getEnvelopeInternal();
        Window found = Window.between(
                        (int) box.getMinX() - 2,
                        (int) box.getMinY() - 2,
                        (int) box.getMaxX() + 3,
                        (int) box.getMaxY() + 3)
                .intersection(target.extent());
        return found.isEmpty() ? List.of() : List.of(found);
    }
}
