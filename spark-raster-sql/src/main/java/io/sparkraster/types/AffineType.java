package io.sparkraster.types;

import io.sparkraster.grid.Affine;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** An {@link Affine} as a column. */
public final class AffineType {
    public static final StructType SCHEMA = Structs.of(DataTypes.DoubleType, "a", "b", "c", "d", "e", "f");

    private AffineType() {}

    public static boolean matches(DataType type) {
        return Structs.matches(SCHEMA, type);
    }

    public static InternalRow toRow(Affine t) {
        return new GenericInternalRow(new Object[] {t.a(), t.b(), t.c(), t.d(), t.e(), t.f()});
    }

    public static Affine fromRow(InternalRow row) {
        Structs.requireAll(row, SCHEMA, "an affine transform");
        return new Affine(
                row.getDouble(0),
                row.getDouble(1),
                row.getDouble(2),
                row.getDouble(3),
                row.getDouble(4),
                row.getDouble(5));
    }
}
