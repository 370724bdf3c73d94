package io.sparkraster.tile;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** Turns the cells of a batch into doubles. Each thread has one, for the sake of its buffers. */
final class Gatherer {
    /** In place of the bits of nodata, where there are none. */
    static final int NO_BITS = -1;

    /** A line of the processor's cache. */
    private static final int SHORT_RUN_BYTES = 64;

    private static final ThreadLocal<Gatherer> OF_THREAD = ThreadLocal.withInitial(Gatherer::new);

    private final byte[] cells = new byte[PixelBatch.CAPACITY * Long.BYTES + SHORT_RUN_BYTES];
    private final Map<CellType, double[]> valuesByBits = new EnumMap<>(CellType.class);

    static Gatherer ofThread() {
        return OF_THREAD.get();
    }

    /** The batch's cells, until the next call. One long loop over a copy beats a short one for each run. */
    byte[] sideBySide(CellBuffer source, PixelBatch batch) {
        int[] runs = batch.runs;
        int bytes = source.type().bytes();
        byte[] data = source.data();
        for (int i = 0, to = 0; i < runs.length; to += runs[i + 2] * bytes, i += 3) {
            int from = (runs[i] * source.stride() + runs[i + 1]) * bytes;
            int length = runs[i + 2] * bytes;
            if (length > SHORT_RUN_BYTES || from > data.length - SHORT_RUN_BYTES) {
                System.arraycopy(data, from, cells, to, length);
                continue;
            }
            // A short run is copied with what follows it, which the next overwrites. No branch then hangs on its
            // length.
            for (int word = 0; word < SHORT_RUN_BYTES; word += Long.BYTES) {
                CellBits.LONGS.set(cells, to + word, (long) CellBits.LONGS.get(data, from + word));
            }
        }
        return cells;
    }

    /** For cells of one or two bytes. A look-up takes half the time of a conversion and a test for nodata. */
    void convertSmall(CellBuffer source, PixelBatch batch, int nodataBits, double[] out) {
        double[] table = valuesByBits.computeIfAbsent(source.type(), Gatherer::everyValue);
        if (nodataBits == NO_BITS) {
            lookUp(source, batch, table, out);
            return;
        }
        double value = table[nodataBits];
        table[nodataBits] = Double.NaN;
        try {
            lookUp(source, batch, table, out);
        } finally {
            table[nodataBits] = value;
        }
    }

    private static double[] everyValue(CellType type) {
        double[] table = new double[1 << (8 * type.bytes())];
        Arrays.setAll(table, bits -> CellBits.toDouble(type, bits));
        return table;
    }

    /** For cells of one or two bytes: writes {@code table[bits]}. */
    void lookUp(CellBuffer source, PixelBatch batch, double[] table, double[] out) {
        if (source.type().bytes() == 1) {
            lookUpBytes(sideBySide(source, batch), table, out, batch.size());
        } else {
            lookUpShorts(sideBySide(source, batch), table, out, batch.size());
        }
    }

    private static void lookUpBytes(byte[] bits, double[] table, double[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = table[bits[i] & 0xFF];
        }
    }

    private static void lookUpShorts(byte[] bits, double[] table, double[] out, int size) {
        for (int i = 0; i < size; i++) {
            out[i] = table[CellBits.unsignedShort(bits, 2 * i)];
        }
    }
}
