package io.sparkraster.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Up to {@link #CAPACITY} pixels of a window, as runs along rows: the unit of all pixel arithmetic, small enough for
 * the processor's first cache. Values of a batch lie side by side in an array, in the order of the runs. Immutable.
 */
public final class PixelBatch {
    public static final int CAPACITY = 1024;

    /** Row, first column and length of each run, relative to the window. */
    final int[] runs;

    private final int size;

    /** Takes over {@code runs}: row, first column and length of each run, relative to the window. */
    public PixelBatch(int... runs) {
        int pixels = 0;
        for (int i = 2; i < runs.length; i += 3) {
            pixels += runs[i];
        }
        if (pixels > CAPACITY) {
            throw new IllegalArgumentException("A batch cannot hold " + pixels + " pixels");
        }
        this.runs = runs;
        this.size = pixels;
    }

    /** All pixels of a window of this size, row by row; every batch but the last is full. */
    public static List<PixelBatch> covering(int width, int height) {
        return covering(width, height, CAPACITY);
    }

    /** As above, in batches of this size. */
    public static List<PixelBatch> covering(int width, int height, int size) {
        List<PixelBatch> batches = new ArrayList<>();
        long total = (long) width * height;
        for (long first = 0; first < total; first += size) {
            long end = Math.min(total, first + size);
            int firstRow = (int) (first / width);
            int[] runs = new int[3 * ((int) ((end - 1) / width) - firstRow + 1)];
            for (int i = 0; i < runs.length; i += 3) {
                long rowStart = (long) (firstRow + i / 3) * width;
                runs[i] = firstRow + i / 3;
                runs[i + 1] = (int) Math.max(0, first - rowStart);
                runs[i + 2] = (int) Math.min(width, end - rowStart) - runs[i + 1];
            }
            batches.add(new PixelBatch(runs));
        }
        return batches;
    }

    /** Lays out the values of {@code part}, whose runs lie within these in their order, with NaN for the others. */
    public void spread(PixelBatch part, double[] values, double[] out) {
        int filled = 0;
        int run = 0;
        int runStart = 0;
        for (int i = 0, from = 0; i < part.runCount(); from += part.length(i++)) {
            while (row(run) != part.row(i) || part.col(i) < col(run) || part.col(i) >= col(run) + length(run)) {
                runStart += length(run++);
            }
            int to = runStart + part.col(i) - col(run);
            Arrays.fill(out, filled, to, Double.NaN);
            System.arraycopy(values, from, out, to, part.length(i));
            filled = to + part.length(i);
        }
        Arrays.fill(out, filled, size, Double.NaN);
    }

    /** The number of pixels. */
    public int size() {
        return size;
    }

    public int runCount() {
        return runs.length / 3;
    }

    public int row(int run) {
        return runs[3 * run];
    }

    public int col(int run) {
        return runs[3 * run + 1];
    }

    public int length(int run) {
        return runs[3 * run + 2];
    }
}
