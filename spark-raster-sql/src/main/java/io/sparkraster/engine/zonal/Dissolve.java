package io.sparkraster.engine.zonal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.min;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.coverage.EvenOddFaces;
import io.sparkraster.crs.Crs;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.source.zones.ZoneRow;
import io.sparkraster.vector.geometry.Geometries;
import io.sparkraster.zonal.GroundGeometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Makes one zone of those that share a column's value. Their pixels are united where they are rasterised. */
final class Dissolve {
    private Dissolve() {}

    /** The attributes of the zones that {@link #renumber} gives. This runs no job. */
    static StructType attributes(ZoneFrame zones, String column, Set<String> resultColumns) {
        StructType all = zones.attributes(Set.of());
        StructField field = all.fields()[ordinalOf(all, column)];
        return ZoneFrame.avoiding(
                new StructField[] {DataTypes.createStructField(field.name(), field.dataType(), true)}, resultColumns);
    }

    /** The same zones with only that attribute, each numbered as the first of those with its value. */
    static ZoneFrame renumber(SparkSession spark, ZoneFrame zones, String column) {
        StructType attributes = zones.attributes(Set.of());
        int ordinal = ordinalOf(attributes, column);
        StructField field = attributes.fields()[ordinal];
        StructField geometry = ZoneFrame.geometryField(zones.crs());
        Dataset<Row> members = Frames.create(
                spark,
                zones.rows().map(zone -> {
                    InternalRow values = PackedRows.view(zone.attributes(), attributes.size());
                    Object value = values.isNullAt(ordinal) ? null : values.get(ordinal, field.dataType());
                    return new GenericInternalRow(new Object[] {value, zone.zone(), zone.wkb()});
                }),
                new StructType()
                        .add("value", field.dataType())
                        .add("member", DataTypes.LongType)
                        .add(geometry));
        Dataset<Row> firsts =
                members.groupBy(col("value").as("shared")).agg(min("member").as(ResultLayout.ZONE));
        return ZoneFrame.of(members.join(firsts, col("value").eqNullSafe(col("shared")))
                        .select(col("shared").as(field.name()), col(ResultLayout.ZONE), col(geometry.name())))
                .asMembers();
    }

    /** One row for each zone, with the union of its members. */
    static JavaRDD<ZoneRow> united(JavaRDD<ZoneRow> members, Crs crs) {
        JavaSerialized<Crs> shared = JavaSerialized.of(crs);
        return members.groupBy(ZoneRow::zone).values().map(ofZone -> {
            List<byte[]> shapes = new ArrayList<>();
            ofZone.forEach(member -> Stream.ofNullable(member.wkb()).forEach(shapes::add));
            ZoneRow first = ofZone.iterator().next();
            return new ZoneRow(first.zone(), union(shapes, shared.value()), first.attributes());
        });
    }

    private static int ordinalOf(StructType attributes, String column) {
        List<String> names = List.of(attributes.fieldNames());
        // A file's own attribute "zone" has been renamed, but its user knows it by the old name.
        String renamed = column.equalsIgnoreCase(ResultLayout.ZONE) ? ZoneFrame.CLASH_PREFIX + column : column;
        return Stream.<Predicate<String>>of(column::equals, renamed::equalsIgnoreCase)
                .flatMap(matches -> names.stream().filter(matches))
                .map(names::indexOf)
                .findFirst()
                .orElseThrow(() ->
                        new RasterException("Cannot dissolve by '%s': the zones have no such column. They have: %s"
                                .formatted(column, names.isEmpty() ? "none" : String.join(", ", names))));
    }

    /** The geometry of a zone with these members; a single one is left as it is. */
    static byte @Nullable [] union(List<byte[]> members, Crs crs) {
        if (members.size() <= 1) {
            return members.isEmpty() ? null : members.get(0);
        }
        List<Geometry> parts = new ArrayList<>();
        // The members arrive in any order, and the union's vertices would follow it.
        List<byte[]> sorted = members.stream().sorted(Arrays::compare).toList();
        sorted.forEach(member -> addValidParts(GroundGeometry.planar(Geometries.parse(member), crs), parts));
        return parts.isEmpty() ? sorted.get(0) : Geometries.toWkb(OverlayNGRobust.union(parts));
    }

    private static void addValidParts(Geometry geometry, List<Geometry> parts) {
        if (geometry.isEmpty()) {
            return;
        }
        if (geometry instanceof GeometryCollection) {
            IntStream.range(0, geometry.getNumGeometries())
                    .forEach(i -> addValidParts(geometry.getGeometryN(i), parts));
        } else if (geometry instanceof Polygon polygon) {
            parts.addAll(EvenOddFaces.of(List.of(polygon)));
        } else {
            parts.add(geometry);
        }
    }
}
