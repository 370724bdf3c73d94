package io.sparkraster.types;

import io.sparkraster.grid.Bounds;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** {@link Bounds} as a column. */
public final class BoundsType {
    public static final StructType SCHEMA = Structs.of(DataTypes.DoubleType, "xmin", "ymin", "xmax", "ymax");

    private BoundsType() {}

    public static boolean matches(DataType type) {
        return Structs.matches(SCHEMA, type);
    }

    public static InternalRow toRow(Bounds bounds) {
        return new GenericInternalRow(new Object[] {bounds.xmin(), bounds.ymin(), bounds.xmax(), bounds.ymax()});
    }

    public static Bounds fromRow(InternalRow row) {
        Structs.requireAll(row, SCHEMA, "bounds");
        return new Bounds(row.getDouble(0), row.getDouble(1), row.getDouble(2), row.getDouble(3));
    }
}
