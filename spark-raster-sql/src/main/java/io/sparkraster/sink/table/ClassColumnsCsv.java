package io.sparkraster.sink.table;

import io.sparkraster.RasterException;
import io.sparkraster.types.Columns;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * CSV in which a map from numbers to numbers, such as a histogram, becomes one column for each key that any row has. The
 * tasks format all values; the driver only puts them in their columns.
 */
record ClassColumnsCsv(StructType schema) implements TableEncoder<ClassColumnsCsv.Summary> {
    private static final int MOST_CLASSES = 65_536;
    private static final int NULL_MAP = -1;
    private static final byte[] ZERO = {'0'};

    /** For each column, its keys in order. */
    record Summary(long rows, List<TreeSet<Double>> classes) implements Serializable {}

    static boolean isNeeded(StructType schema) {
        return Stream.of(schema.fields()).anyMatch(ClassColumnsCsv::hasClasses);
    }

    @Override
    public Summary writePart(Iterator<InternalRow> rows, OutputStream target) throws IOException {
        StructField[] fields = schema.fields();
        ValueWriter[] writers = Stream.of(fields)
                .map(field ->
                        hasClasses(field) ? ValueWriters.plain(mapType(field).valueType()) : Csv.cell(field))
                .toArray(ValueWriter[]::new);
        List<TreeSet<Double>> classes = noClasses();
        DataOutputStream out = CellFile.create(target);
        TextBuffer text = new TextBuffer();
        long count = 0;
        for (; rows.hasNext(); count++) {
            InternalRow row = rows.next();
            for (int i = 0; i < fields.length; i++) {
                if (!hasClasses(fields[i])) {
                    writeCell(writers[i], row, i, text, out);
                } else if (row.isNullAt(i)) {
                    out.writeInt(NULL_MAP);
                } else {
                    MapData map = row.getMap(i);
                    out.writeInt(map.numElements());
                    for (int entry = 0; entry < map.numElements(); entry++) {
                        // Adding zero turns -0.0 into 0.0.
                        double key = ((Number) map.keyArray()
                                                .get(entry, mapType(fields[i]).keyType()))
                                        .doubleValue()
                                + 0.0;
                        classes.get(i).add(key);
                        out.writeDouble(key);
                        writeCell(writers[i], map.valueArray(), entry, text, out);
                    }
                    checkClasses(i, classes.get(i));
                }
            }
        }
        out.flush();
        return new Summary(count, classes);
    }

    @Override
    public void join(List<Summary> summaries, Parts parts, OutputStream out) throws IOException {
        List<TreeSet<Double>> classes = noClasses();
        double[][] keys = new double[schema.size()][];
        List<String> names = new ArrayList<>();
        for (int i = 0; i < keys.length; i++) {
            for (Summary summary : summaries) {
                classes.get(i).addAll(summary.classes().get(i));
                checkClasses(i, classes.get(i));
            }
            keys[i] = classes.get(i).stream().mapToDouble(Double::doubleValue).toArray();
            String name = schema.apply(i).name();
            if (keys[i].length == 0) {
                names.add(name);
            }
            classes.get(i).forEach(key -> names.add(name + "_" + ValueWriters.className(key)));
        }
        // An attribute comes first, but it is the one that gives way.
        Collections.reverse(names);
        List<String> distinct = Columns.distinct(names);
        Collections.reverse(distinct);
        TextBuffer text = new TextBuffer().text(Csv.header(distinct));
        for (int part = 0; part < summaries.size(); part++) {
            try (DataInputStream in = CellFile.open(parts.file(part))) {
                for (long row = summaries.get(part).rows(); row > 0; row--) {
                    copyRow(in, keys, text);
                    text.flushIfFull(out);
                }
            }
        }
        text.flush(out);
    }

    private void copyRow(DataInputStream in, double[][] keys, TextBuffer text) throws IOException {
        for (int i = 0; i < keys.length; i++) {
            if (i > 0) {
                text.ascii(',');
            }
            if (!hasClasses(schema.apply(i))) {
                text.bytes(CellFile.read(in));
                continue;
            }
            int entries = in.readInt();
            byte[][] cells = new byte[keys[i].length][];
            Arrays.fill(cells, entries == NULL_MAP ? new byte[0] : ZERO);
            for (; entries > 0; entries--) {
                cells[Arrays.binarySearch(keys[i], in.readDouble())] = CellFile.read(in);
            }
            for (int cell = 0; cell < cells.length; cell++) {
                (cell == 0 ? text : text.ascii(',')).bytes(cells[cell]);
            }
        }
        text.ascii('\n');
    }

    private static void writeCell(
            ValueWriter writer, SpecializedGetters row, int ordinal, TextBuffer text, DataOutputStream out)
            throws IOException {
        if (!row.isNullAt(ordinal)) {
            writer.write(row, ordinal, text);
        }
        CellFile.write(text, out);
    }

    private void checkClasses(int column, Set<Double> classes) {
        if (classes.size() > MOST_CLASSES) {
            throw new RasterException(
                    schema.apply(column).name() + " has more than 65,536 classes, too many for a column"
                            + " each in CSV; write JSON or Parquet, or round the values");
        }
    }

    private List<TreeSet<Double>> noClasses() {
        return Stream.generate(TreeSet<Double>::new).limit(schema.size()).toList();
    }

    private static boolean hasClasses(StructField field) {
        return field.dataType() instanceof MapType map
                && map.keyType() instanceof NumericType
                && !(map.keyType() instanceof DecimalType)
                && map.valueType() instanceof NumericType;
    }

    private static MapType mapType(StructField field) {
        return (MapType) field.dataType();
    }
}
