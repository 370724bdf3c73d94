package io.sparkraster.source;

import static org.apache.spark.sql.functions.lit;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.crs.Crs;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import io.sparkraster.tile.canvas.Canvas;
import io.sparkraster.types.TileType;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/** Decodes the rows of any DataFrame of tiles: read, filtered, computed or stored. */
public final class TileRows implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final Encoding ALL_MISSING = Encoding.of(CellType.UINT8).withNodata("0");

    private final List<String> bandNames;
    private final int[] bandOrdinals;
    private final int sceneOrdinal;
    private final int datetimeOrdinal;

    private TileRows(StructType schema) {
        StructField[] fields = schema.fields();
        bandOrdinals = IntStream.range(0, fields.length)
                .filter(i -> TileType.matches(fields[i].dataType()))
                .toArray();
        bandNames = IntStream.of(bandOrdinals).mapToObj(i -> fields[i].name()).toList();
        if (bandNames.isEmpty()) {
            throw new RasterException(
                    "Expected a DataFrame of tiles, but none of its columns (%s) is one; read rasters with the format geotiff, or raster_read"
                            .formatted(String.join(", ", schema.fieldNames())));
        }
        if (Set.copyOf(bandNames).size() < bandNames.size()) {
            throw new RasterException(
                    "Two tile columns have the same name among %s; rename one".formatted(String.join(", ", bandNames)));
        }
        sceneOrdinal = find(fields, ScanColumns.SCENE, StringType.class, "string");
        datetimeOrdinal = find(fields, ScanColumns.DATETIME, TimestampType.class, "timestamp");
    }

    public static TileRows of(Dataset<Row> frame) {
        return new TileRows(frame.schema());
    }

    private static int find(StructField[] fields, String name, Class<? extends DataType> type, String typeName) {
        int[] found = IntStream.range(0, fields.length)
                .filter(i -> fields[i].name().equalsIgnoreCase(name))
                .toArray();
        if (found.length > 1 || (found.length == 1 && !type.isInstance(fields[found[0]].dataType()))) {
            throw new RasterException(
                    "A DataFrame of tiles may have one column '%s', of type %s; cast, rename or drop it"
                            .formatted(name, typeName));
        }
        return found.length == 0 ? -1 : found[0];
    }

    /** The frame's labels, some bands whole, and some without their cells, so that Spark makes no more than that. */
    public static Dataset<Row> select(Dataset<Row> frame, List<String> bands, List<String> withoutCells) {
        TileRows rows = of(frame);
        String[] names = frame.columns();
        Column nothing = lit(null).cast(DataTypes.BinaryType);
        // By number, since other columns may share a name.
        Dataset<Row> numbered = frame.toDF(
                IntStream.range(0, names.length).mapToObj(i -> "c" + i).toArray(String[]::new));
        Stream<Column> labels = IntStream.of(rows.sceneOrdinal, rows.datetimeOrdinal)
                .filter(i -> i >= 0)
                .mapToObj(i -> numbered.col("c" + i).as(names[i]));
        Stream<Column> whole = bands.stream()
                .map(band -> numbered.col("c" + rows.ordinal(band)).as(band));
        Stream<Column> headers = withoutCells.stream().map(band -> numbered.col("c" + rows.ordinal(band))
                .withField("cells", nothing)
                .withField("mask", nothing)
                .as(band));
        return numbered.select(
                Stream.of(labels, whole, headers).flatMap(columns -> columns).toArray(Column[]::new));
    }

    /** The frame's rows for a job that goes through them several times. They are computed once, and kept on the executors' disks. */
    public static JavaRDD<InternalRow> computedOnce(Dataset<Row> frame) {
        StructType schema = frame.schema();
        JavaRDD<byte[]> packed = Frames.rows(frame)
                .mapPartitions(rows -> LazyIterators.map(
                        rows,
                        PackedRows.packer(
                                schema, IntStream.range(0, schema.size()).toArray())));
        // Told the type, Spark picks Kryo, which unlike Java's serializer does not hold on to what it has written.
        return new JavaRDD<byte[]>(packed.rdd().retag(byte[].class), ClassTag.apply(byte[].class))
                .persist(StorageLevel.DISK_ONLY())
                .map(bytes -> PackedRows.view(bytes, schema.size()));
    }

    /** The tile columns, in order. */
    public List<String> bandNames() {
        return bandNames;
    }

    private int ordinal(String band) {
        int index = bandNames.indexOf(band);
        if (index < 0) {
            throw new RasterException(
                    "There is no band '%s'; the bands are %s".formatted(band, String.join(", ", bandNames)));
        }
        return bandOrdinals[index];
    }

    /** Where the row lies: the place of its first tile. Null if it has none. */
    public @Nullable Placement placement(InternalRow row) {
        for (String band : bandNames) {
            InternalRow tile = struct(row, band);
            if (tile != null) {
                return TileType.placement(tile);
            }
        }
        return null;
    }

    /** A tile's fields, for {@link TileType}. Null where the row has none. */
    public @Nullable InternalRow struct(InternalRow row, String band) {
        int ordinal = ordinal(band);
        return row.isNullAt(ordinal) ? null : row.getStruct(ordinal, TileType.SCHEMA.size());
    }

    /** Null where the row has none. Refuses one that lies elsewhere than the row's first. */
    public @Nullable Tile tile(InternalRow row, String band) {
        return tile(row, band, null);
    }

    private @Nullable Tile tile(InternalRow row, String band, @Nullable CellBuffer reused) {
        InternalRow struct = struct(row, band);
        if (struct == null) {
            return null;
        }
        Tile tile = TileType.fromRow(struct, reused);
        if (!isSamePlace(Objects.requireNonNull(placement(row)), tile.placement())) {
            throw new RasterException(
                    "%s: the tiles of one row (%s) lie in different places, or on different grids; select those that belong together, or warp them to one grid"
                            .formatted(
                                    Objects.requireNonNullElse(scene(row), "A DataFrame"),
                                    String.join(", ", bandNames)));
        }
        return tile;
    }

    /** The cells of these bands in a row that has a {@link #placement}. A null tile is missing throughout. They last until the buffers, which are made here as they are needed, are next used. */
    public Cells[] cells(InternalRow row, List<String> bands, Map<String, CellBuffer> buffers) {
        return bands.stream()
                .map(band -> {
                    Tile tile = tile(row, band, buffers.computeIfAbsent(band, first -> new CellBuffer()));
                    return tile != null
                            ? tile.cells()
                            : new Canvas(
                                            ALL_MISSING,
                                            Objects.requireNonNull(placement(row))
                                                    .window())
                                    .finish();
                })
                .toArray(Cells[]::new);
    }

    public boolean isRepeated(InternalRow row, String band) {
        InternalRow tile = struct(row, band);
        return tile != null && TileType.isRepeated(tile);
    }

    private static boolean isSamePlace(Placement a, Placement b) {
        return a.equals(b)
                || (a.grid().equals(b.grid())
                        && ((a.crs() == null || b.crs() == null)
                                ? Objects.equals(a.crs(), b.crs())
                                : Crs.of(a.crs()).isSameAs(Crs.of(b.crs()))));
    }

    /** Null where there is no such column, or it is null. */
    public @Nullable String scene(InternalRow row) {
        return sceneOrdinal < 0 || row.isNullAt(sceneOrdinal)
                ? null
                : row.getUTF8String(sceneOrdinal).toString();
    }

    /** Null where there is no such column, or it is null. */
    public @Nullable Instant datetime(InternalRow row) {
        return datetimeOrdinal < 0 || row.isNullAt(datetimeOrdinal)
                ? null
                : Instant.EPOCH.plus(row.getLong(datetimeOrdinal), ChronoUnit.MICROS);
    }
}
