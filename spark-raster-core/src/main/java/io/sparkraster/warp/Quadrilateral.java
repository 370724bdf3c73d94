package io.sparkraster.warp;

import java.util.Arrays;

/**
 * A new pixel in the columns and rows of the source, with straight edges between its corners. Neighbours share their
 * corners, so that their shares of a source pixel add up to one. Reused from pixel to pixel.
 */
final class Quadrilateral {
    /** A corner this many times further from the centre than the nearest one lies across a tear in the map. */
    private static final double TORN = 8;

    private final double[] xs = new double[4];
    private final double[] ys = new double[4];
    private final double[] distances = new double[4];
    private final int turn;
    private double[] shares = new double[8];

    /** {@code turn} is the number of columns after which the source repeats, or 0. */
    Quadrilateral(int turn) {
        this.turn = turn;
    }

    /**
     * Takes the corners from {@code first} on. One that is off the globe or across a tear is mirrored from its opposite
     * or, failing that, put on the centre. False if the centre is off the globe.
     */
    boolean set(SourceMap.Points corners, int first, int stride, double col, double row) {
        double nearest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < 4; k++) {
            int at = first + (k == 1 || k == 2 ? 1 : 0) + (k >> 1) * stride;
            double x = corners.cols()[at];
            xs[k] = turn == 0 ? x : x - turn * Math.rint((x - col) / turn);
            ys[k] = corners.rows()[at];
            distances[k] = Math.abs(xs[k] - col) + Math.abs(ys[k] - row);
            nearest = distances[k] < nearest ? distances[k] : nearest;
        }
        double limit = TORN * nearest + 1;
        for (int k = 0; k < 4; k++) {
            if (!(distances[k] <= limit)) {
                boolean mirrored = distances[k ^ 2] <= limit;
                xs[k] = mirrored ? 2 * col - xs[k ^ 2] : col;
                ys[k] = mirrored ? 2 * row - ys[k ^ 2] : row;
            }
        }
        return !Double.isNaN(col + row);
    }

    double colMin() {
        return Math.min(Math.min(xs[0], xs[1]), Math.min(xs[2], xs[3]));
    }

    double colMax() {
        return Math.max(Math.max(xs[0], xs[1]), Math.max(xs[2], xs[3]));
    }

    double rowMin() {
        return Math.min(Math.min(ys[0], ys[1]), Math.min(ys[2], ys[3]));
    }

    double rowMax() {
        return Math.max(Math.max(ys[0], ys[1]), Math.max(ys[2], ys[3]));
    }

    /** In pixels of the source. */
    double area() {
        return Math.abs((xs[2] - xs[0]) * (ys[3] - ys[1]) - (ys[2] - ys[0]) * (xs[3] - xs[1])) / 2;
    }

    /**
     * The covered share of {@code count} pixels of a row, from index 0; the array lasts until the next call. Each edge
     * adds the signed area to its right, as differences that a running sum then resolves.
     */
    double[] shares(int row, int firstCol, int count) {
        if (shares.length <= count) {
            shares = new double[2 * count];
        }
        Arrays.fill(shares, 0, count + 1, 0);
        for (int k = 0; k < 4; k++) {
            int next = (k + 1) & 3;
            double from = clamp(ys[k], row, row + 1.0);
            double to = clamp(ys[next], row, row + 1.0);
            if (from != to) {
                double slope = (xs[next] - xs[k]) / (ys[next] - ys[k]);
                double start = xs[k] - firstCol + (from - ys[k]) * slope;
                double end = xs[k] - firstCol + (to - ys[k]) * slope;
                addEdge(start < end ? start : end, start < end ? end : start, to - from, count);
            }
        }
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += shares[i];
            shares[i] = Math.abs(sum);
        }
        return shares;
    }

    private void addEdge(double low, double high, double rise, int count) {
        double start = clamp(low, 0, count);
        double end = clamp(high, 0, count);
        if (high <= 0 || (low >= 0 && high <= (int) start + 1)) {
            addWithinPixel((int) start, (start + end) / 2, rise, count);
            return;
        }
        if (low >= count) {
            return;
        }
        double perColumn = rise / (high - low);
        shares[0] += (start - low) * perColumn;
        for (int col = (int) start; col < end; col++) {
            double from = Math.max(start, col);
            double to = Math.min(end, col + 1.0);
            addWithinPixel(col, (from + to) / 2, (to - from) * perColumn, count);
        }
    }

    private void addWithinPixel(int col, double middle, double rise, int count) {
        if (col < count) {
            shares[col] += rise * (col + 1 - middle);
            shares[col + 1] += rise * (middle - col);
        }
    }

    private static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }
}
