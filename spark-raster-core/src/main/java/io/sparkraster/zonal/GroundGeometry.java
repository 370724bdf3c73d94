package io.sparkraster.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.coverage.EvenOddFaces;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.definition.Ellipsoid;
import io.sparkraster.crs.definition.Longitudes;
import io.sparkraster.crs.placement.LonLatPaths;
import io.sparkraster.crs.placement.Rfc7946;
import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.crs.projection.Latitudes;
import io.sparkraster.crs.projection.Projector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryTransformer;
import org.locationtech.jts.geom.util.PolygonExtracter;

/** Moves geometries between a CRS and longitude and latitude on its own ellipsoid, with their edges kept in place. For one thread. */
public final class GroundGeometry {
    /** An edge this long strays a few centimetres from its image on another map. */
    static final double STEP_METRES = 1000;

    /** Moves a position in place. */
    interface Move {
        void apply(double[] xy);
    }

    private final Crs crs;
    private final Projector projector;

    GroundGeometry(Crs crs) {
        this.crs = crs;
        this.projector = Projector.of(crs);
    }

    /** A system on a sphere of the Earth's size carries the latitudes of WGS 84. */
    Ellipsoid ellipsoid() {
        Ellipsoid own = projector.datum().ellipsoid();
        return own.isSphere() && own.isEarth() ? Ellipsoid.WGS84 : own;
    }

    Geometry toLonLat(Geometry geometry) {
        return moved(
                geometry,
                STEP_METRES / crs.meaning().unit().groundMetres(),
                crs.isGeographic() ? WorldWrap.of(crs).width() : 0,
                xy -> require(projector.inverse(xy)));
    }

    /** Takes the longitude near the middle of the map. */
    void fromLonLat(double[] lonLat) {
        lonLat[0] = projector.centre() + Math.IEEEremainder(lonLat[0] - projector.centre(), 360);
        require(projector.forward(lonLat));
    }

    private void require(boolean onMap) {
        if (!onMap) {
            throw new RasterException(
                    "a zone reaches beyond what %.60s can show; give the zones in longitude and latitude"
                            .formatted(crs));
        }
    }

    /**
     * The image of a geometry whose edges are first cut into steps.
     *
     * @param turn 360 degrees in the unit of a geographic system, whose edges may jump at the antimeridian; 0 for a map
     */
    static Geometry moved(Geometry geometry, double step, double turn, Move move) {
        return new GeometryTransformer() {
            @Override
            protected CoordinateSequence transformCoordinates(CoordinateSequence path, Geometry parent) {
                List<Coordinate> images = new ArrayList<>();
                int[] jumps = jumps(path, turn, parent instanceof LinearRing);
                for (int i = 0; i < path.size(); i++) {
                    double dx = i + 1 < path.size() ? path.getX(i + 1) - path.getX(i) : 0;
                    double dy = i + 1 < path.size() ? path.getY(i + 1) - path.getY(i) : 0;
                    dx += turn * jumps[i];
                    int steps = (int) Math.max(1, Math.ceil(Math.hypot(dx, dy) / step));
                    for (int k = 0; k < steps; k++) {
                        double[] xy = {path.getX(i) + dx * k / steps, path.getY(i) + dy * k / steps};
                        move.apply(xy);
                        images.add(new Coordinate(xy[0], xy[1]));
                    }
                }
                return createCoordinateSequence(images.toArray(Coordinate[]::new));
            }
        }.transform(geometry);
    }

    /** For each edge, the whole turns that it takes to go the way that it does on a grid. */
    private static int[] jumps(CoordinateSequence path, double turn, boolean isRing) {
        int[] jumps = new int[path.size()];
        double[] degrees = new double[turn > 0 ? 2 * path.size() : 0];
        Arrays.setAll(degrees, i -> path.getOrdinate(i / 2, i % 2) * Longitudes.TURN / turn);
        double[] even = turn > 0 ? LonLatPaths.withoutJumps(degrees, isRing) : degrees;
        for (int i = 2; i < even.length; i += 2) {
            jumps[i / 2 - 1] = (int) Math.rint((even[i] - even[i - 2] - degrees[i] + degrees[i - 2]) / Longitudes.TURN);
        }
        return jumps;
    }

    /** The same ground with its edges cut into steps of this length, in the unit of the CRS. */
    static Geometry inSteps(Geometry geometry, Crs crs, double step) {
        return moved(geometry, step, crs.isGeographic() ? WorldWrap.of(crs).width() : 0, xy -> {});
    }

    /** The same ground in a form that can be read as a plane: a part that jumps at the antimeridian is cut there. */
    public static Geometry planar(Geometry geometry, Crs crs) {
        boolean mayJump = crs.isLonLat()
                && WorldWrap.of(crs).width() == Longitudes.TURN
                && geometry.getEnvelopeInternal().getWidth() > Longitudes.HALF_TURN;
        return mayJump ? new Rfc7946(Crs.WGS84, EvenOddFaces::of).apply(geometry) : geometry;
    }

    /** Whether a geometry holds a place. */
    boolean covers(Geometry geometry, double lon, double lat) {
        double[] xy = {projector.centre() + Math.IEEEremainder(lon - projector.centre(), 360), lat};
        if (!projector.forward(xy)) {
            return false;
        }
        Geometry plane = planar(geometry, crs);
        double turn = WorldWrap.of(crs).repeats() ? WorldWrap.of(crs).width() : 0;
        return DoubleStream.of(0, turn, -turn)
                .anyMatch(shift -> SimplePointInAreaLocator.isContained(new Coordinate(xy[0] + shift, xy[1]), plane));
    }

    /** In square metres. */
    double area(Geometry geometry) {
        Latitudes latitudes = new Latitudes(ellipsoid());
        double area = 0;
        for (Object part : PolygonExtracter.getPolygons(toLonLat(geometry))) {
            Polygon polygon = (Polygon) part;
            area += ringArea(polygon.getExteriorRing(), latitudes);
            for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
                area -= ringArea(polygon.getInteriorRingN(hole), latitudes);
            }
        }
        return area * ellipsoid().a() * ellipsoid().a();
    }

    /** The sum of the strips between each edge and the equator; or, for a ring around a pole, what those leave of the hemisphere. */
    private static double ringArea(LinearRing ring, Latitudes latitudes) {
        CoordinateSequence path = ring.getCoordinateSequence();
        double strips = 0;
        double turned = 0;
        for (int i = 1; i < path.size(); i++) {
            double east = Math.toRadians(Math.IEEEremainder(path.getX(i) - path.getX(i - 1), 360));
            strips += east
                    * (latitudes.zoneArea(Math.toRadians(path.getY(i)))
                            + latitudes.zoneArea(Math.toRadians(path.getY(i - 1))))
                    / 4;
            turned += east;
        }
        return Math.abs(turned) > Math.PI
                ? Math.PI * latitudes.zoneArea(Math.PI / 2) - Math.abs(strips)
                : Math.abs(strips);
    }
}
