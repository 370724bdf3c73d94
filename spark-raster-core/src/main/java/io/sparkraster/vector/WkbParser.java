package io.sparkraster.vector;

import io.sparkraster.RasterException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Reads ISO and extended (PostGIS) WKB into two-dimensional geometries. Unlike the reader of JTS it bounds the nesting,
 * refuses coordinates that are not finite, and names the curved types that it cannot read.
 */
final class WkbParser {
    private static final int HAS_Z = 0x80000000;
    private static final int HAS_M = 0x40000000;
    private static final int HAS_SRID = 0x20000000;
    private static final int LAST_CURVED_TYPE = 17;
    private static final GeometryFactory FACTORY = Geometries.FACTORY;

    private final ByteBuffer in;
    private int ordinates;

    private WkbParser(ByteBuffer in) {
        this.in = in;
    }

    static Geometry parse(ByteBuffer wkb) {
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
        geometry.setSRID(srid);
        return geometry;
    }

    private Geometry body(int type, int depth) {
        return switch (type) {
            case WkbBuilder.POINT -> point();
            case WkbBuilder.LINE -> line();
            case WkbBuilder.POLYGON -> polygon();
            case WkbBuilder.MULTI_POINT -> FACTORY.createMultiPoint(members(Point.class, Point[]::new, depth));
            case WkbBuilder.MULTI_LINE ->
                FACTORY.createMultiLineString(members(LineString.class, LineString[]::new, depth));
            case WkbBuilder.MULTI_POLYGON -> FACTORY.createMultiPolygon(members(Polygon.class, Polygon[]::new, depth));
            case WkbBuilder.COLLECTION ->
                FACTORY.createGeometryCollection(members(Geometry.class, Geometry[]::new, depth));
            default ->
                throw new RasterException(
                        type > 0 && type <= LAST_CURVED_TYPE
                                ? "a geometry is a curve or a surface (WKB type " + type
                                        + "); convert it with ogr2ogr -nlt CONVERT_TO_LINEAR"
                                : "a geometry is not WKB: it has the unknown type " + type);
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

    private LineString line() {
        Coordinate[] vertices = vertices();
        return FACTORY.createLineString(vertices.length == 1 ? padded(vertices, 2) : vertices);
    }

    private Polygon polygon() {
        List<LinearRing> rings = new ArrayList<>();
        for (int i = count(Integer.BYTES); i > 0; i--) {
            Coordinate[] vertices = vertices();
            int n = vertices.length;
            if (n > 0) {
                int closedLength = Math.max(4, vertices[0].equals2D(vertices[n - 1]) ? n : n + 1);
                rings.add(FACTORY.createLinearRing(closedLength == n ? vertices : padded(vertices, closedLength)));
            }
        }
        return rings.isEmpty()
                ? FACTORY.createPolygon()
                : FACTORY.createPolygon(
                        rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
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
        ZoneLimits.checkVertices(count);
        return count;
    }

    private static Coordinate[] padded(Coordinate[] vertices, int length) {
        Coordinate[] padded = Arrays.copyOf(vertices, length);
        for (int i = vertices.length; i < length; i++) {
            padded[i] = vertices[0].copy();
        }
        return padded;
    }
}
