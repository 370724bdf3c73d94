package io.sparkraster.regions;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Each region's largest neighbour so far. Of equally large ones it is the first in {@link Contact#order}, as in GDAL. */
final class LargestNeighbours {
    static final int NONE = -1;

    private final long[] sizes;
    private final int[] largest;
    private final long[] orders;

    LargestNeighbours(long[] sizes) {
        this.sizes = sizes;
        this.largest = new int[sizes.length];
        this.orders = new long[sizes.length];
        Arrays.fill(largest, NONE);
    }

    void offer(int region, int neighbour, long order) {
        int best = largest[region];
        if (best == NONE
                || sizes[neighbour] > sizes[best]
                || (sizes[neighbour] == sizes[best] && order < orders[region])) {
            largest[region] = neighbour;
            orders[region] = order;
        }
    }

    void offerBoth(int region, int other, long order) {
        offer(region, other, order);
        offer(other, region, order);
    }

    int of(int region) {
        return largest[region];
    }

    long order(int region) {
        return orders[region];
    }

    /**
     * Gives each region that is not settled the outcome of the first settled one that is reached by going from largest
     * neighbour to largest neighbour, or NaN if that way ends or runs in a circle.
     */
    void follow(double[] outcomes, IntPredicate settled) {
        boolean[] seen = new boolean[sizes.length];
        int[] path = new int[sizes.length];
        for (int start = 0; start < sizes.length; start++) {
            int length = 0;
            int at = start;
            for (; at != NONE && !seen[at] && !settled.test(at); at = largest[at]) {
                seen[at] = true;
                outcomes[at] = Double.NaN;
                path[length++] = at;
            }
            for (int i = 0; at != NONE && i < length; i++) {
                outcomes[path[i]] = outcomes[at];
            }
        }
    }
}
