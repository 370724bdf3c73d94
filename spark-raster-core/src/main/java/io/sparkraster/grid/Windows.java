package io.sparkraster.grid;

import io.sparkraster.RasterException;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Finds windows from map coordinates. They are not cut to any raster's size. */
public final class Windows {
    private Windows() {}

    /** The smallest window that holds the whole box. */
    public static Window covering(Affine transform, Bounds box) {
        PixelSpace pixels = new PixelSpace(transform);
        DoubleSummaryStatistics cols = new DoubleSummaryStatistics();
        DoubleSummaryStatistics rows = new DoubleSummaryStatistics();
        for (double x : new double[] {box.xmin(), box.xmax()}) {
            for (double y : new double[] {box.ymin(), box.ymax()}) {
                cols.accept(pixels.col(x, y));
                rows.accept(pixels.row(x, y));
            }
        }
        return between(
                        Math.floor(cols.getMin()),
                        Math.floor(rows.getMin()),
                        Math.ceil(cols.getMax()),
                        Math.ceil(rows.getMax()))
                .orElseThrow(() -> new RasterException(
                        "%s is too far from the grid's origin to count in pixels; are both in one CRS?"
                                .formatted(box)));
    }

    /**
     * The window that has these very bounds, if just one has; else {@link #covering}. The two differ only on a rotated
     * grid, where a window's bounds reach beyond it. At 45 degrees many windows share their bounds.
     */
    public static Window of(Affine transform, Bounds box) {
        Window covering = covering(transform, box);
        // The box's width and height are these sums over the window's; its centre is the window's.
        Affine spans = new Affine(
                Math.abs(transform.a()),
                Math.abs(transform.b()),
                0,
                Math.abs(transform.d()),
                Math.abs(transform.e()),
                0);
        if (Math.abs(spans.determinant()) <= 1e-9 * Math.abs(transform.determinant())) {
            return covering;
        }
        Affine sizes = spans.invert();
        double width = Math.rint(sizes.x(box.xmax() - box.xmin(), box.ymax() - box.ymin()));
        double height = Math.rint(sizes.y(box.xmax() - box.xmin(), box.ymax() - box.ymin()));
        PixelSpace pixels = new PixelSpace(transform);
        double x = (box.xmin() + box.xmax()) / 2;
        double y = (box.ymin() + box.ymax()) / 2;
        double col = Math.rint(pixels.col(x, y) - width / 2);
        double row = Math.rint(pixels.row(x, y) - height / 2);
        return between(col, row, col + width, row + height)
                .filter(window -> new Grid(transform, 0, 0).bounds(window).equals(box))
                .orElse(covering);
    }

    private static Optional<Window> between(double left, double top, double right, double bottom) {
        boolean fits = DoubleStream.of(left, top, right, bottom, right - left, bottom - top)
                .allMatch(n -> n == (int) n);
        return fits ? Optional.of(Window.between((int) left, (int) top, (int) right, (int) bottom)) : Optional.empty();
    }
}
