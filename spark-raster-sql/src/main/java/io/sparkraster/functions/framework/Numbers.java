package io.sparkraster.functions.framework;

import io.sparkraster.RasterException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads numbers of any SQL type, alone or in arrays, maps and structs. A null among them gives null. */
final class Numbers {
    private Numbers() {}

    static boolean isNumber(DataType type) {
        return type instanceof NumericType || type instanceof NullType;
    }

    static boolean isArray(DataType type) {
        return type instanceof ArrayType array && isNumber(array.elementType());
    }

    /** Whether a struct has a number under each of these names, in any order and letter case. */
    static boolean hasFields(DataType type, String... names) {
        return type instanceof StructType struct
                && Stream.of(names).allMatch(name -> {
                    int ordinal = ordinal(struct, name);
                    return ordinal >= 0 && isNumber(struct.fields()[ordinal].dataType());
                });
    }

    static double of(Object raw) {
        return raw instanceof Decimal decimal ? decimal.toDouble() : ((Number) raw).doubleValue();
    }

    static int whole(double number) {
        if (number != (int) number) {
            throw new RasterException("%s is not a whole number between -2147483648 and 2147483647".formatted(number));
        }
        return (int) number;
    }

    static double @Nullable [] array(Object raw, DataType type) {
        ArrayData array = (ArrayData) raw;
        boolean complete = IntStream.range(0, array.numElements()).noneMatch(array::isNullAt);
        return complete ? withGaps(array, ((ArrayType) type).elementType()) : null;
    }

    /** With NaN for a null. */
    static double[] withGaps(ArrayData array, DataType elementType) {
        double[] numbers = new double[array.numElements()];
        Arrays.setAll(numbers, i -> array.isNullAt(i) ? Double.NaN : of(array.get(i, elementType)));
        return numbers;
    }

    /** From a struct by these names, or from an array in this order. */
    static double @Nullable [] fields(Object raw, DataType type, String... names) {
        if (!(type instanceof StructType struct)) {
            double[] numbers = array(raw, type);
            if (numbers != null && numbers.length != names.length) {
                throw new RasterException("the array has %d numbers, but needs %d: %s"
                        .formatted(numbers.length, names.length, String.join(", ", names)));
            }
            return numbers;
        }
        InternalRow row = (InternalRow) raw;
        double[] numbers = new double[names.length];
        for (int i = 0; i < names.length; i++) {
            int ordinal = ordinal(struct, names[i]);
            if (row.isNullAt(ordinal)) {
                return null;
            }
            numbers[i] = of(row.get(ordinal, struct.fields()[ordinal].dataType()));
        }
        return numbers;
    }

    /** An array of arrays, with NaN for a null cell. */
    static double @Nullable [][] matrix(Object raw, DataType type) {
        DataType cellType = ((ArrayType) ((ArrayType) type).elementType()).elementType();
        ArrayData rows = (ArrayData) raw;
        double[][] matrix = new double[rows.numElements()][];
        for (int i = 0; i < matrix.length; i++) {
            if (rows.isNullAt(i)) {
                return null;
            }
            matrix[i] = withGaps(rows.getArray(i), cellType);
        }
        return matrix;
    }

    /** The keys, then the values with NaN for a null. */
    static double[][] pairs(Object raw, DataType type) {
        MapData map = (MapData) raw;
        MapType types = (MapType) type;
        return new double[][] {withGaps(map.keyArray(), types.keyType()), withGaps(map.valueArray(), types.valueType())
        };
    }

    private static int ordinal(StructType struct, String name) {
        StructField[] fields = struct.fields();
        for (int i = 0; i < fields.length; i++) {
            if (fields[i].name().equalsIgnoreCase(name)) {
                return i;
            }
        }
        return -1;
    }
}
