package io.sparkraster.grid;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.io.Serializable;

/** Maps pixel to map coordinates: {@code x = a*col + b*row + c}, {@code y = d*col + e*row + f}. */
@Api
public record Affine(double a, double b, double c, double d, double e, double f) implements Serializable {
    public static final Affine IDENTITY = new Affine(1, 0, 0, 0, 1, 0);

    public Affine {
        if (!(Double.isFinite(a)
                && Double.isFinite(b)
                && Double.isFinite(c)
                && Double.isFinite(d)
                && Double.isFinite(e)
                && Double.isFinite(f))) {
            throw new RasterException("An affine transform needs six finite numbers, but has (%s, %s, %s, %s, %s, %s)"
                    .formatted(a, b, c, d, e, f));
        }
        // Adding zero turns -0.0 into 0.0, which a record would tell apart.
        a += 0.0;
        b += 0.0;
        c += 0.0;
        d += 0.0;
        e += 0.0;
        f += 0.0;
    }

    /** A north-up grid with its upper left corner at the given place. Both sizes are positive. */
    public static Affine fromOrigin(double west, double north, double xSize, double ySize) {
        if (!(xSize > 0 && ySize > 0)) {
            throw new RasterException("Pixel sizes must be positive, but are %s and %s".formatted(xSize, ySize));
        }
        return new Affine(xSize, 0, west, 0, -ySize, north);
    }

    /** From GDAL's order of the coefficients: c, a, b, f, d, e. */
    public static Affine fromGdal(double... geoTransform) {
        if (geoTransform.length != 6) {
            throw new RasterException("A GDAL geotransform has 6 numbers, not " + geoTransform.length);
        }
        return new Affine(
                geoTransform[1], geoTransform[2], geoTransform[0], geoTransform[4], geoTransform[5], geoTransform[3]);
    }

    public double[] toGdal() {
        return new double[] {c, a, b, f, d, e};
    }

    public double x(double col, double row) {
        return a * col + b * row + c;
    }

    public double y(double col, double row) {
        return d * col + e * row + f;
    }

    public double determinant() {
        return a * e - b * d;
    }

    public boolean isDegenerate() {
        return determinant() == 0;
    }

    /** The transform that applies {@code first}, then this. */
    public Affine multiply(Affine first) {
        return new Affine(
                a * first.a + b * first.d,
                a * first.b + b * first.e,
                a * first.c + b * first.f + c,
                d * first.a + e * first.d,
                d * first.b + e * first.e,
                d * first.c + e * first.f + f);
    }

    public Affine invert() {
        requireInvertible();
        if (b == 0 && d == 0) {
            return new Affine(1 / a, 0, -c / a, 0, 1 / e, -f / e);
        }
        double det = determinant();
        return new Affine(e / det, -b / det, (b * f - c * e) / det, -d / det, a / det, (c * d - a * f) / det);
    }

    void requireInvertible() {
        if (isDegenerate()) {
            throw new RasterException("Cannot invert a degenerate transform (its determinant is 0): " + this);
        }
    }
}
