package io.sparkraster.crs;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.PixelSpace;

/** A function of the plane that may be undefined in places. */
public interface PointMap {
    /** Moves {@code xy[0], xy[1]} in place; false, leaving any value there, where the point has no image. */
    boolean apply(double[] xy);

    default PointMap then(PointMap next) {
        return xy -> apply(xy) && next.apply(xy);
    }

    static PointMap of(Affine transform) {
        return xy -> {
            double x = transform.x(xy[0], xy[1]);
            xy[1] = transform.y(xy[0], xy[1]);
            xy[0] = x;
            return true;
        };
    }

    /** From map coordinates to fractional columns and rows. */
    static PointMap of(PixelSpace pixels) {
        return xy -> {
            double col = pixels.col(xy[0], xy[1]);
            xy[1] = pixels.row(xy[0], xy[1]);
            xy[0] = col;
            return true;
        };
    }

    /** Puts in {@code image} that of the last point that has one, on the way from a point with one to a point without. */
    default void lastImage(double fromX, double fromY, double toX, double toY, double[] image) {
        double share = 0;
        for (double step = 0.5; step > 1e-10; step /= 2) {
            image[0] = fromX + (share + step) * (toX - fromX);
            image[1] = fromY + (share + step) * (toY - fromY);
            share += apply(image) ? step : 0;
        }
        image[0] = fromX + share * (toX - fromX);
        image[1] = fromY + share * (toY - fromY);
        apply(image);
    }
}
