package io.sparkraster.grid;

/**
 * Turns map coordinates into fractional columns and rows. A result within rounding error of a pixel's edge or centre
 * is put exactly there, so that 0.3 on a grid of 0.1 is column 3, and not just short of it.
 */
public final class PixelSpace {
    private static final double LEAST_TOLERANCE = 1e-9;
    private static final double ROUNDING_ERROR = 4 * Math.ulp(1.0);

    private final Affine transform;
    private final Affine inverse;
    private final double tolerance;

    public PixelSpace(Affine transform) {
        this.transform = transform;
        this.inverse = transform.invert();
        double originInPixels = Math.max(Math.abs(inverse.c()), Math.abs(inverse.f()));
        this.tolerance = Math.max(LEAST_TOLERANCE, ROUNDING_ERROR * originInPixels);
    }

    public double col(double x, double y) {
        return snap(inverse.a() * (x - transform.c()) + inverse.b() * (y - transform.f()));
    }

    public double row(double x, double y) {
        return snap(inverse.d() * (x - transform.c()) + inverse.e() * (y - transform.f()));
    }

    /** Moves a pixel coordinate to the nearest edge or centre, if only rounding sets it apart. */
    public double snap(double coordinate) {
        double nearest = Math.rint(2 * coordinate) * 0.5;
        return Math.abs(coordinate - nearest) <= tolerance ? nearest + 0.0 : coordinate;
    }
}
