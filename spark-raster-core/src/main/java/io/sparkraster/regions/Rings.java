package io.sparkraster.regions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Links the {@link Edges} of a 4-connected region into rings. Where the region touches itself at a corner, a ring
 * turns right, staying with the gap that it bounds. So no ring touches itself, as a valid polygon requires. The
 * result does not depend on the order of the edges, or on where seams cut them.
 */
final class Rings {
    private Rings() {}

    /** The shell and then the holes, each as its corners from the first in row order, which is not repeated. */
    static List<long[]> link(long[] edges) {
        long[] starts = new long[edges.length / 2];
        Arrays.setAll(starts, i -> edges[2 * i]);
        Arrays.sort(starts);
        long[] ends = new long[starts.length];
        for (int i = 0; i < edges.length; i += 2) {
            ends[Arrays.binarySearch(starts, edges[i])] = edges[i + 1];
        }
        List<long[]> rings = new ArrayList<>(1);
        boolean[] used = new boolean[starts.length];
        long[] corners = new long[starts.length];
        for (int first = 0; first < starts.length; first++) {
            int count = 0;
            long lastHeading = -1;
            for (int edge = first; !used[edge]; edge = next(starts, ends[edge], lastHeading)) {
                used[edge] = true;
                long heading = starts[edge] & Edges.HEADING;
                if (heading != lastHeading) {
                    corners[count++] = starts[edge] - heading;
                }
                lastHeading = heading;
            }
            if (count > 0) {
                rings.add(Arrays.copyOf(corners, count));
            }
        }
        return rings;
    }

    /** The ring with a corner at each multiple of {@code longest} along the edges that are longer than that. */
    static long[] splitEdges(long[] ring, int longest) {
        if (ring.length == 4 && length(ring[0], ring[2]) <= longest) {
            return ring;
        }
        LongStream.Builder corners = LongStream.builder();
        for (int i = 0; i < ring.length; i++) {
            long to = ring[(i + 1) % ring.length];
            int length = length(ring[i], to);
            corners.add(ring[i]);
            for (int step = 1; length > longest && step < length; step++) {
                int colStep = Integer.signum(Edges.col(to) - Edges.col(ring[i]));
                int col = Edges.col(ring[i]) + step * colStep;
                int row = Edges.row(ring[i]) + step * Integer.signum(Edges.row(to) - Edges.row(ring[i]));
                if ((colStep != 0 ? col : row) % longest == 0) {
                    corners.add(Edges.corner(col, row));
                }
            }
        }
        return corners.build().toArray();
    }

    private static int length(long from, long to) {
        return Math.abs(Edges.col(to) - Edges.col(from)) + Math.abs(Edges.row(to) - Edges.row(from));
    }

    private static int next(long[] starts, long corner, long heading) {
        for (int turn = 1; turn >= -1; turn--) {
            int found = Arrays.binarySearch(starts, corner | ((heading + turn) & Edges.HEADING));
            if (found >= 0) {
                return found;
            }
        }
        throw new IllegalStateException(
                "An outline is open at column %d, row %d".formatted(Edges.col(corner), Edges.row(corner)));
    }
}
