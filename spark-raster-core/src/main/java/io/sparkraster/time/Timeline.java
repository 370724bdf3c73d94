package io.sparkraster.time;

import io.sparkraster.algebra.TimeField;
import io.sparkraster.algebra.TimeFunction;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The times of a series' observations, in order, and the functions that depend on them. */
final class Timeline {
    private static final int ANY_MONTH = 0;

    /** Of a difference of days: about a millisecond. */
    private static final double ROUNDING = 1e-8;

    private final double[] days;
    private final double[] dates;
    private final int[] months;

    /** The observations from {@code first} up to {@code end} that lie in this month. */
    record Frame(int first, int end, int month) {}

    Timeline(List<Instant> times) {
        days = times.stream().mapToDouble(TimeField.DAYS::at).toArray();
        dates = times.stream().mapToDouble(TimeField.DATE::at).toArray();
        months = times.stream().mapToInt(time -> (int) TimeField.MONTH.at(time)).toArray();
    }

    /** Days are counted between dates, so that the seconds by which passes differ decide nothing. */
    Frame frame(TimeFunction.Span over, int observation) {
        return new Frame(
                firstFrom(dates[observation] - over.daysEitherSide()),
                firstFrom(dates[observation] + over.daysEitherSide() + 1),
                over.sameMonth() ? months[observation] : ANY_MONTH);
    }

    private int firstFrom(double date) {
        // Half a day earlier is never found, and so gives the place before all equal dates.
        return -Arrays.binarySearch(dates, date - 0.5) - 1;
    }

    IntStream members(Frame frame) {
        return IntStream.range(frame.first, frame.end)
                .filter(i -> frame.month == ANY_MONTH || months[i] == frame.month);
    }

    /** The stack of {@code previous}, {@code next} or {@code interpolate} of another. {@code rows} gives arrays to fill. */
    double[][] neighbours(TimeFunction function, double[][] x, int pixels, Supplier<double[]> rows) {
        double[][] results = new double[x.length][];
        Arrays.setAll(results, i -> rows.get());
        if (function.kind() == TimeFunction.Kind.INTERPOLATE) {
            interpolate(x, function.parameter(), pixels, results);
            return results;
        }
        double[] carried = PixelAggregator.missing(pixels);
        for (int step = 0; step < x.length; step++) {
            int i = function.kind() == TimeFunction.Kind.PREVIOUS ? step : x.length - 1 - step;
            System.arraycopy(carried, 0, results[i], 0, pixels);
            for (int pixel = 0; x[i] != null && pixel < pixels; pixel++) {
                if (!Double.isNaN(x[i][pixel])) {
                    carried[pixel] = x[i][pixel];
                }
            }
        }
        return results;
    }

    private void interpolate(double[][] x, double longestGap, int pixels, double[][] results) {
        int[] lastValid = new int[pixels];
        Arrays.fill(lastValid, -1);
        // As in a frame, whole days are counted between dates.
        double[] clock = longestGap == Math.rint(longestGap) ? dates : days;
        for (int i = 0; i < x.length; i++) {
            StackEvaluator.copy(x[i], results[i], pixels);
            for (int pixel = 0; x[i] != null && pixel < pixels; pixel++) {
                if (!Double.isNaN(x[i][pixel])) {
                    int before = lastValid[pixel];
                    if (before >= 0 && before < i - 1 && clock[i] - clock[before] <= longestGap + ROUNDING) {
                        fillGap(results, pixel, before, i);
                    }
                    lastValid[pixel] = i;
                }
            }
        }
    }

    private void fillGap(double[][] values, int pixel, int before, int after) {
        double start = values[before][pixel];
        double length = days[after] - days[before];
        double slope = length == 0 ? 0 : (values[after][pixel] - start) / length;
        for (int i = before + 1; i < after; i++) {
            values[i][pixel] = start + slope * (days[i] - days[before]);
        }
    }
}
