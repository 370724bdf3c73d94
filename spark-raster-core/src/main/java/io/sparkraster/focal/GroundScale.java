package io.sparkraster.focal;

import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.Placement;

/** How long a unit of x and of y is on the ground: the same on a map, and changing with latitude in degrees. */
final class GroundScale {
    private static final double EQUATORIAL_RADIUS = 6_378_137;
    private static final double ECCENTRICITY_SQUARED = 0.00669437999014;

    private final Affine transform;
    private final Window window;
    private final boolean geographic;

    GroundScale(Placement placement) {
        String crs = placement.crs();
        this.transform = placement.scene().transform();
        this.window = placement.window();
        this.geographic = crs != null && Crs.of(crs).isGeographic();
    }

    /** Turns a row's rises per unit of x and y into rises per unit of distance. */
    void perUnitOfDistance(int row, double[] east, double[] north) {
        if (!geographic) {
            return;
        }
        double alongParallel = 0;
        double alongMeridian = 0;
        for (int col = 0; col < east.length; col++) {
            if (col == 0 || transform.d() != 0) {
                double latitude = Math.toRadians(transform.y(window.colOff() + col + 0.5, window.rowOff() + row + 0.5));
                double w = 1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(latitude), 2);
                double primeVertical = Math.toRadians(EQUATORIAL_RADIUS / Math.sqrt(w));
                alongParallel = primeVertical * Math.cos(latitude);
                alongMeridian = primeVertical * (1 - ECCENTRICITY_SQUARED) / w;
            }
            east[col] /= alongParallel;
            north[col] /= alongMeridian;
        }
    }
}
