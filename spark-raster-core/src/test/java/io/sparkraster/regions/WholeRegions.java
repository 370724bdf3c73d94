package io.sparkraster.regions;

import io.sparkraster.TestRaster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;

/** The regions of a whole raster by flood fill: slow, and plainly right. */
final class WholeRegions {
    private static final int[][] LOOK_BACK = {{0, -1}, {-1, -1}, {1, -1}, {-1, 0}};

    private final TestRaster raster;
    private final Connectivity connectivity;
    private final int[] labels;
    private final List<Integer> sizes = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();

    WholeRegions(TestRaster raster, Connectivity connectivity) {
        this.raster = raster;
        this.connectivity = connectivity;
        this.labels = new int[raster.width() * raster.height()];
        Arrays.fill(labels, -1);
        for (int i = 0; i < labels.length; i++) {
            double value = raster.pixels().applyAsDouble(i);
            if (labels[i] < 0 && !Double.isNaN(value)) {
                sizes.add(flood(i % raster.width(), i / raster.width(), value));
                values.add(value);
            }
        }
    }

    List<Integer> sizes() {
        return sizes;
    }

    double[] sieve(int size) {
        Map<Integer, Integer> largest = new HashMap<>();
        BinaryOperator<Integer> larger = (first, second) -> sizes.get(second) > sizes.get(first) ? second : first;
        for (int i = 0; i < labels.length; i++) {
            for (int[] step : LOOK_BACK) {
                int col = i % raster.width() + step[0];
                int row = i / raster.width() + step[1];
                int other = Double.isNaN(raster.at(col, row)) ? -1 : labels[row * raster.width() + col];
                if (allowed(step) && labels[i] >= 0 && other >= 0 && other != labels[i]) {
                    largest.merge(labels[i], other, larger);
                    largest.merge(other, labels[i], larger);
                }
            }
        }
        double[] result = raster.values();
        for (int i = 0; i < labels.length; i++) {
            Set<Integer> seen = new HashSet<>();
            for (int at = labels[i]; at >= 0 && seen.add(at); at = largest.getOrDefault(at, -1)) {
                if (sizes.get(at) >= size) {
                    result[i] = values.get(at);
                    break;
                }
            }
        }
        return result;
    }

    private boolean allowed(int[] step) {
        return connectivity == Connectivity.EIGHT || step[0] * step[1] == 0;
    }

    private int flood(int col, int row, double value) {
        if (raster.at(col, row) != value || labels[row * raster.width() + col] >= 0) {
            return 0;
        }
        labels[row * raster.width() + col] = sizes.size();
        int size = 1;
        for (int[] step : LOOK_BACK) {
            if (allowed(step)) {
                size += flood(col + step[0], row + step[1], value) + flood(col - step[0], row - step[1], value);
            }
        }
        return size;
    }
}
