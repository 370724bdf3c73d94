package io.sparkraster.sink.table;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/** CSV as in RFC 4180, in UTF-8, with text that no spreadsheet takes for a formula. A null is an empty cell. */
record Csv(StructType schema) implements TextEncoder {
    private static final Pattern NUMBER = Pattern.compile("[+-](\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    @Override
    public String header() {
        return header(List.of(schema.fieldNames()));
    }

    @Override
    public BiConsumer<InternalRow, TextBuffer> rowWriter() {
        ValueWriter[] cells = Stream.of(schema.fields()).map(Csv::cell).toArray(ValueWriter[]::new);
        return (row, out) -> {
            for (int i = 0; i < cells.length; i++) {
                if (i > 0) {
                    out.ascii(',');
                }
                if (!row.isNullAt(i)) {
                    cells[i].write(row, i, out);
                } else if (cells.length == 1) {
                    // Readers skip an empty line.
                    out.text("\"\"");
                }
            }
            out.ascii('\n');
        };
    }

    static String header(List<String> names) {
        TextBuffer line = new TextBuffer();
        for (String name : names) {
            text(name.getBytes(StandardCharsets.UTF_8), line.size() == 0 ? line : line.ascii(','));
        }
        return line.ascii('\n').toString();
    }

    static ValueWriter cell(StructField field) {
        DataType type = field.dataType();
        ValueWriter plain = ValueWriters.plain(field);
        if (type instanceof NumericType || type instanceof TimestampType || type instanceof DateType) {
            return plain;
        }
        TextBuffer value = new TextBuffer();
        return new ValueWriter() {
            // A scene's name fills many rows in turn.
            private byte[] last = new byte[0];
            private byte[] escaped = {'"', '"'};

            @Override
            public void write(SpecializedGetters row, int ordinal, TextBuffer out) {
                value.clear();
                plain.write(row, ordinal, value);
                if (!value.holds(last)) {
                    last = value.toBytes();
                    value.clear();
                    text(last, value);
                    escaped = value.toBytes();
                }
                out.bytes(escaped);
            }
        };
    }

    private static void text(byte[] utf8, TextBuffer out) {
        // Semicolons and tabs part the cells in some spreadsheets, so that a formula could start after one.
        boolean quoted = utf8.length == 0;
        for (byte b : utf8) {
            quoted |= b == ',' || b == '"' || b == '\n' || b == '\r' || b == ';' || b == '\t';
        }
        String guard = isFormula(utf8) ? "'" : "";
        if (quoted) {
            out.text('"' + guard + new String(utf8, StandardCharsets.UTF_8).replace("\"", "\"\"") + '"');
        } else {
            out.text(guard).bytes(utf8);
        }
    }

    private static boolean isFormula(byte[] utf8) {
        return utf8.length > 0
                && "=+-@\t\r".indexOf(utf8[0]) >= 0
                && !NUMBER.matcher(new String(utf8, StandardCharsets.UTF_8)).matches();
    }
}
