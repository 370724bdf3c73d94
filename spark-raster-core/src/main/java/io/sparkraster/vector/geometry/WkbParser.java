package io.sparkraster.vector.geometry;

import io.sparkraster.RasterException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Reads ISO and extended (PostGIS) WKB into two-dimensional geometries. Unlike the reader of JTS it bounds the nesting,
 * refuses coordinates that are not finite, and turns circular arcs into lines.
 */
public final class WkbParser {
    private static final int HAS_Z = 0x80000000;
    private static final int HAS_M = 0x40000000;
    private static final int HAS_SRID = 0x20000000;
    private static final int CIRCULAR_STRING = 8;
    private static final int COMPOUND_CURVE = 9;
    private static final int CURVE_POLYGON = 10;
    private static final int MULTI_CURVE = 11;
    private static final int MULTI_SURFACE = 12;
    private static final int POLYHEDRAL_SURFACE = 15;
    private static final int TIN = 16;
    private static final int TRIANGLE = 17;
    private static final GeometryFactory FACTORY = Geometries.FACTORY;

    private final ByteBuffer in;
    private int ordinates;
    private long vertexCount;

    private WkbParser(ByteBuffer in) {
        this.in = in;
    }

    public static Geometry parse(ByteBuffer wkb) {
        try {
            return new WkbParser(wkb).geometry(0);
        } catch (BufferUnderflowException e) {
            throw new RasterException("a WKB geometry is truncated", e);
        }
    }

    private Geometry geometry(int depth) {
        ZoneLimits.checkNesting(depth);
        byte order = in.get();
        if (order != 0 && order != 1) {
            throw new RasterException("a geometry is not WKB: it starts with byte " + (order & 0xff));
        }
        in.order(order == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int code = in.getInt();
        int srid = (code & HAS_SRID) != 0 ? in.getInt() : 0;
        int iso = code & ~(HAS_Z | HAS_M | HAS_SRID);
        boolean z = (code & HAS_Z) != 0 || iso / 1000 == 1 || iso / 1000 == 3;
        boolean m = (code & HAS_M) != 0 || iso / 1000 == 2 || iso / 1000 == 3;
        ordinates = 2 + (z ? 1 : 0) + (m ? 1 : 0);
        Geometry geometry = body(iso < 4000 ? iso % 1000 : iso, depth);
        geometry.setSRID(geometry.isEmpty() ? 0 : srid);
        return geometry;
    }

    private Geometry body(int type, int depth) {
        return switch (type) {
            case WkbBuilder.POINT -> point();
            case WkbBuilder.LINE -> Geometries.line(vertices());
            case CIRCULAR_STRING -> Geometries.line(arcs());
            case COMPOUND_CURVE ->
                Geometries.line(curves(depth).flatMap(Stream::of).toArray(Coordinate[]::new));
            case WkbBuilder.POLYGON, TRIANGLE -> Geometries.polygon(rings());
            case CURVE_POLYGON -> Geometries.polygon(curves(depth).toList());
            case WkbBuilder.MULTI_POINT -> FACTORY.createMultiPoint(members(Point.class, Point[]::new, depth));
            case WkbBuilder.MULTI_LINE, MULTI_CURVE ->
                FACTORY.createMultiLineString(members(LineString.class, LineString[]::new, depth));
            case WkbBuilder.MULTI_POLYGON, MULTI_SURFACE, POLYHEDRAL_SURFACE, TIN ->
                FACTORY.createMultiPolygon(members(Polygon.class, Polygon[]::new, depth));
            case WkbBuilder.COLLECTION ->
                FACTORY.createGeometryCollection(members(Geometry.class, Geometry[]::new, depth));
            default -> throw new RasterException("a geometry is not WKB: it has the unknown type " + type);
        };
    }

    private Point point() {
        Coordinate vertex = vertex();
        if (Double.isNaN(vertex.x) && Double.isNaN(vertex.y)) {
            return FACTORY.createPoint();
        }
        WkbBuilder.requireFinite(vertex.x, vertex.y);
        return FACTORY.createPoint(vertex);
    }

    private List<Coordinate[]> rings() {
        List<Coordinate[]> rings = new ArrayList<>(1);
        for (int left = count(Integer.BYTES); left > 0; left--) {
            rings.add(vertices());
        }
        return rings;
    }

    private Stream<Coordinate[]> curves(int depth) {
        return Stream.of(members(LineString.class, LineString[]::new, depth)).map(LineString::getCoordinates);
    }

    private Coordinate[] arcs() {
        Coordinate[] points = vertices();
        if (points.length > 0 && points.length % 2 == 0) {
            throw new RasterException("a circular string has an even number of points");
        }
        List<Coordinate> line = new ArrayList<>(Arrays.asList(points).subList(0, Math.min(1, points.length)));
        for (int i = 2; i < points.length; i += 2) {
            List<Coordinate> arc = Arcs.after(points[i - 2], points[i - 1], points[i]);
            vertexCount += arc.size();
            ZoneLimits.checkVertices(vertexCount);
            line.addAll(arc);
        }
        return line.toArray(Coordinate[]::new);
    }

    private <G extends Geometry> G[] members(Class<G> kind, IntFunction<G[]> array, int depth) {
        G[] members = array.apply(count(1 + 2 * Integer.BYTES));
        for (int i = 0; i < members.length; i++) {
            Geometry member = geometry(depth + 1);
            if (!kind.isInstance(member)) {
                throw new RasterException(
                        "a WKB Multi" + kind.getSimpleName() + " holds a " + member.getGeometryType());
            }
            members[i] = kind.cast(member);
        }
        return members;
    }

    private Coordinate[] vertices() {
        Coordinate[] vertices = new Coordinate[count(ordinates * Double.BYTES)];
        for (int i = 0; i < vertices.length; i++) {
            vertices[i] = vertex();
            WkbBuilder.requireFinite(vertices[i].x, vertices[i].y);
        }
        return vertices;
    }

    private Coordinate vertex() {
        Coordinate vertex = new Coordinate(in.getDouble(), in.getDouble());
        for (int i = 2; i < ordinates; i++) {
            in.getDouble();
        }
        return vertex;
    }

    private int count(int leastBytesEach) {
        int count = in.getInt();
        if (count < 0 || count > in.remaining() / leastBytesEach) {
            throw new BufferUnderflowException();
        }
        vertexCount += count;
        ZoneLimits.checkVertices(vertexCount);
        return count;
    }
}
