package io.sparkraster.grid;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.io.Serializable;
import java.math.BigDecimal;

/**
 * A raster's size and where its pixels lie. Corners are worked out in decimal arithmetic: 161 pixels of 0.1 from
 * 163.95 end at 180.05, and windows that share an edge report the same number for it.
 */
@Api
public record Grid(Affine transform, int width, int height) implements Serializable {
    public Grid {
        if (width < 0 || height < 0) {
            throw new RasterException("A grid cannot have a negative size: %d x %d".formatted(width, height));
        }
    }

    /** The window of all pixels. */
    public Window extent() {
        return new Window(0, 0, width, height);
    }

    public Bounds bounds() {
        return bounds(extent());
    }

    /** The smallest box that holds all four corners of the window. */
    public Bounds bounds(Window window) {
        Xy p = position(window.colOff(), window.rowOff());
        Xy q = position(window.colEnd(), window.rowOff());
        Xy r = position(window.colOff(), window.rowEnd());
        Xy s = position(window.colEnd(), window.rowEnd());
        return new Bounds(
                Math.min(Math.min(p.x(), q.x()), Math.min(r.x(), s.x())),
                Math.min(Math.min(p.y(), q.y()), Math.min(r.y(), s.y())),
                Math.max(Math.max(p.x(), q.x()), Math.max(r.x(), s.x())),
                Math.max(Math.max(p.y(), q.y()), Math.max(r.y(), s.y())));
    }

    /** The grid whose first pixel is the window's. */
    public Grid subgrid(Window window) {
        Xy origin = position(window.colOff(), window.rowOff());
        Affine t = transform;
        return new Grid(
                new Affine(t.a(), t.b(), origin.x(), t.d(), t.e(), origin.y()), window.width(), window.height());
    }

    /** The map position of a fractional column and row. Too slow for every pixel: there, use {@link Affine#x}. */
    public Xy position(double col, double row) {
        Affine t = transform;
        return new Xy(decimalSum(t.a(), col, t.b(), row, t.c()), decimalSum(t.d(), col, t.e(), row, t.f()));
    }

    private static double decimalSum(double perCol, double col, double perRow, double row, double origin) {
        return BigDecimal.valueOf(perCol)
                .multiply(BigDecimal.valueOf(col))
                .add(BigDecimal.valueOf(perRow).multiply(BigDecimal.valueOf(row)))
                .add(BigDecimal.valueOf(origin))
                .doubleValue();
    }
}
