package io.sparkraster.time;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.algebra.PixelProgram;
import io.sparkraster.algebra.TimeFunction;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.PixelBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates time functions on one batch of pixels, with all their observations at hand. A <em>stack</em> is a row of values
 * for each observation, or null where all are missing. Stacks last until the next batch. For one thread.
 */
final class StackEvaluator {
    /** Batches get shorter as stacks get deeper, so that a stack stays in the processor's caches. */
    private static final int VALUES_PER_STACK = 1 << 18;

    private static final int LEAST_BATCH = 32;

    private final TimeQuery query;
    private final Map<List<Object>, SampleProgram> programs = new HashMap<>();

    /** By program, then by observation. */
    private final Map<SampleProgram, PixelProgram[]> compiled = new HashMap<>();

    private final Map<Object, double[][]> stacks = new HashMap<>();
    private final List<double[]> pool = new ArrayList<>();
    private int pooledInUse;
    private List<Sample> samples = List.of();
    private @Nullable BiConsumer<PixelBatch, double[]> areas;
    private @Nullable Timeline timeline;
    private PixelBatch batch = new PixelBatch();

    StackEvaluator(TimeQuery query) {
        this.query = query;
    }

    /** Turns to the samples of a strip, and returns its batches, which go row by row. */
    List<PixelBatch> bind(Window strip, List<Sample> newSamples, @Nullable BiConsumer<PixelBatch, double[]> newAreas) {
        samples = newSamples;
        areas = newAreas;
        timeline = null;
        compiled.clear();
        pool.clear();
        int size = Math.max(LEAST_BATCH, Math.min(PixelBatch.CAPACITY, VALUES_PER_STACK / Math.max(1, samples.size())));
        return PixelBatch.covering(strip.width(), strip.height(), size);
    }

    void turnTo(PixelBatch next) {
        batch = next;
        stacks.clear();
        pooledInUse = 0;
    }

    /** The aggregate over all observations, to be finished. */
    PixelAggregator aggregate(TimeFunction function) {
        return aggregate(function, IntStream.range(0, samples.size()));
    }

    private PixelAggregator aggregate(TimeFunction function, IntStream observations) {
        List<PixelExpression> arguments = function.arguments();
        double[][] x = argument(function, 0);
        double[][] y = argument(function, arguments.size() - 1);
        boolean keyDecides = function.kind() == TimeFunction.Kind.MAX_BY || function.kind() == TimeFunction.Kind.MIN_BY;
        PixelAggregator aggregator = PixelAggregator.of(function, batch.size());
        observations.forEach(i -> {
            if (y[i] != null && (x[i] != null || keyDecides)) {
                aggregator.add(x[i] != null ? x[i] : PixelAggregator.missing(batch.size()), y[i], 0, batch.size(), i);
            }
        });
        return aggregator;
    }

    /** The function's value at each observation. */
    private double[][] values(TimeFunction function) {
        double[][] stack = stacks.get(function.name());
        if (stack == null) {
            stack = compute(function);
            stacks.put(function.name(), stack);
        }
        return stack;
    }

    private double[][] compute(TimeFunction function) {
        double[][] stack = new double[samples.size()][];
        if (!function.variesInTime()) {
            Arrays.fill(stack, aggregate(function).finish());
            return stack;
        }
        if (timeline == null) {
            timeline = new Timeline(samples.stream()
                    .map(sample -> Objects.requireNonNull(sample.time()))
                    .toList());
        }
        Timeline times = timeline;
        if (!function.kind().isAggregate()) {
            return times.neighbours(function, argument(function, 0), batch.size(), this::row);
        }
        Map<Timeline.Frame, double[]> byFrame = new HashMap<>();
        Arrays.setAll(
                stack,
                i -> byFrame.computeIfAbsent(
                        times.frame(function.over(), i),
                        frame -> aggregate(function, times.members(frame)).finish()));
        return stack;
    }

    /** A hidden observation takes no part, unless one of the arguments draws on other dates, as {@code interpolate(x)} does. */
    private double[][] argument(TimeFunction function, int number) {
        boolean hides = function.arguments().stream()
                .flatMap(argument -> argument.timeFunctions().stream())
                .noneMatch(TimeFunction::variesInTime);
        return evaluate(function.arguments().get(number), hides);
    }

    /** An output of a series. */
    double[][] result(PixelExpression output) {
        TimeFunction bare = output.bareTimeFunction();
        return bare != null ? values(bare) : evaluate(output, false);
    }

    private double[][] evaluate(PixelExpression expression, boolean hidesResults) {
        List<Object> key = List.of(expression, hidesResults);
        double[][] stack = stacks.get(key);
        if (stack != null) {
            return stack;
        }
        Map<String, double[][]> supplied = new HashMap<>();
        expression.timeFunctions().forEach(function -> supplied.put(function.name(), values(function)));
        PixelProgram[] own = compiled.computeIfAbsent(
                programs.computeIfAbsent(key, first -> new SampleProgram(List.of(expression), query, hidesResults)),
                program -> samples.stream().map(program::compiled).toArray(PixelProgram[]::new));
        stack = new double[samples.size()][];
        for (int i = 0; i < stack.length; i++) {
            int observation = i;
            own[i].supplyFrom(
                    (name, out, size) -> copy(Objects.requireNonNull(supplied.get(name))[observation], out, size));
            SampleProgram.bind(own[i], samples.get(i), areas);
            double[][] values = own[i].evaluateUnlessHidden(batch);
            if (values != null && anyValid(values[0])) {
                stack[i] = row();
                System.arraycopy(values[0], 0, stack[i], 0, batch.size());
            }
        }
        stacks.put(key, stack);
        return stack;
    }

    static void copy(double @Nullable [] row, double[] out, int size) {
        if (row == null) {
            Arrays.fill(out, 0, size, Double.NaN);
        } else {
            System.arraycopy(row, 0, out, 0, size);
        }
    }

    private boolean anyValid(double[] values) {
        for (int i = 0; i < batch.size(); i++) {
            if (!Double.isNaN(values[i])) {
                return true;
            }
        }
        return false;
    }

    private double[] row() {
        if (pooledInUse == pool.size()) {
            pool.add(new double[batch.size()]);
        }
        // The first batch of a strip is its longest, so a row that was made for any will do for those that follow.
        return pool.get(pooledInUse++);
    }
}
