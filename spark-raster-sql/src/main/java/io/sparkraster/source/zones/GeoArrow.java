package io.sparkraster.source.zones;

import static io.sparkraster.vector.geometry.Geometries.FACTORY;

import io.sparkraster.RasterException;
import io.sparkraster.vector.geometry.Geometries;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** The native encodings of GeoParquet 1.1: lists, nested to the depth of the type, of structs of x and y. */
final class GeoArrow {
    private GeoArrow() {}

    static Geometry geometry(String encoding, Group value) {
        return switch (encoding) {
            case "point" -> point(value);
            case "linestring" -> line(value);
            case "polygon" -> polygon(value);
            case "multipoint" ->
                FACTORY.createMultiPoint(items(value).map(GeoArrow::point).toArray(Point[]::new));
            case "multilinestring" ->
                FACTORY.createMultiLineString(items(value).map(GeoArrow::line).toArray(LineString[]::new));
            case "multipolygon" ->
                FACTORY.createMultiPolygon(items(value).map(GeoArrow::polygon).toArray(Polygon[]::new));
            default ->
                throw new RasterException("the geometries are nested values, but not GeoArrow; save them as WKB");
        };
    }

    private static Point point(Group value) {
        Coordinate vertex = vertex(value);
        return Double.isNaN(vertex.x) && Double.isNaN(vertex.y) ? FACTORY.createPoint() : FACTORY.createPoint(vertex);
    }

    private static LineString line(Group value) {
        return Geometries.line(path(value));
    }

    private static Polygon polygon(Group value) {
        return Geometries.polygon(items(value).map(GeoArrow::path).toList());
    }

    private static Coordinate[] path(Group value) {
        return items(value).map(GeoArrow::vertex).toArray(Coordinate[]::new);
    }

    private static Coordinate vertex(Group value) {
        return new Coordinate(value.getDouble("x", 0), value.getDouble("y", 0));
    }

    private static Stream<Group> items(Group list) {
        return IntStream.range(0, list.getFieldRepetitionCount(0))
                .mapToObj(i -> list.getGroup(0, i).getGroup(0, 0));
    }
}
