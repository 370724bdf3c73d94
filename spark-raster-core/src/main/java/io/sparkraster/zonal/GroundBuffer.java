package io.sparkraster.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.coverage.EvenOddFaces;
import io.sparkraster.crs.Crs;
import io.sparkraster.option.Option;
import io.sparkraster.vector.geometry.Geometries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.geom.util.PointExtracter;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.proj4j.geodesic.Geodesic;
import org.locationtech.proj4j.geodesic.GeodesicData;

/**
 * Grows or shrinks zones by metres on the ground, in any CRS. A zone is buffered on an azimuthal equidistant map around
 * itself. One that is too large for that map to be true is buffered stretch by stretch, each on a map of its own. For one
 * thread.
 */
public final class GroundBuffer {
    public static final Option<Double> OPTION = Option.number("buffer", "metres, from -1000000 to 1000000", -1e6, 1e6)
            .help(
                    "METRES",
                    "Grows the zones by this far on the ground, or shrinks them if it is negative. Points and lines become areas.");

    /** Within this of its centre, the map is true to a ten-thousandth. */
    private static final double TRUE_RADIUS = 150_000;

    private static final int SEGMENTS_PER_QUARTER = 16;
    private static final double NO_STEPS = Double.POSITIVE_INFINITY;
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private final GroundGeometry ground;
    private final Geodesic earth;
    private final double metres;

    /** The azimuthal equidistant map around a place. */
    private record LocalMap(Geodesic earth, double lon, double lat) {
        void project(double[] xy) {
            GeodesicData way = earth.Inverse(lat, lon, xy[1], xy[0]);
            xy[0] = way.s12 * Math.sin(Math.toRadians(way.azi1));
            xy[1] = way.s12 * Math.cos(Math.toRadians(way.azi1));
        }

        void unproject(double[] xy) {
            GeodesicData way =
                    earth.Direct(lat, lon, Math.toDegrees(Math.atan2(xy[0], xy[1])), Math.hypot(xy[0], xy[1]));
            xy[0] = way.lon2;
            xy[1] = way.lat2;
        }
    }

    public GroundBuffer(Crs crs, double metres) {
        this.ground = new GroundGeometry(crs);
        this.earth = new Geodesic(ground.ellipsoid().a(), ground.ellipsoid().flattening());
        this.metres = metres;
    }

    /** From WKB to WKB. What shrinks to nothing is an empty polygon. */
    public byte @Nullable [] apply(byte @Nullable [] wkb) {
        return wkb == null || metres == 0 ? wkb : Geometries.toWkb(apply(Geometries.parse(wkb)));
    }

    Geometry apply(Geometry zone) {
        if (zone.isEmpty()) {
            return zone;
        }
        Geometry lonLat = ground.toLonLat(zone);
        LocalMap map = around(lonLat.getCoordinates());
        Geometry flat = GroundGeometry.moved(lonLat, NO_STEPS, 0, map::project);
        // The map would turn such a zone inside out.
        if (flat.getEnvelopeInternal().getDiameter() / 2 > TRUE_RADIUS
                && ground.covers(zone, map.lon + 180, -map.lat)) {
            throw new RasterException(
                    "a zone reaches around the Earth, and cannot be buffered; cut it into parts of less than a hemisphere");
        }
        List<Geometry> faces = new ArrayList<>();
        for (Object polygon : PolygonExtracter.getPolygons(flat)) {
            faces.addAll(EvenOddFaces.of(List.of((Polygon) polygon)));
        }
        // Parts that touch are one area, which must not shrink along its inner borders.
        Geometry area = faces.size() == 1 ? faces.get(0) : OverlayNGRobust.union(faces, FACTORY);
        Geometry whole = metres < 0
                ? area
                : FACTORY.createGeometryCollection(
                        Stream.concat(Stream.of(area), parts(flat).filter(part -> part.getDimension() < 2))
                                .toArray(Geometry[]::new));
        Geometry buffered = flat.getEnvelopeInternal().getDiameter() / 2 <= TRUE_RADIUS
                ? whole.buffer(metres, SEGMENTS_PER_QUARTER)
                : byStretches(whole, area, map);
        return buffered.isEmpty()
                ? FACTORY.createPolygon()
                : GroundGeometry.moved(buffered, GroundGeometry.STEP_METRES, 0, xy -> {
                    map.unproject(xy);
                    ground.fromLonLat(xy);
                });
    }

    private static Stream<Geometry> parts(Geometry geometry) {
        return geometry instanceof GeometryCollection
                ? IntStream.range(0, geometry.getNumGeometries())
                        .mapToObj(geometry::getGeometryN)
                        .flatMap(GroundBuffer::parts)
                : Stream.of(geometry);
    }

    /** Centred on the mean direction of some places, which has no seam at 180 degrees. */
    private LocalMap around(Coordinate[] places) {
        double[] sum = new double[3];
        double[] xyz = new double[3];
        for (Coordinate place : places) {
            ground.ellipsoid().toGeocentric(place.x, place.y, xyz);
            Arrays.setAll(sum, axis -> sum[axis] + xyz[axis]);
        }
        return new LocalMap(
                earth,
                Math.toDegrees(Math.atan2(sum[1], sum[0])),
                Math.toDegrees(Math.atan2(sum[2] / (1 - ground.ellipsoid().e2()), Math.hypot(sum[0], sum[1]))));
    }

    /** The area with, or without, all that lies within the distance of an outline. */
    private Geometry byStretches(Geometry whole, Geometry area, LocalMap map) {
        List<Geometry> bands = new ArrayList<>();
        for (Object point : PointExtracter.getPoints(whole)) {
            bands.add(band((Geometry) point, map));
        }
        for (Object line : LinearComponentExtracter.getLines(whole)) {
            Coordinate[] path = ((Geometry) line).getCoordinates();
            for (int first = 0, last = 1; last < path.length; last++) {
                if (last == path.length - 1 || path[last].distance(path[first]) > TRUE_RADIUS) {
                    bands.add(band(FACTORY.createLineString(Arrays.copyOfRange(path, first, last + 1)), map));
                    first = last;
                }
            }
        }
        return bands.isEmpty()
                ? area
                : OverlayNGRobust.overlay(
                        area, OverlayNGRobust.union(bands), metres > 0 ? OverlayNG.UNION : OverlayNG.DIFFERENCE);
    }

    private Geometry band(Geometry stretch, LocalMap map) {
        Geometry lonLat = GroundGeometry.moved(stretch, NO_STEPS, 0, map::unproject);
        LocalMap own = around(lonLat.getCoordinates());
        Geometry band =
                GroundGeometry.moved(lonLat, NO_STEPS, 0, own::project).buffer(Math.abs(metres), SEGMENTS_PER_QUARTER);
        return GeometryFixer.fix(GroundGeometry.moved(band, GroundGeometry.STEP_METRES, 0, xy -> {
            own.unproject(xy);
            map.project(xy);
        }));
    }
}
