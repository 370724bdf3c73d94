package io.sparkraster.source;

import io.sparkraster.RasterException;
import io.sparkraster.tile.Tile;
import io.sparkraster.types.TileType;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** Where the tiles and their labels are in any DataFrame of tiles: read, filtered, computed or stored. */
public final class TileFrame implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> bandNames;
    private final int[] bandOrdinals;
    private final int sceneOrdinal;
    private final int datetimeOrdinal;

    private TileFrame(StructType schema) {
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

    public static TileFrame of(Dataset<Row> frame) {
        return new TileFrame(frame.schema());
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

    /** The tile columns, in order. */
    public List<String> bandNames() {
        return bandNames;
    }

    public int ordinal(String band) {
        int index = bandNames.indexOf(band);
        if (index < 0) {
            throw new RasterException(
                    "There is no band '%s'; the bands are %s".formatted(band, String.join(", ", bandNames)));
        }
        return bandOrdinals[index];
    }

    /** Null where the row has none. */
    public @Nullable Tile tile(InternalRow row, String band) {
        int ordinal = ordinal(band);
        return row.isNullAt(ordinal) ? null : TileType.fromRow(row.getStruct(ordinal, TileType.SCHEMA.size()));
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
