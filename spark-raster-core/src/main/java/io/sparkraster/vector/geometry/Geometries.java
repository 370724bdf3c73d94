package io.sparkraster.vector.geometry;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.MultiLineString;
import org.locationtech.jts.geom.MultiPoint;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * Geometries from and to bytes and text. Z and M are dropped and open rings are closed; nothing else is repaired. An SRID
 * in extended WKB or WKT becomes the geometry's, unless that is empty: it then lies nowhere, and Sedona leaves a stray
 * SRID on it. All methods are safe for many threads.
 */
public final class Geometries {
    public static final GeometryFactory FACTORY = new GeometryFactory();

    /** What a column of geometries is usually called, the likeliest first. */
    public static final List<String> COLUMN_NAMES =
            List.of("geometry", "geom", "wkt", "wkb", "the_geom", "wkb_geometry", "geojson", ".geo", "shape");

    private static final Pattern SRID_PREFIX = Pattern.compile("(?i)SRID=(\\d{1,9})\\s*;\\s*");
    private static final Pattern WKT_START = Pattern.compile(
            "(?i)(SRID=\\d+\\s*;\\s*)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION|SURFACE|CURVE\\w*)\\s*(ZM|Z|M)?\\s*(\\(|EMPTY)");
    private static final Pattern HEX_START =
            Pattern.compile("(?i)(010[1-7]|01[0-9a-f]{2}0[37b])[0-9a-f]{36}|00[0-9a-f]{2}0000[0-9a-f]{34}");
    private static final Pattern GEOJSON_START = Pattern.compile("(?s)\\{.*\"(coordinates|geometries)\"");
    private static final int QUOTED_LENGTH = 40;

    private Geometries() {}

    public static Geometry parse(byte[] wkb) {
        return WkbParser.parse(ByteBuffer.wrap(wkb));
    }

    /** From WKT, extended WKT, or WKB in hexadecimal. */
    public static Geometry parseText(String text) {
        try {
            String hex = text.startsWith("\\x") ? text.substring(2) : text;
            return hex.startsWith("0") ? parse(HexFormat.of().parseHex(hex)) : parseWkt(text);
        } catch (ParseException | IllegalArgumentException e) {
            throw new RasterException(quote(text) + " is not a geometry in WKT, GeoJSON or WKB: " + e.getMessage(), e);
        }
    }

    /** Two-dimensional, little-endian WKB. */
    public static byte[] toWkb(Geometry geometry) {
        WkbBuilder out = new WkbBuilder();
        write(geometry, out);
        return out.finish();
    }

    /** A single vertex is repeated. */
    public static LineString line(Coordinate[] vertices) {
        return FACTORY.createLineString(vertices.length == 1 ? padded(vertices, 2) : vertices);
    }

    /** From its shell and then its holes. Empty ones are left out. */
    public static Polygon polygon(List<Coordinate[]> paths) {
        List<LinearRing> rings = new ArrayList<>(paths.size());
        for (Coordinate[] path : paths) {
            if (path.length > 0) {
                rings.add(ring(path));
            }
        }
        return rings.isEmpty()
                ? FACTORY.createPolygon()
                : FACTORY.createPolygon(
                        rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new));
    }

    /** A ring through one vertex or more, closed and padded as needed. */
    static LinearRing ring(Coordinate[] vertices) {
        int n = vertices.length;
        int closedLength = Math.max(4, vertices[0].equals2D(vertices[n - 1]) ? n : n + 1);
        return FACTORY.createLinearRing(closedLength == n ? vertices : padded(vertices, closedLength));
    }

    /** Refuses a geometry that carries the SRID of another CRS. */
    public static void requireSrid(Geometry geometry, Crs crs) {
        int srid = geometry.getSRID();
        if (srid > 0 && crs.epsgCode().orElse(0) != srid && !crs.isSameAs(Crs.epsg(srid))) {
            throw new RasterException("a geometry has SRID " + srid + ", but its column is in " + quote(crs.toString())
                    + "; put all geometries in one CRS");
        }
    }

    /** Whether the text starts as WKT, hexadecimal WKB or GeoJSON does. */
    public static boolean looksLikeOne(String text) {
        return Stream.of(WKT_START, HEX_START, GEOJSON_START)
                .anyMatch(form -> form.matcher(text).lookingAt());
    }

    /** The start of a user's text, fit for a one-line message. */
    public static String quote(String text) {
        String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return "'" + start.replaceAll("\\p{Cntrl}", " ") + "'";
    }

    private static Geometry parseWkt(String text) throws ParseException {
        int depth = 0;
        int end = text.length();
        int vertices = 1;
        for (int i = 0; i < end; i++) {
            if (text.charAt(i) == ',') {
                ZoneLimits.checkVertices(++vertices);
            } else if (text.charAt(i) == '(') {
                ZoneLimits.checkNesting(++depth);
            } else if (text.charAt(i) == ')' && --depth == 0) {
                end = i + 1;
            }
        }
        // JTS would stop at the last bracket, and drop a second geometry in silence.
        if (end < text.length()) {
            throw new ParseException(quote(text.substring(end)) + " follows its end");
        }
        Matcher srid = SRID_PREFIX.matcher(text);
        boolean extended = srid.lookingAt();
        WKTReader reader = new WKTReader(FACTORY);
        reader.setFixStructure(true);
        Geometry geometry = parse(toWkb(reader.read(extended ? text.substring(srid.end()) : text)));
        geometry.setSRID(extended && !geometry.isEmpty() ? Integer.parseInt(srid.group(1)) : 0);
        return geometry;
    }

    private static void write(Geometry geometry, WkbBuilder out) {
        if (geometry instanceof Point point) {
            if (point.isEmpty()) {
                out.emptyPoint();
            } else {
                out.point(point.getX(), point.getY());
            }
        } else if (geometry instanceof LineString line) {
            out.line(xy(line), 0, line.getNumPoints());
        } else if (geometry instanceof Polygon polygon) {
            out.start(WkbBuilder.POLYGON);
            int rings = polygon.isEmpty() ? 0 : 1 + polygon.getNumInteriorRing();
            out.count(rings);
            for (int i = 0; i < rings; i++) {
                LineString ring = i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1);
                out.ring(xy(ring), 0, ring.getNumPoints());
            }
        } else {
            out.start(collectionType(geometry));
            out.count(geometry.getNumGeometries());
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                write(geometry.getGeometryN(i), out);
            }
        }
    }

    private static Coordinate[] padded(Coordinate[] vertices, int length) {
        Coordinate[] padded = Arrays.copyOf(vertices, length);
        for (int i = vertices.length; i < length; i++) {
            padded[i] = vertices[0].copy();
        }
        return padded;
    }

    private static int collectionType(Geometry collection) {
        if (collection instanceof MultiPoint) {
            return WkbBuilder.MULTI_POINT;
        }
        if (collection instanceof MultiLineString) {
            return WkbBuilder.MULTI_LINE;
        }
        return collection instanceof MultiPolygon ? WkbBuilder.MULTI_POLYGON : WkbBuilder.COLLECTION;
    }

    private static double[] xy(LineString line) {
        CoordinateSequence vertices = line.getCoordinateSequence();
        double[] xy = new double[2 * vertices.size()];
        for (int i = 0; i < vertices.size(); i++) {
            xy[2 * i] = vertices.getX(i);
            xy[2 * i + 1] = vertices.getY(i);
        }
        return xy;
    }
}
