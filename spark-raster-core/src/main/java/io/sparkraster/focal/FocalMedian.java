package io.sparkraster.focal;

import java.util.Arrays;

/**
 * The median of the valid pixels of each square; of an even number, the mean of the middle two. Small squares are
 * sorted. Larger ones slide a histogram along the row (Huang et al., 1979), of ranks so that it serves any values.
 */
final class FocalMedian {
    private static final int LARGEST_SORTED = 3;

    /** Each level of the histogram counts 64 bins of the one below, so that a rank is found in few steps. */
    private static final int LEVEL_BITS = 6;

    private final Patch patch;
    private final int size;
    private final double[] distinct;
    private final int[] ranks;
    private final int[] fine;
    private final int[] middle;
    private final int[] coarse;
    private int count;

    private FocalMedian(Patch patch, int size) {
        this.patch = patch;
        this.size = size;
        this.distinct = distinct(patch.values);
        this.ranks = new int[patch.values.length];
        Arrays.setAll(ranks, i -> Double.isNaN(patch.values[i]) ? -1 : Arrays.binarySearch(distinct, patch.values[i]));
        this.fine = new int[distinct.length];
        this.middle = new int[(distinct.length >> LEVEL_BITS) + 1];
        this.coarse = new int[(distinct.length >> (2 * LEVEL_BITS)) + 1];
    }

    static double[] of(Patch patch) {
        int size = 2 * patch.margin + 1;
        return size <= LARGEST_SORTED ? bySorting(patch, size) : new FocalMedian(patch, size).bySliding();
    }

    private static double[] bySorting(Patch patch, int size) {
        double[] result = new double[patch.width * patch.height];
        double[] sorted = new double[size * size];
        for (int i = 0; i < result.length; i++) {
            int corner = i / patch.width * patch.stride + i % patch.width;
            int count = 0;
            for (int row = 0; row < size; row++) {
                for (int col = 0; col < size; col++) {
                    count = insert(sorted, count, patch.values[corner + row * patch.stride + col]);
                }
            }
            result[i] = count == 0 ? Double.NaN : sorted[(count - 1) / 2] / 2 + sorted[count / 2] / 2;
        }
        return result;
    }

    private static int insert(double[] sorted, int count, double value) {
        if (Double.isNaN(value)) {
            return count;
        }
        int at = count;
        for (; at > 0 && sorted[at - 1] > value; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = value;
        return count + 1;
    }

    private double[] bySliding() {
        double[] result = new double[patch.width * patch.height];
        for (int row = 0; row < patch.height; row++) {
            for (int entering = 0; entering < patch.stride + size; entering++) {
                if (entering >= size) {
                    tally(entering - size, row, -1);
                }
                if (entering < patch.stride) {
                    tally(entering, row, 1);
                    if (entering >= size - 1) {
                        result[row * patch.width + entering - size + 1] = median();
                    }
                }
            }
        }
        return result;
    }

    private void tally(int col, int firstRow, int change) {
        for (int row = firstRow; row < firstRow + size; row++) {
            int rank = ranks[row * patch.stride + col];
            if (rank >= 0) {
                fine[rank] += change;
                middle[rank >> LEVEL_BITS] += change;
                coarse[rank >> (2 * LEVEL_BITS)] += change;
                count += change;
            }
        }
    }

    private double median() {
        if (count == 0) {
            return Double.NaN;
        }
        double upper = select(count / 2);
        return count % 2 == 1 ? upper : select(count / 2 - 1) / 2 + upper / 2;
    }

    private double select(int position) {
        int left = position;
        int bin = 0;
        while (coarse[bin] <= left) {
            left -= coarse[bin++];
        }
        bin <<= LEVEL_BITS;
        while (middle[bin] <= left) {
            left -= middle[bin++];
        }
        bin <<= LEVEL_BITS;
        while (fine[bin] <= left) {
            left -= fine[bin++];
        }
        return distinct[bin];
    }

    private static double[] distinct(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (int i = 0; i < sorted.length && !Double.isNaN(sorted[i]); i++) {
            if (count == 0 || Double.compare(sorted[count - 1], sorted[i]) != 0) {
                sorted[count++] = sorted[i];
            }
        }
        return Arrays.copyOf(sorted, count);
    }
}
