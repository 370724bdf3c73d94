package io.sparkraster.engine;

import io.sparkraster.grid.Window;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.SceneLabel;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Tile;
import io.sparkraster.tile.canvas.Canvas;
import io.sparkraster.types.TileType;
import io.sparkraster.types.WindowType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Makes the rows that the Python worker of a {@link MappedPlan} is sent: the columns that it passes on, and last a struct that
 * says what to call the function with. Its reader is {@code _workers.py}.
 *
 * @param passed the columns that are passed on; a band among them is null unless it is in {@code kept}
 * @param bands the function's arguments
 * @param wanted the outputs to send back
 * @param dates the number of rows that make up one call
 * @param anyType whether the outputs may come back in any type that holds their values
 */
record FunctionInputs(
        List<String> passed, List<String> kept, List<String> bands, List<String> wanted, int dates, boolean anyType)
        implements Serializable {
    private static final String COLUMN = "spark_raster.call";
    private static final StructType CALL = new StructType()
            .add(ScanColumns.SCENE, DataTypes.StringType)
            .add(ScanColumns.DATETIME, DataTypes.TimestampType)
            .add(ScanColumns.WINDOW, WindowType.SCHEMA)
            .add("tiles", DataTypes.createArrayType(TileType.SCHEMA))
            .add("wanted", DataTypes.createArrayType(DataTypes.StringType))
            .add("dates", DataTypes.IntegerType)
            .add("any_type", DataTypes.BooleanType);

    StructType schema(StructType result) {
        return new StructType(passed.stream()
                        .map(name -> new StructField(name, result.apply(name).dataType(), true, Metadata.empty()))
                        .toArray(StructField[]::new))
                .add(COLUMN, CALL);
    }

    /** {@code cells} are those of all the layer's bands in {@code wide}, which is the window with its margin. */
    InternalRow row(LayerInfo layer, SceneLabel label, Window window, Window wide, Cells[] cells) {
        List<String> names = layer.bandNames();
        InternalRow place = new TileEncoder(passed.stream()
                        .map(name -> ScanColumns.isBand(name) ? ScanColumns.WINDOW : name)
                        .toList())
                .row(layer, label, window, cells);
        Object[] row = Arrays.copyOf(((GenericInternalRow) place).values(), passed.size() + 1);
        for (int i = 0; i < passed.size(); i++) {
            int band = names.indexOf(passed.get(i));
            if (kept.contains(passed.get(i))) {
                row[i] = tile(
                        layer, band, window, wide.equals(window) ? cells[band] : Canvas.cut(cells[band], wide, window));
            } else if (ScanColumns.isBand(passed.get(i))) {
                row[i] = null;
            }
        }
        row[passed.size()] = new GenericInternalRow(new @Nullable Object[] {
            label.value(ScanColumns.SCENE),
            label.value(ScanColumns.DATETIME),
            WindowType.toRow(window),
            new GenericArrayData(bands.stream()
                    .map(names::indexOf)
                    .map(band -> tile(layer, band, wide, cells[band]))
                    .toArray()),
            new GenericArrayData(wanted.stream().map(UTF8String::fromString).toArray()),
            dates,
            anyType
        });
        return new GenericInternalRow(row);
    }

    private static InternalRow tile(LayerInfo layer, int band, Window window, Cells cells) {
        // Spark copies each row into its own format before it asks for the next.
        return TileType.toRowSharingCells(
                new Tile(layer.placement(window), cells, layer.bands().get(band).repeated()));
    }
}
