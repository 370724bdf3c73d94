package io.sparkraster.io.tiff.write;

import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The fields of one little-endian TIFF directory, to be written. */
final class TiffFields {
    private static final int TILE_OFFSETS = 324;
    private static final int TILE_BYTE_COUNTS = 325;

    private static final int ASCII = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;
    private static final int LONG8 = 16;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Field(int type, int count, byte[] values) {}

    private final SortedMap<Integer, Field> fields = new TreeMap<>();

    TiffFields shorts(int tag, int... values) {
        return integers(
                tag,
                SHORT,
                CellType.UINT16,
                Arrays.stream(values).asLongStream().toArray());
    }

    TiffFields longs(int tag, long... values) {
        return integers(tag, LONG, CellType.UINT32, values);
    }

    TiffFields doubles(int tag, double... values) {
        return integers(
                tag,
                DOUBLE,
                CellType.UINT64,
                Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray());
    }

    TiffFields text(int tag, String text) {
        byte[] bytes = (text + '\0').getBytes(StandardCharsets.UTF_8);
        fields.put(tag, new Field(ASCII, bytes.length, bytes));
        return this;
    }

    TiffFields blocks(boolean big, long[] offsets, long[] lengths) {
        longs(TILE_BYTE_COUNTS, lengths);
        return big ? integers(TILE_OFFSETS, LONG8, CellType.UINT64, offsets) : longs(TILE_OFFSETS, offsets);
    }

    private TiffFields integers(int tag, int type, CellType width, long[] values) {
        byte[] bytes = new byte[values.length * width.bytes()];
        for (int i = 0; i < values.length; i++) {
            CellBits.write(width, bytes, i, values[i]);
        }
        fields.put(tag, new Field(type, values.length, bytes));
        return this;
    }

    /** The start of a file: signature, preamble, each directory with its long values, then all tables of blocks. */
    static byte[] encode(List<TiffFields> directories, boolean big, byte[] preamble) {
        int word = big ? 8 : 4;
        int first = even(2 * word + preamble.length);
        int tables = first;
        int tableBytes = 0;
        for (TiffFields directory : directories) {
            tables += directory.entryBytes(word) + directory.valueBytes(word, tag -> !isTable(tag));
            tableBytes += directory.valueBytes(word, TiffFields::isTable);
        }
        ByteBuffer out = ByteBuffer.allocate(tables + tableBytes).order(ByteOrder.LITTLE_ENDIAN);
        out.put((byte) 'I').put((byte) 'I').putShort((short) (big ? 43 : 42));
        if (big) {
            out.putInt(word);
        }
        put(out, word, first);
        out.put(preamble).position(first);
        for (int i = 0; i < directories.size(); i++) {
            TiffFields directory = directories.get(i);
            int values = out.position() + directory.entryBytes(word);
            put(out, big ? 8 : 2, directory.fields.size());
            for (Map.Entry<Integer, Field> entry : directory.fields.entrySet()) {
                Field field = entry.getValue();
                byte[] bytes = field.values;
                put(out, 2, entry.getKey());
                put(out, 2, field.type);
                put(out, word, field.count);
                if (bytes.length <= word) {
                    out.put(Arrays.copyOf(bytes, word));
                } else if (isTable(entry.getKey())) {
                    tables = putElsewhere(out, word, tables, bytes);
                } else {
                    values = putElsewhere(out, word, values, bytes);
                }
            }
            put(out, word, i + 1 < directories.size() ? values : 0);
            out.position(values);
        }
        return out.array();
    }

    private static int putElsewhere(ByteBuffer out, int word, int offset, byte[] bytes) {
        put(out, word, offset);
        out.put(offset, bytes);
        return even(offset + bytes.length);
    }

    private static void put(ByteBuffer out, int bytes, long value) {
        for (int i = 0; i < bytes; i++) {
            out.put((byte) (value >>> (8 * i)));
        }
    }

    private int entryBytes(int word) {
        return (word == 8 ? 8 : 2) + fields.size() * (4 + 2 * word) + word;
    }

    private int valueBytes(int word, Predicate<Integer> tags) {
        return fields.entrySet().stream()
                .filter(entry -> tags.test(entry.getKey()))
                .mapToInt(entry -> entry.getValue().values.length)
                .filter(length -> length > word)
                .map(TiffFields::even)
                .sum();
    }

    private static boolean isTable(int tag) {
        return tag == TILE_OFFSETS || tag == TILE_BYTE_COUNTS;
    }

    private static int even(int offset) {
        return offset + (offset & 1);
    }
}
