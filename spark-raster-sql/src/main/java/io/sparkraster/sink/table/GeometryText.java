package io.sparkraster.sink.table;

import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Geometries as WKT and as GeoJSON, with every digit of their coordinates. */
final class GeometryText {
    private GeometryText() {}

    static void wkt(Geometry geometry, TextBuffer out) {
        out.text(geometry.getGeometryType().toUpperCase(Locale.ROOT)).ascii(' ');
        wktBody(geometry, out);
    }

    static void geoJson(Geometry geometry, TextBuffer out) {
        out.text("{\"type\":\"").text(geometry.getGeometryType());
        if (isMixed(geometry)) {
            list(members(geometry), "[,]", out.text("\",\"geometries\":"), GeometryText::geoJson);
        } else {
            coordinates(geometry, out.text("\",\"coordinates\":"));
        }
        out.ascii('}');
    }

    private static void wktBody(Geometry geometry, TextBuffer out) {
        if (geometry.isEmpty()) {
            out.text("EMPTY");
        } else if (geometry instanceof Point || geometry instanceof LineString) {
            list(List.of(geometry.getCoordinates()), "(,)", out, (vertex, text) -> text.number(vertex.x)
                    .ascii(' ')
                    .number(vertex.y));
        } else {
            list(members(geometry), "(,)", out, isMixed(geometry) ? GeometryText::wkt : GeometryText::wktBody);
        }
    }

    private static void coordinates(Geometry geometry, TextBuffer out) {
        if (geometry.isEmpty()) {
            out.text("[]");
        } else if (geometry instanceof Point) {
            position(geometry.getCoordinate(), out);
        } else if (geometry instanceof LineString) {
            list(List.of(geometry.getCoordinates()), "[,]", out, GeometryText::position);
        } else {
            list(members(geometry), "[,]", out, GeometryText::coordinates);
        }
    }

    private static void position(Coordinate vertex, TextBuffer out) {
        out.ascii('[').number(vertex.x).ascii(',').number(vertex.y).ascii(']');
    }

    private static boolean isMixed(Geometry geometry) {
        return geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION);
    }

    /** The rings of a polygon, or the members of a collection. */
    private static List<Geometry> members(Geometry geometry) {
        if (geometry instanceof Polygon polygon) {
            return IntStream.rangeClosed(0, polygon.getNumInteriorRing())
                    .<Geometry>mapToObj(i -> i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1))
                    .toList();
        }
        return IntStream.range(0, geometry.getNumGeometries())
                .mapToObj(geometry::getGeometryN)
                .toList();
    }

    /** {@code marks} are the opening bracket, the separator and the closing bracket. */
    private static <T> void list(List<T> items, String marks, TextBuffer out, BiConsumer<T, TextBuffer> item) {
        out.ascii(marks.charAt(0));
        for (int i = 0; i < items.size(); i++) {
            item.accept(items.get(i), i == 0 ? out : out.ascii(marks.charAt(1)));
        }
        out.ascii(marks.charAt(2));
    }
}
