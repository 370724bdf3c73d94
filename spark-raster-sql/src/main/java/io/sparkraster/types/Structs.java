package io.sparkraster.types;

import io.sparkraster.RasterException;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** What the column types share. Their fields are all nullable, as they come back from Parquet. */
final class Structs {
    private Structs() {}

    static StructType of(DataType type, String... names) {
        StructType struct = new StructType();
        for (String name : names) {
            struct = struct.add(name, type);
        }
        return struct;
    }

    /** Whether names, order and types agree; nullability and comments do not count. */
    static boolean matches(DataType expected, DataType actual) {
        if (!(expected instanceof StructType wanted && actual instanceof StructType given)) {
            return expected.equals(actual);
        }
        StructField[] wantedFields = wanted.fields();
        StructField[] givenFields = given.fields();
        return wantedFields.length == givenFields.length
                && IntStream.range(0, wantedFields.length)
                        .allMatch(i -> wantedFields[i].name().equalsIgnoreCase(givenFields[i].name())
                                && matches(wantedFields[i].dataType(), givenFields[i].dataType()));
    }

    /** Spark reads a null number as 0, which would pass for a value. */
    static void requireAll(InternalRow row, StructType schema, String what) {
        for (int field = 0; field < schema.size(); field++) {
            require(row, schema, field, what);
        }
    }

    static void require(InternalRow row, StructType schema, int field, String what) {
        if (row.isNullAt(field)) {
            throw new RasterException("The field '%s' of %s is null".formatted(schema.fields()[field].name(), what));
        }
    }
}
