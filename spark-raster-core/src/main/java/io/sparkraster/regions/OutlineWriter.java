package io.sparkraster.regions;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Xy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Writes the complete outlines of one grid as WKB, with shells counter-clockwise. It builds no JTS objects, which for
 * a region with millions of holes would take several times the memory. For one thread.
 */
public final class OutlineWriter {
    private static final byte LITTLE_ENDIAN = 1;
    private static final int POLYGON = 3;
    private static final int MULTI_POLYGON = 6;
    private static final int HEADER_BYTES = 9;
    private static final long MAX_BYTES = 1L << 30;

    private final Grid grid;
    private final Affine transform;
    private final int longestEdge;

    /** The grid's exact coordinates of columns and rows, as far as they have been needed; else NaN. */
    private final double[] xs;

    private final double[] ys;

    /** An edge of more than {@code longestEdge} pixels gets a vertex at each column or row that is a multiple of it. */
    public OutlineWriter(Grid grid, int longestEdge) {
        this.longestEdge = longestEdge;
        this.grid = grid;
        this.transform = grid.transform();
        this.xs = new double[grid.width() + 1];
        this.ys = new double[grid.height() + 1];
        Arrays.fill(xs, Double.NaN);
        Arrays.fill(ys, Double.NaN);
    }

    /**
     * How many pixels long an edge may be, for it to stay in place when only its ends are reprojected. A line of length
     * L strays from its chord by about L² tan(latitude) / 8R: here a fiftieth of a pixel at 75 degrees.
     */
    public static int longestMovableEdge(Grid grid, Crs crs) {
        double metres = Math.sqrt(Math.abs(grid.transform().determinant())) * (crs.isGeographic() ? 111_000 : 1);
        return Integer.highestOneBit((int) Math.max(1, Math.sqrt(250_000 / metres)));
    }

    /** A Polygon, or a MultiPolygon if the region has parts that meet only at corners. */
    public byte[] toWkb(RegionOutline outline) {
        List<List<long[]>> polygons = outline.polygons();
        long bytes = polygons.size() > 1 ? HEADER_BYTES : 0;
        for (List<long[]> rings : polygons) {
            rings.replaceAll(ring -> Rings.splitEdges(ring, longestEdge));
            bytes += HEADER_BYTES;
            for (long[] ring : rings) {
                bytes += Integer.BYTES + 2L * Double.BYTES * (ring.length + 1);
            }
        }
        if (bytes > MAX_BYTES) {
            long first = polygons.get(0).get(0)[0];
            throw new RasterException(
                    "The polygon that starts at column %d, row %d takes over 1 GB. Sieve the raster first"
                            .formatted(Edges.col(first), Edges.row(first)));
        }
        ByteBuffer wkb = ByteBuffer.allocate((int) bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (polygons.size() > 1) {
            wkb.put(LITTLE_ENDIAN).putInt(MULTI_POLYGON).putInt(polygons.size());
        }
        for (List<long[]> rings : polygons) {
            wkb.put(LITTLE_ENDIAN).putInt(POLYGON).putInt(rings.size());
            rings.forEach(ring -> write(ring, wkb));
        }
        return wkb.array();
    }

    private void write(long[] ring, ByteBuffer wkb) {
        boolean mirrored = transform.determinant() > 0;
        wkb.putInt(ring.length + 1);
        for (int i = 0; i <= ring.length; i++) {
            long corner = ring[(mirrored ? ring.length - i : i) % ring.length];
            write(Edges.col(corner), Edges.row(corner), wkb);
        }
    }

    private void write(int col, int row, ByteBuffer wkb) {
        if (transform.b() != 0 || transform.d() != 0) {
            wkb.putDouble(transform.x(col, row)).putDouble(transform.y(col, row));
            return;
        }
        if (Double.isNaN(xs[col]) || Double.isNaN(ys[row])) {
            Xy position = grid.position(col, row);
            xs[col] = position.x();
            ys[row] = position.y();
        }
        wkb.putDouble(xs[col]).putDouble(ys[row]);
    }
}
