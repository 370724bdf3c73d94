package io.sparkraster.sink.table;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A table for people to read: aligned columns, rounded numbers, and long geometries and bytes cut short. */
record AlignedTable(StructType schema) implements TableEncoder<AlignedTable.Summary> {
    private static final MathContext DIGITS = new MathContext(7, RoundingMode.HALF_EVEN);
    private static final int LONGEST_BYTES_CELL = 48;

    /** A longer cell pushes the rest of its row aside, and does not widen its column. */
    private static final int WIDEST_COLUMN = 120;

    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]");

    record Summary(long rows, List<Integer> widths) implements Serializable {}

    @Override
    public Summary writePart(Iterator<InternalRow> rows, OutputStream target) throws IOException {
        StructField[] fields = schema.fields();
        ValueWriter[] writers = Stream.of(fields).map(ValueWriters::plain).toArray(ValueWriter[]::new);
        int[] widths = new int[fields.length];
        DataOutputStream out = CellFile.create(target);
        TextBuffer text = new TextBuffer();
        long count = 0;
        for (; rows.hasNext(); count++) {
            InternalRow row = rows.next();
            for (int i = 0; i < fields.length; i++) {
                String cell = row.isNullAt(i) ? "null" : cell(writers[i], row, i, text);
                widths[i] = Math.max(widths[i], Math.min(WIDEST_COLUMN, width(cell)));
                CellFile.write(text.text(cell), out);
            }
        }
        out.flush();
        return new Summary(count, IntStream.of(widths).boxed().toList());
    }

    @Override
    public void join(List<Summary> summaries, Parts parts, OutputStream out) throws IOException {
        String[] cells =
                Stream.of(schema.fieldNames()).map(AlignedTable::visible).toArray(String[]::new);
        int[] widths = Stream.of(cells).mapToInt(AlignedTable::width).toArray();
        summaries.forEach(summary ->
                Arrays.setAll(widths, i -> Math.max(widths[i], summary.widths().get(i))));
        TextBuffer text = new TextBuffer();
        line(cells, widths, text);
        Arrays.setAll(cells, i -> "-".repeat(widths[i]));
        line(cells, widths, text);
        for (int part = 0; part < summaries.size(); part++) {
            try (DataInputStream in = CellFile.open(parts.file(part))) {
                for (long row = summaries.get(part).rows(); row > 0; row--) {
                    for (int i = 0; i < cells.length; i++) {
                        cells[i] = new String(CellFile.read(in), StandardCharsets.UTF_8);
                    }
                    line(cells, widths, text);
                    text.flushIfFull(out);
                }
            }
        }
        text.flush(out);
    }

    private String cell(ValueWriter writer, InternalRow row, int ordinal, TextBuffer text) {
        DataType type = schema.apply(ordinal).dataType();
        if (type instanceof DoubleType && Double.isFinite(row.getDouble(ordinal))) {
            return rounded(row.getDouble(ordinal));
        }
        writer.write(row, ordinal, text);
        String cell = text.toString();
        text.clear();
        boolean cut = cell.length() > LONGEST_BYTES_CELL && type.existsRecursively(part -> part instanceof BinaryType);
        return visible(cut ? cell.substring(0, LONGEST_BYTES_CELL - 3) + "..." : cell);
    }

    /** Seven significant digits, but at least two decimals. */
    private static String rounded(double value) {
        double size = Math.abs(value);
        BigDecimal exact = BigDecimal.valueOf(value);
        if (size != 0 && (size < 1e-6 || size >= 1e16)) {
            return exact.round(DIGITS).stripTrailingZeros().toString().toLowerCase(Locale.ROOT);
        }
        return (size >= 1e5 ? exact.setScale(2, RoundingMode.HALF_EVEN) : exact.round(DIGITS))
                .stripTrailingZeros()
                .toPlainString();
    }

    private void line(String[] cells, int[] widths, TextBuffer text) {
        for (int i = 0; i < cells.length; i++) {
            String padding = " ".repeat(Math.max(0, widths[i] - width(cells[i])));
            text.text(i == 0 ? "" : "  ");
            if (schema.apply(i).dataType() instanceof NumericType) {
                text.text(padding).text(cells[i]);
            } else {
                text.text(cells[i]).text(i + 1 < cells.length ? padding : "");
            }
        }
        text.ascii('\n');
    }

    /** Control characters would break the row, or drive the terminal. */
    private static String visible(String text) {
        return CONTROL.matcher(text).replaceAll(found -> switch (found.group()) {
            case "\n" -> "\\\\n";
            case "\t" -> "\\\\t";
            default -> "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0));
        });
    }

    private static int width(String text) {
        return text.codePoints()
                .map(c -> Character.isIdeographic(c) ? 2 : Character.getType(c) == Character.NON_SPACING_MARK ? 0 : 1)
                .sum();
    }
}
