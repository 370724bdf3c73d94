package io.sparkraster.source.zones;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.crs.Crs;
import io.sparkraster.types.Columns;
import io.sparkraster.types.GeometryColumn;
import io.sparkraster.vector.feature.DegreeRange;
import io.sparkraster.vector.geometry.Geometries;
import io.sparkraster.vector.h3.H3Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Any DataFrame with a geometry column, seen as zones: each with a unique number, WKB, and its other columns packed. */
public final class ZoneFrame {
    static final String ZONE = "zone";

    /** Put before the name of an attribute that is also the name of a result column. */
    public static final String CLASH_PREFIX = "zone_";

    private static final int NONE = -1;

    private final Dataset<Row> frame;
    private final int geometry;
    private final int zone;
    private final boolean sharesNumbers;
    private @Nullable Crs crs;
    private @Nullable JavaRDD<ZoneRow> rows;

    private ZoneFrame(Dataset<Row> frame, int geometry, int zone, boolean sharesNumbers) {
        this.frame = frame;
        this.geometry = geometry;
        this.zone = zone;
        this.sharesNumbers = sharesNumbers;
    }

    /** Looks only at the schema. */
    public static ZoneFrame of(Dataset<Row> zones) {
        Dataset<Row> shaped = withCellOutlines(zones);
        int geometry = requireGeometry(shaped);
        Dataset<Row> frame = GeometryColumn.withoutNativeTypes(shaped);
        StructField[] fields = frame.schema().fields();
        int zone = IntStream.range(0, fields.length)
                .filter(i -> fields[i].name().equalsIgnoreCase(ZONE) && isWhole(fields[i].dataType()))
                .findFirst()
                .orElse(NONE);
        return new ZoneFrame(frame, geometry, zone, false);
    }

    /** A frame without a geometry column gains one if it has a column of H3 cells; any other is left as it is. */
    public static Dataset<Row> withCellOutlines(Dataset<Row> zones) {
        Optional<String> ids = Stream.of(zones.schema().fields())
                .filter(field -> H3Cells.isColumnName(field.name())
                        && (field.dataType() instanceof StringType || field.dataType() instanceof LongType))
                .map(StructField::name)
                .min(Comparator.comparing(name -> !lowerCase(name).startsWith("h3")));
        if (ids.isEmpty() || GeometryColumn.find(zones.schema()).isPresent()) {
            return zones;
        }
        UDF1<@Nullable String, byte @Nullable []> outline =
                id -> id == null || id.isBlank() ? null : Geometries.toWkb(H3Cells.outline(H3Cells.parse(id)));
        return zones.select(
                functions.col("*"),
                functions
                        .udf(outline, DataTypes.BinaryType)
                        .apply(zones.col(ids.get()).cast("string"))
                        .as(GeometryColumn.NAME, geometryField(Crs.WGS84).metadata()));
    }

    /** The place of the geometry column. */
    public static int requireGeometry(Dataset<Row> zones) {
        return GeometryColumn.find(zones.schema())
                .orElseThrow(() -> new RasterException("the zones have no geometry column among "
                        + String.join(", ", zones.columns())
                        + "; name the one that holds WKB, WKT or GeoJSON geometry, or the one that holds H3 cells h3"));
    }

    /** The same frame, in which rows with one number are the members of one zone. */
    public ZoneFrame asMembers() {
        return new ZoneFrame(frame, geometry, zone, true);
    }

    /** The column {@code geometry}: WKB in {@code crs}. */
    public static StructField geometryField(Crs crs) {
        return GeometryColumn.field(GeometryColumn.NAME, crs);
    }

    /** If the column declares none, the first call runs a job to see what its values say. */
    public Crs crs() {
        if (crs == null) {
            Crs declared = GeometryColumn.crs(frame.schema().fields()[geometry]);
            crs = declared != null ? declared : GeometryColumn.crsOfValues(frame, geometry);
        }
        return crs;
    }

    private Layout layout() {
        return new Layout(frame.schema(), geometry, zone, crs());
    }

    /** The zone file that the frame is, unchanged; null for any other frame. */
    private @Nullable ZoneRdd file() {
        return Frames.source(frame).orElse(null) instanceof ZoneRdd read ? read : null;
    }

    /** The fields of {@link ZoneRow#attributes}, renamed where they clash with a result column or with {@code zone}. */
    public StructType attributes(Set<String> resultColumns) {
        StructField[] fields = frame.schema().fields();
        Set<String> reserved = new HashSet<>(resultColumns);
        reserved.add(ZONE);
        return avoiding(
                IntStream.of(Layout.attributes(fields.length, geometry, zone))
                        .mapToObj(i -> fields[i])
                        .toArray(StructField[]::new),
                reserved);
    }

    /** The zones, with the same numbers however often they are computed. The first call may run a job. */
    public JavaRDD<ZoneRow> rows() {
        if (rows == null) {
            rows = file() != null ? Frames.rows(frame).mapPartitions(layout()::ofFile) : stable(asTheyCome());
        }
        return rows;
    }

    /** As {@link #collectIfSmall}, but only of a file that the driver holds, so that it takes no job. */
    public Optional<List<ZoneRow>> ofFileIfSmall(long bytes) {
        return Optional.ofNullable(file()).flatMap(file -> file.held(bytes));
    }

    /** The zones in order, if their geometries and attributes take at most {@code bytes}. */
    public Optional<List<ZoneRow>> collectIfSmall(long bytes) {
        if (file() != null) {
            return ofFileIfSmall(bytes);
        }
        // Kept only to spare the frame a second computation.
        JavaRDD<ZoneRow> kept = asTheyCome().persist(StorageLevel.MEMORY_AND_DISK_SER());
        try {
            if (kept.map(ZoneRow::bytes).fold(0L, Long::sum) <= bytes) {
                return Optional.of(numbered(kept.collect()));
            }
            rows = rows == null ? stable(kept) : rows;
            return Optional.empty();
        } finally {
            kept.unpersist(false);
        }
    }

    /** The fields, nullable, under names that differ from each other and from {@code reserved} in more than case. */
    public static StructType avoiding(StructField[] fields, Set<String> reserved) {
        List<String> names =
                Columns.distinct(Stream.of(fields).map(StructField::name).toList());
        Set<String> clashing = reserved.stream().map(ZoneFrame::lowerCase).collect(Collectors.toSet());
        Set<String> taken = new HashSet<>(clashing);
        names.forEach(name -> taken.add(lowerCase(name)));
        StructField[] renamed = new StructField[fields.length];
        for (int i = 0; i < fields.length; i++) {
            String name = names.get(i);
            String free = clashing.contains(lowerCase(name)) ? Columns.claim(name, CLASH_PREFIX, taken) : name;
            renamed[i] = new StructField(free, fields[i].dataType(), true, fields[i].metadata());
        }
        return new StructType(renamed);
    }

    private JavaRDD<ZoneRow> asTheyCome() {
        return Frames.rows(frame).mapPartitions(layout()::ofFrame);
    }

    private JavaRDD<ZoneRow> stable(JavaRDD<ZoneRow> zones) {
        return this.zone == NONE ? StableZones.numbered(zones) : StableZones.withOwnNumbers(zones, !sharesNumbers);
    }

    private List<ZoneRow> numbered(List<ZoneRow> zones) {
        List<ZoneRow> numbered = new ArrayList<>(zones.size());
        Set<Long> taken = new HashSet<>();
        for (ZoneRow zone : zones) {
            if (this.zone != NONE && !sharesNumbers && !taken.add(zone.zone())) {
                throw StableZones.repeated(zone.zone());
            }
            numbered.add(this.zone == NONE ? zone.withZone(numbered.size()) : zone);
        }
        return numbered;
    }

    private static boolean isWhole(DataType type) {
        return type instanceof LongType
                || type instanceof IntegerType
                || type instanceof ShortType
                || type instanceof ByteType;
    }

    private static String lowerCase(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    private record Layout(StructType schema, int geometry, int zone, Crs crs) implements Serializable {
        static int[] attributes(int columns, int geometry, int zone) {
            return IntStream.range(0, columns)
                    .filter(i -> i != geometry && i != zone)
                    .toArray();
        }

        /** The rows of a {@link ZoneRdd} are checked already. */
        Iterator<ZoneRow> ofFile(Iterator<InternalRow> rows) {
            Function<@Nullable Object[], byte[]> packer = PackedRows.plainPacker(zone);
            return map(
                    rows,
                    row -> new ZoneRow(
                            row.getLong(zone),
                            row.getBinary(geometry),
                            packer.apply(((GenericInternalRow) row).values())));
        }

        Iterator<ZoneRow> ofFrame(Iterator<InternalRow> rows) {
            Function<InternalRow, byte[]> packer = PackedRows.packer(schema, attributes(schema.size(), geometry, zone));
            return map(rows, row -> new ZoneRow(number(row), wkb(row), packer.apply(row)));
        }

        private long number(InternalRow row) {
            if (zone == NONE) {
                return NONE;
            }
            if (row.isNullAt(zone)) {
                throw new RasterException("a zone has a null in its column 'zone'; fill, rename or drop the column");
            }
            return ((Number) row.get(zone, schema.apply(zone).dataType())).longValue();
        }

        private byte @Nullable [] wkb(InternalRow row) {
            try {
                Geometry shape = GeometryColumn.read(
                        row, geometry, schema.apply(geometry).dataType(), crs);
                byte[] wkb = shape == null ? null : Geometries.toWkb(shape);
                if (wkb != null) {
                    DegreeRange.check(wkb, crs);
                }
                return wkb;
            } catch (RasterException e) {
                String place = zone == NONE ? "the zones" : "zone " + number(row);
                throw new RasterException(
                        "column '" + schema.apply(geometry).name() + "' of " + place + ": " + e.getMessage(), e);
            }
        }

        private static Iterator<ZoneRow> map(Iterator<InternalRow> rows, Function<InternalRow, ZoneRow> conversion) {
            return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                    .map(conversion)
                    .iterator();
        }
    }
}
