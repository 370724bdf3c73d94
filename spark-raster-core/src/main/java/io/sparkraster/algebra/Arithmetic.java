package io.sparkraster.algebra;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * Loops over registers, with NaN for missing. Java 17 vectorises only short loops without a branch, so values are made
 * missing by arithmetic: {@code x - x} is 0 for a finite x, and NaN for an infinite one.
 */
final class Arithmetic {
    private Arithmetic() {}

    static void linear(double[] a, double factor, double term, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] * factor + term;
        }
    }

    static void weightedSum(double[] a, double aWeight, double[] b, double bWeight, double term, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] * aWeight + b[i] * bWeight + term;
        }
    }

    static void multiply(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = a[i] * b[i];
        }
    }

    static void divide(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = finite(a[i] / b[i]);
        }
    }

    /** Missing where an input is negative, or the sum is under {@code leastSum} or 0. */
    @SuppressWarnings("IdentityBinaryExpression")
    static void normalizedDifference(double[] a, double[] b, double leastSum, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double x = a[i];
            double y = b[i];
            double sum = x + y;
            double least = Math.min(Math.min(x, y), sum - leastSum);
            // Any deficit over 1e-308 overflows, and infinity times 0 is NaN. With more steps, the loop is not
            // vectorised.
            out[i] = (x - y) / sum + (Math.abs(least) - least) * Double.MAX_VALUE * Double.MAX_VALUE * (sum - sum);
        }
    }

    static void min(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.min(a[i], b[i]);
        }
    }

    static void max(double[] a, double[] b, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.max(a[i], b[i]);
        }
    }

    static void abs(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.abs(a[i]);
        }
    }

    static void floor(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.floor(a[i]);
        }
    }

    static void sqrt(double[] a, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = Math.sqrt(a[i]);
        }
    }

    /** For functions that cost more than a call. A result that is not finite is missing. */
    static void map(double[] a, DoubleUnaryOperator function, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = finite(function.applyAsDouble(a[i]));
        }
    }

    static void map(double[] a, double[] b, DoubleBinaryOperator function, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            // Java takes NaN to the power 0 for 1.
            boolean missing = Double.isNaN(a[i]) || Double.isNaN(b[i]);
            out[i] = missing ? Double.NaN : finite(function.applyAsDouble(a[i], b[i]));
        }
    }

    static double roundHalfAway(double x) {
        double even = Math.rint(x);
        return Math.abs(x - even) == 0.5 ? x + Math.copySign(0.5, x) : even;
    }

    @SuppressWarnings("IdentityBinaryExpression")
    private static double finite(double x) {
        return x + (x - x);
    }
}
