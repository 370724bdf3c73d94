package io.sparkraster.engine.toolbox;

import static io.sparkraster.Spelling.spell;
import static java.util.Objects.requireNonNull;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.crs.Crs;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.tile.CellType;
import io.sparkraster.vector.geometry.Geometries;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Zones with the number that one of their columns holds. Those without a geometry or a number are left out. */
public final class ValuedZones {
    /** @param value a Long if the column holds whole numbers, and otherwise a Double */
    record Zone(long number, Geometry geometry, Number value) {}

    /** Finds a zone's number: a Long or a Double, or null if it has none. */
    public record Values(int ordinal, int attributeCount, DataType type) implements Serializable {
        public @Nullable Number of(long zone, byte[] attributes) {
            if (ordinal < 0) {
                return zone;
            }
            InternalRow row = PackedRows.view(attributes, attributeCount);
            return row.isNullAt(ordinal) ? null : number(row.get(ordinal, type));
        }

        /** The zone, or nothing if it is left out. */
        Iterator<Zone> zone(long number, byte @Nullable [] wkb, byte[] attributes) {
            Number value = of(number, attributes);
            Geometry geometry = wkb == null || value == null ? null : Geometries.parse(wkb);
            return geometry == null || geometry.isEmpty()
                    ? Collections.emptyIterator()
                    : List.of(new Zone(number, geometry, requireNonNull(value))).iterator();
        }
    }

    private final String name;
    private final CellType type;
    private final SparkSession spark;
    private final ZoneFrame all;
    private final int ordinal;
    private final DataType dataType;

    /** Looks only at the schema. */
    public ValuedZones(Dataset<Row> frame, String column) {
        this(frame, column, spell("{value}"));
    }

    /** {@code option} is what messages call the option that names the column. */
    public ValuedZones(Dataset<Row> frame, String column, String option) {
        this.all = ZoneFrame.of(frame);
        StructField[] fields = all.attributes(Set.of()).fields();
        this.ordinal = find(fields, column, option);
        this.dataType = ordinal < 0 ? DataTypes.LongType : fields[ordinal].dataType();
        this.name = ordinal < 0 ? column : fields[ordinal].name();
        this.type = cellType(dataType, name, option);
        this.spark = frame.sparkSession();
    }

    /** The ordinal among the attributes, or -1 for the zone's own number. */
    private static int find(StructField[] fields, String column, String option) {
        for (int i = 0; i < fields.length; i++) {
            if (fields[i].name().equalsIgnoreCase(column)) {
                return i;
            }
        }
        if (column.equalsIgnoreCase("zone")) {
            return -1;
        }
        throw new RasterException("%s: the zones have no column '%s'; they have %s"
                .formatted(
                        option,
                        column,
                        Stream.concat(Stream.of(fields).map(StructField::name), Stream.of("zone"))
                                .collect(Collectors.joining(", "))));
    }

    private static CellType cellType(DataType type, String name, String option) {
        return switch (type.typeName().replaceFirst("\\(.*", "")) {
            case "boolean", "byte", "short", "integer" -> CellType.INT32;
            case "long" -> CellType.INT64;
            case "float" -> CellType.FLOAT32;
            case "double", "decimal" -> CellType.FLOAT64;
            default ->
                throw new RasterException(
                        "%s: the column '%s' holds %s, and a pixel holds a number; choose a numeric column, or 'zone' to number the zones"
                                .formatted(option, name, type instanceof StringType ? "text" : type.simpleString()));
        };
    }

    private static @Nullable Number number(@Nullable Object cell) {
        if (cell instanceof Boolean flag) {
            return flag ? 1L : 0L;
        }
        if (cell instanceof Decimal decimal) {
            return decimal.toDouble();
        }
        if (cell instanceof Double || cell instanceof Float) {
            double value = ((Number) cell).doubleValue();
            return Double.isNaN(value) ? null : value;
        }
        return cell == null ? null : ((Number) cell).longValue();
    }

    /** The column's name. */
    String name() {
        return name;
    }

    /** The column's name, unless a scan's own column has that. */
    public String bandName() {
        return ScanColumns.isBand(name.toLowerCase(Locale.ROOT)) ? name : "value";
    }

    /** A type that holds any value of the column. */
    public CellType type() {
        return type;
    }

    ZoneFrame frame() {
        return all;
    }

    Crs crs() {
        return all.crs();
    }

    SparkSession spark() {
        return spark;
    }

    /** They cannot be shuffled as they are. */
    JavaRDD<Zone> zones() {
        Values values = values();
        return all.rows().flatMap(row -> values.zone(row.zone(), row.wkb(), row.attributes()));
    }

    public Values values() {
        return new Values(ordinal, all.attributes(Set.of()).size(), dataType);
    }
}
