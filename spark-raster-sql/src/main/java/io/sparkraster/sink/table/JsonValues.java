package io.sparkraster.sink.table;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.sparkraster.types.GeometryColumn;
import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Values as JSON. It has no NaN, which becomes null, and no infinities, which become text. */
final class JsonValues {
    private static final byte[] NULL = "null".getBytes(StandardCharsets.UTF_8);

    /** Beyond ASCII, since Spark's text need not be valid UTF-8. */
    private static final byte[] NOT_PLAIN = TextBuffer.setOf(c -> c < ' ' || c > '~' || c == '"' || c == '\\');

    private JsonValues() {}

    /** Writes rows as objects that have the fields at {@code ordinals}. */
    static BiConsumer<InternalRow, TextBuffer> object(StructType schema, int[] ordinals) {
        byte[][] keys = new byte[ordinals.length][];
        ValueWriter[] writers = new ValueWriter[ordinals.length];
        for (int i = 0; i < ordinals.length; i++) {
            StructField field = schema.apply(ordinals[i]);
            keys[i] = new TextBuffer()
                    .text(i == 0 ? "\"" : ",\"")
                    .bytes(escaped(field.name()))
                    .text("\":")
                    .toBytes();
            writers[i] = GeometryColumn.isMarked(field) ? quoted(ValueWriters.plain(field)) : writer(field.dataType());
        }
        return (row, out) -> {
            out.ascii('{');
            for (int i = 0; i < ordinals.length; i++) {
                orNull(writers[i], row, ordinals[i], out.bytes(keys[i]));
            }
            out.ascii('}');
        };
    }

    static BiConsumer<InternalRow, TextBuffer> object(StructType schema) {
        return object(schema, IntStream.range(0, schema.size()).toArray());
    }

    static ValueWriter writer(DataType type) {
        if (type instanceof StructType struct) {
            BiConsumer<InternalRow, TextBuffer> object = object(struct);
            return (row, i, out) -> object.accept(row.getStruct(i, struct.size()), out);
        }
        if (type instanceof ArrayType array) {
            return array(writer(array.elementType()));
        }
        if (type instanceof MapType map) {
            return map(quoted(ValueWriters.key(map.keyType())), writer(map.valueType()));
        }
        ValueWriter plain = ValueWriters.plain(type);
        if (type instanceof DoubleType || type instanceof FloatType) {
            ValueWriter text = quoted(plain);
            return (row, i, out) -> {
                double value = type instanceof DoubleType ? row.getDouble(i) : row.getFloat(i);
                if (Double.isNaN(value)) {
                    out.bytes(NULL);
                } else {
                    (Double.isInfinite(value) ? text : plain).write(row, i, out);
                }
            };
        }
        return type instanceof NumericType || type instanceof BooleanType ? plain : quoted(plain);
    }

    private static ValueWriter array(ValueWriter element) {
        return (row, ordinal, out) -> {
            ArrayData array = row.getArray(ordinal);
            out.ascii('[');
            for (int i = 0; i < array.numElements(); i++) {
                orNull(element, array, i, i == 0 ? out : out.ascii(','));
            }
            out.ascii(']');
        };
    }

    private static ValueWriter map(ValueWriter key, ValueWriter value) {
        return (row, ordinal, out) -> {
            MapData map = row.getMap(ordinal);
            out.ascii('{');
            for (int i = 0; i < map.numElements(); i++) {
                key.write(map.keyArray(), i, i == 0 ? out : out.ascii(','));
                orNull(value, map.valueArray(), i, out.ascii(':'));
            }
            out.ascii('}');
        };
    }

    private static void orNull(ValueWriter writer, SpecializedGetters row, int ordinal, TextBuffer out) {
        if (row.isNullAt(ordinal)) {
            out.bytes(NULL);
        } else {
            writer.write(row, ordinal, out);
        }
    }

    private static ValueWriter quoted(ValueWriter plain) {
        return (row, i, out) -> {
            int start = out.ascii('"').size();
            plain.write(row, i, out);
            if (out.hasAny(start, NOT_PLAIN)) {
                out.bytes(escaped(out.cut(start)));
            }
            out.ascii('"');
        };
    }

    private static byte[] escaped(String text) {
        return JsonStringEncoder.getInstance().quoteAsUTF8(text);
    }
}
