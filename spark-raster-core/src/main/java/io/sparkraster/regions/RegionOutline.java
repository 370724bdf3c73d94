package io.sparkraster.regions;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The outline of a region, or as much of it as lies in one window. */
public final class RegionOutline {

    static final int COMPLETE = -1;

    private final int region;
    private final double value;

    /** The 4-connected parts, each of which becomes a polygon, and their {@link Edges}. A part may come up again. */
    private final long[] parts;

    private final long[][] edges;

    RegionOutline(int region, double value, long[] parts, long[][] edges) {
        this.region = region;
        this.value = value;
        this.parts = parts;
        this.edges = edges;
    }

    /** The complete outline, from all pieces of one {@link #region}. */
    public static RegionOutline join(Iterable<RegionOutline> pieces) {
        Map<Long, List<long[]>> byPart = new HashMap<>();
        double value = Double.NaN;
        for (RegionOutline piece : pieces) {
            value = piece.value;
            for (int i = 0; i < piece.parts.length; i++) {
                byPart.computeIfAbsent(piece.parts[i], part -> new ArrayList<>(1))
                        .add(piece.edges[i]);
            }
        }
        long[][] edges =
                byPart.values().stream().map(RegionOutline::concatenate).toArray(long[][]::new);
        return new RegionOutline(COMPLETE, value, new long[edges.length], edges);
    }

    private static long[] concatenate(List<long[]> arrays) {
        LongBuffer all = LongBuffer.allocate(
                arrays.stream().mapToInt(array -> array.length).sum());
        arrays.forEach(all::put);
        return all.array();
    }

    public byte[] toBytes() {
        long longs = 0;
        for (long[] part : edges) {
            longs += 2 + part.length;
        }
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(Long.BYTES * (2 + longs)));
        bytes.putInt(region).putInt(parts.length).putDouble(value);
        for (int i = 0; i < parts.length; i++) {
            bytes.putLong(parts[i]).putLong(edges[i].length);
            for (long corner : edges[i]) {
                bytes.putLong(corner);
            }
        }
        return bytes.array();
    }

    /** Reads what {@link #toBytes} wrote. */
    public static RegionOutline fromBytes(byte[] written) {
        ByteBuffer bytes = ByteBuffer.wrap(written);
        int region = bytes.getInt();
        long[] parts = new long[bytes.getInt()];
        double value = bytes.getDouble();
        long[][] edges = new long[parts.length][];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = bytes.getLong();
            edges[i] = new long[(int) bytes.getLong()];
            Arrays.setAll(edges[i], unused -> bytes.getLong());
        }
        return new RegionOutline(region, value, parts, edges);
    }

    public boolean isComplete() {
        return region == COMPLETE;
    }

    /** What the pieces of one region of a raster have in common. */
    public int region() {
        return region;
    }

    public double value() {
        return value;
    }

    /** The rings of each polygon of a complete outline, in the order of their first corners. */
    List<List<long[]>> polygons() {
        List<List<long[]>> polygons = new ArrayList<>(edges.length);
        for (long[] part : edges) {
            polygons.add(Rings.link(part));
        }
        polygons.sort(Comparator.comparingLong(rings -> rings.get(0)[0]));
        return polygons;
    }
}
