package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The straight stretches of the outlines of a window's regions. Each has its region on the left, seen with row 0 at the
 * top, and is two longs: the corner where it starts plus its heading, and the corner where it ends.
 */
final class Edges {
    /** Headings are east, south, west and north: each a right turn from the one before. */
    static final int HEADING = 3;

    private static final int[] COL_STEP = {1, 0, -1, 0};
    private static final int[] ROW_STEP = {0, 1, 0, -1};

    /** The corner of a pixel at which its edge of each heading starts. */
    private static final int[] START_COL = {0, 0, 1, 1};

    private static final int[] START_ROW = {1, 0, 0, 1};

    private final Window window;
    private final int stride;

    /** The labels, in a frame that repeats those that go on across a seam, so that the seam is no edge. */
    private final int[] framed;

    private final int[] lastOfRegion;
    private final int[] countOfRegion;
    private int[] previous = new int[256];
    private long[] ends = new long[512];
    private int count;

    Edges(Labels labels, BitSet continued) {
        this.window = labels.window;
        this.stride = window.width() + 2;
        this.framed = new int[stride * (window.height() + 2)];
        this.lastOfRegion = new int[labels.count()];
        this.countOfRegion = new int[labels.count()];
        frame(labels, continued);
        for (int row = 0; row < window.height(); row++) {
            for (int col = 0, at = index(0, row); col < window.width(); col++, at++) {
                int region = framed[at];
                boolean inside = framed[at - 1] == region
                        && framed[at + 1] == region
                        && framed[at - stride] == region
                        && framed[at + stride] == region;
                for (int heading = 0; !inside && region != Labels.MISSING && heading < 4; heading++) {
                    trace(col, row, heading, region);
                }
            }
        }
    }

    /** Corners sort row by row. */
    static long corner(int col, int row) {
        return (long) row << 33 | (long) col << 2;
    }

    static int col(long corner) {
        return (int) (corner >>> 2) & Integer.MAX_VALUE;
    }

    static int row(long corner) {
        return (int) (corner >>> 33);
    }

    long[] of(int region) {
        long[] edges = new long[2 * countOfRegion[region]];
        for (int i = 0, edge = lastOfRegion[region]; i < edges.length; i += 2, edge = previous[edge]) {
            edges[i] = ends[2 * edge];
            edges[i + 1] = ends[2 * edge + 1];
        }
        return edges;
    }

    private int index(int col, int row) {
        return (row + 1) * stride + col + 1;
    }

    private void frame(Labels labels, BitSet continued) {
        int width = window.width();
        Arrays.fill(framed, Labels.MISSING);
        for (int row = 0; row < window.height(); row++) {
            labels.fillRow(row, framed, index(0, row));
        }
        int[] rim = Rim.pixels(window);
        continued.stream().forEach(i -> {
            int outwards = i < width ? -stride : i < 2 * width ? stride : i < 2 * width + window.height() ? -1 : 1;
            framed[index(rim[i] % width, rim[i] / width) + outwards] = labels.at(rim[i]);
        });
    }

    /** Adds the edge of this heading that starts at this pixel, if one does. */
    private void trace(int col, int row, int heading, int region) {
        int colStep = COL_STEP[heading];
        int rowStep = ROW_STEP[heading];
        if (!hasEdge(col, row, heading, region) || hasEdge(col - colStep, row - rowStep, heading, region)) {
            return;
        }
        int length = 1;
        while (hasEdge(col + length * colStep, row + length * rowStep, heading, region)) {
            length++;
        }
        if (count == previous.length) {
            previous = Arrays.copyOf(previous, 2 * count);
            ends = Arrays.copyOf(ends, 4 * count);
        }
        int startCol = window.colOff() + col + START_COL[heading];
        int startRow = window.rowOff() + row + START_ROW[heading];
        ends[2 * count] = corner(startCol, startRow) | heading;
        ends[2 * count + 1] = corner(startCol + length * colStep, startRow + length * rowStep);
        previous[count] = lastOfRegion[region];
        lastOfRegion[region] = count++;
        countOfRegion[region]++;
    }

    private boolean hasEdge(int col, int row, int heading, int region) {
        int right = (heading + 1) & HEADING;
        return col >= 0
                && row >= 0
                && col < window.width()
                && row < window.height()
                && framed[index(col, row)] == region
                && framed[index(col + COL_STEP[right], row + ROW_STEP[right])] != region;
    }
}
