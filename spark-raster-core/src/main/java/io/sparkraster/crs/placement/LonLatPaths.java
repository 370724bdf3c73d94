package io.sparkraster.crs.placement;

import io.sparkraster.crs.Crs;
import io.sparkraster.crs.definition.Longitudes;
import io.sparkraster.crs.projection.LonLatProjector;
import io.sparkraster.crs.projection.Projector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;

/**
 * Turns lines and polygons into paths of longitude and latitude that can be read as a plane: they run on across the
 * antimeridian without a jump, and a ring around a pole is closed along it.
 */
public final class LonLatPaths {
    /** In a geographic system, a longer edge goes the short way round, unless it spans the whole turn. */
    static final double LONGEST_EDGE = 270;
    /** A ring there goes round a pole only if it stays beyond this latitude. */
    static final double POLAR_LATITUDE = 50;
    /** Long edges this far apart in latitude are the sides of a box around most of the world. */
    private static final double WORLD_BOX_HEIGHT = 45;

    private static final double WHOLE_TURN = Longitudes.TURN - 1e-6;
    private static final Envelope WORLD = new Envelope(-180, 180, -90, 90);

    private final Projector source;
    /** Null for a geographic system. */
    private final @Nullable MapToLonLat unprojection;

    LonLatPaths(Projector source, @Nullable MapToLonLat unprojection) {
        this.source = source;
        this.unprojection = unprojection;
    }

    /** The longitudes and latitudes of a line or a ring, in turn, without its jumps. One around a pole ends a turn from its start. */
    public static double[] withoutJumps(double[] degrees, boolean isRing) {
        LonLatPaths paths = new LonLatPaths(Projector.of(Crs.WGS84), null);
        double[] path = paths.unwrap(degrees);
        boolean closes = path.length == 0 || path[0] == path[path.length - 2];
        return !isRing || closes || paths.enclosedPole(degrees, degrees) != 0 ? path : degrees;
    }

    double[] line(CoordinateSequence points) {
        return unwrap(toLonLat(Vertices.of(points)));
    }

    /** The shell, then the holes, on one turn. */
    List<double[]> rings(Polygon polygon) {
        List<double[]> rings = new ArrayList<>(1 + polygon.getNumInteriorRing());
        boolean isPolar = false;
        for (int i = 0; i <= polygon.getNumInteriorRing(); i++) {
            double[] given = Vertices.of(
                    (i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1)).getCoordinateSequence());
            if (given.length == 0) {
                continue;
            }
            double[] literal = toLonLat(given);
            double[] ring = unwrap(literal);
            double pole = ring[0] == ring[ring.length - 2] ? 0 : enclosedPole(given, literal);
            if (pole != 0) {
                isPolar = true;
                rings.add(cap(ring, pole));
            } else if (isPolar) {
                for (int turn = -1; turn <= 1; turn++) {
                    rings.add(BoxClip.ring(Vertices.shifted(ring, turn * Longitudes.TURN), WORLD));
                }
            } else {
                ring = ring[0] == ring[ring.length - 2] ? ring : literal;
                rings.add(i == 0 ? ring : onTurnOf(rings.get(0), ring));
            }
        }
        return rings;
    }

    private double[] toLonLat(double[] path) {
        if (unprojection != null) {
            return unprojection.apply(path);
        }
        double degrees = ((LonLatProjector) source).degreesPerUnit();
        for (int i = 0; i < path.length && (degrees != 1 || source.centre() != 0); i += 2) {
            path[i] = path[i] * degrees + source.centre();
            path[i + 1] *= degrees;
        }
        return path;
    }

    /** The path itself if it has no jump. */
    private double[] unwrap(double[] path) {
        double[] unwrapped = path;
        double turns = 0;
        double south = 90;
        double north = -90;
        for (int i = 2; i < path.length; i += 2) {
            double step = Math.abs(path[i] - path[i - 2]);
            if (step > Longitudes.HALF_TURN && (unprojection != null || isJump(path, i))) {
                turns -= Math.signum(path[i] - path[i - 2]);
                unwrapped = unwrapped == path ? path.clone() : unwrapped;
                south = Math.min(south, path[i + 1]);
                north = Math.max(north, path[i + 1]);
            }
            if (turns != 0) {
                unwrapped[i] += turns * Longitudes.TURN;
            }
        }
        return unprojection == null && north - south > WORLD_BOX_HEIGHT ? path : unwrapped;
    }

    /** For the edge that ends at index {@code i}. One of a whole turn is a jump only if the path goes on the same way. */
    private static boolean isJump(double[] path, int i) {
        double step = path[i] - path[i - 2];
        if (Math.abs(step) < WHOLE_TURN || Math.abs(step) > Longitudes.TURN + 1e-6) {
            return Math.abs(step) > LONGEST_EDGE && Math.abs(step) < Longitudes.TURN;
        }
        int last = path.length - 2;
        double before = path[i - 2] - path[i >= 4 ? i - 4 : Math.max(0, last - 2)];
        double after = path[i < last ? i + 2 : 2] - path[i];
        return before * step < 0
                && after * step < 0
                && Math.max(Math.abs(before), Math.abs(after)) < Longitudes.HALF_TURN / 2;
    }

    /** 90 or -90 for a ring whose longitudes do not close; 0 if it is to be read as it stands. */
    private double enclosedPole(double[] given, double[] lonLat) {
        if (unprojection != null) {
            return unprojection.enclosedPole(given);
        }
        Envelope box = Vertices.envelope(lonLat);
        return box.getMinY() >= POLAR_LATITUDE ? 90 : box.getMaxY() <= -POLAR_LATITUDE ? -90 : 0;
    }

    /** The area between a ring and its pole, from -180 to 180 wherever the ring starts. */
    private static double[] cap(double[] ring, double pole) {
        double period = Longitudes.TURN * Math.rint((ring[ring.length - 2] - ring[0]) / Longitudes.TURN);
        Vertices cap = new Vertices(3 * ring.length);
        cap.add(ring[0] - 2 * period, pole);
        for (int turn = -2; turn <= 2; turn++) {
            for (int i = 0; i < ring.length - 2; i += 2) {
                cap.add(ring[i] + turn * period, ring[i + 1]);
            }
        }
        cap.add(ring[ring.length - 4] + 2 * period, pole);
        cap.close();
        return BoxClip.ring(cap.toArray(), WORLD);
    }

    private static double[] onTurnOf(double[] shell, double[] hole) {
        Envelope box = Vertices.envelope(shell);
        boolean isWithin = hole[0] >= box.getMinX() && hole[0] <= box.getMaxX();
        return isWithin
                ? hole
                : Vertices.shifted(hole, Longitudes.TURN * Math.rint((box.centre().x - hole[0]) / Longitudes.TURN));
    }
}
