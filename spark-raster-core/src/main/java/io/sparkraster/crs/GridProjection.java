package io.sparkraster.crs;

import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.PixelSpace;
import io.sparkraster.grid.Window;
import java.util.List;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Places geometries on a grid. For one thread. */
public final class GridProjection {
    private final CrsTransform forward;
    private final CrsTransform backward;
    private final Grid grid;
    private final PixelSpace pixels;

    private GridProjection(Crs from, Crs to, Grid grid) {
        this.forward = CrsTransform.between(from, to);
        this.backward = CrsTransform.between(to, from);
        this.grid = grid;
        this.pixels = new PixelSpace(grid.transform());
    }

    /** For geometries in {@code from}, and a grid in {@code to}. */
    public static GridProjection of(Crs from, Crs to, Grid grid) {
        return new GridProjection(from, to, grid);
    }

    /** Boxes in the geometries' CRS: the envelope of any geometry that touches the window meets one of them. */
    public List<Envelope> reach(Window window) {
        Bounds b = backward.apply(grid.bounds(window));
        Envelope box = new Envelope(b.xmin(), b.xmax(), b.ymin(), b.ymax());
        box.expandBy(box.getWidth() / 100, box.getHeight() / 100);
        return List.of(box);
    }

    /** The geometry in fractional columns and rows; it may be empty. */
    public Geometry toPixels(Geometry geometry) {
        Geometry moved = forward.apply(geometry);
        moved.apply((CoordinateFilter) c -> {
            double col = pixels.col(c.x, c.y);
            c.y = pixels.row(c.x, c.y);
            c.x = col;
        });
        moved.geometryChanged();
        return moved;
    }
}
