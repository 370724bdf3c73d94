package io.sparkraster.algebra;

import java.util.Arrays;

/** Loops over registers for conditions, which are 1, 0 or NaN for missing, and for bits. */
final class Logic {
    /** From here on, a double may have lost the low bits of a 64-bit cell. */
    private static final double EXACT_LIMIT = 0x1p53;

    private Logic() {}

    static void less(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = isPositive(Math.max(0.0, b[i] - a[i]));
        }
    }

    static void equal(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = 1 - isPositive(Math.abs(a[i] - b[i]));
        }
    }

    /** For a number that is not negative. A branch would be mispredicted all along a threshold's noisy edge. */
    private static double isPositive(double x) {
        return Math.ceil(Math.min(1.0, x));
    }

    static void in(double[] a, double[] sorted, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double x = a[i] + 0.0;
            out[i] = Double.isNaN(x) ? x : Arrays.binarySearch(sorted, x) >= 0 ? 1 : 0;
        }
    }

    static void classify(double[] a, double[] breaks, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double x = a[i] + 0.0;
            out[i] = Double.isNaN(x) ? x : reached(breaks, x);
        }
    }

    /** A binary search without a branch: the sign bit of a difference says which half to keep. */
    private static int reached(double[] breaks, double x) {
        int first = 0;
        for (int left = breaks.length; left > 1; left -= left >> 1) {
            first += (left >> 1) & ~isBelow(x, breaks[first + (left >> 1)]);
        }
        return first + 1 + isBelow(x, breaks[first]);
    }

    /** -1 if so, else 0. */
    private static int isBelow(double x, double limit) {
        return (int) (Double.doubleToRawLongBits(x - limit) >> 63);
    }

    static void isNull(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Double.isNaN(a[i]) ? 1 : 0;
        }
    }

    static void and(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double both = a[i] * b[i];
            out[i] = Double.isNaN(both) && (a[i] == 0 || b[i] == 0) ? 0 : both;
        }
    }

    static void or(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double either = a[i] + b[i] - a[i] * b[i];
            out[i] = Double.isNaN(either) && (a[i] == 1 || b[i] == 1) ? 1 : either;
        }
    }

    static void choose(double[] condition, double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            // All ones for 1.0, whose bit 61 is set. A branch would be mispredicted along a threshold's noisy edge.
            long takesA = Double.doubleToRawLongBits(condition[i]) << 2 >> 63;
            double chosen = Double.longBitsToDouble(
                    (Double.doubleToRawLongBits(a[i]) & takesA) | (Double.doubleToRawLongBits(b[i]) & ~takesA));
            out[i] = chosen + 0.0 * condition[i];
        }
    }

    static void coalesce(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Double.isNaN(a[i]) ? b[i] : a[i];
        }
    }

    static void bitAnd(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = hasBits(a[i]) && hasBits(b[i]) ? (double) ((long) a[i] & (long) b[i]) : Double.NaN;
        }
    }

    static double bitOr(double x, double y) {
        return hasBits(x) && hasBits(y) ? (double) ((long) x | (long) y) : Double.NaN;
    }

    static double shiftRight(double x, double y) {
        return hasBits(x) && hasBits(y) && y >= 0 ? (double) ((long) x >> (int) Math.min(y, 63)) : Double.NaN;
    }

    private static boolean hasBits(double x) {
        return Math.rint(x) == x && Math.abs(x) < EXACT_LIMIT;
    }
}
