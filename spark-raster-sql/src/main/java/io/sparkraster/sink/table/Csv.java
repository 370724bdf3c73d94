package io.sparkraster.sink.table;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/** CSV as in RFC 4180, in UTF-8, with text that no spreadsheet takes for a formula. A null is an empty cell. */
record Csv(StructType schema) implements TextEncoder {
    private static final Pattern NUMBER = Pattern.compile("[+-](\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    private static final String FORMULA_STARTS = "=+-@\t\r";
    /** Semicolons and tabs part the cells in some spreadsheets, so that a formula could start after one. */
    private static final byte[] NEEDS_QUOTES = TextBuffer.setOf(c -> ",\"\n\r;\t".indexOf(c) >= 0);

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
            int start = (line.size() == 0 ? line : line.ascii(',')).size();
            escape(line.text(name), start);
        }
        return line.ascii('\n').toString();
    }

    static ValueWriter cell(StructField field) {
        DataType type = field.dataType();
        ValueWriter plain = ValueWriters.plain(field);
        if (type instanceof NumericType || type instanceof TimestampType || type instanceof DateType) {
            return plain;
        }
        return (row, i, out) -> {
            int start = out.size();
            plain.write(row, i, out);
            escape(out, start);
        };
    }

    /** Turns the text from {@code start} on into a cell. */
    private static void escape(TextBuffer out, int start) {
        boolean quoted = out.size() == start
                || out.hasAny(start, NEEDS_QUOTES)
                || out.at(start) == ' '
                || out.at(out.size() - 1) == ' ';
        boolean suspect = out.size() > start && FORMULA_STARTS.indexOf(out.at(start)) >= 0;
        if (quoted || suspect) {
            String text = out.cut(start);
            String guarded = suspect && !NUMBER.matcher(text).matches() ? "'" + text : text;
            out.text(quoted ? '"' + guarded.replace("\"", "\"\"") + '"' : guarded);
        }
    }
}
