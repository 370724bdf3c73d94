package io.sparkraster.types;

import io.sparkraster.grid.Window;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A {@link Window} as a column. */
public final class WindowType {
    public static final StructType SCHEMA = Structs.of(DataTypes.IntegerType, "col_off", "row_off", "width", "height");

    private WindowType() {}

    public static boolean matches(DataType type) {
        return Structs.matches(SCHEMA, type);
    }

    public static InternalRow toRow(Window window) {
        return new GenericInternalRow(new Object[] {window.colOff(), window.rowOff(), window.width(), window.height()});
    }

    public static Window fromRow(InternalRow row) {
        Structs.requireAll(row, SCHEMA, "a window");
        return new Window(row.getInt(0), row.getInt(1), row.getInt(2), row.getInt(3));
    }
}
