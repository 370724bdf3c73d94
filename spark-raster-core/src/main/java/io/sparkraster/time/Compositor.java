package io.sparkraster.time;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.algebra.PixelProgram;
import io.sparkraster.algebra.TimeFunction;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.CellValues;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.canvas.Canvas;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes windows of a composite, reading each observation once. Aggregates that can take observations one after another
 * do so as they are read. Only the bands that the others need wait in a {@link History}. For one thread.
 */
final class Compositor {
    private final TimeQuery query;
    private final LayerInfo info;
    private final Inputs inputs;
    private final List<String> sampleBands;
    private final List<Copy> copies = new ArrayList<>();
    private final List<TimeFunction> streamed;
    private final List<TimeFunction> remembered;

    /** The arguments of all streamed aggregates, which one program evaluates. */
    private final List<PixelExpression> arguments;

    private final SampleProgram program;
    private final History history;
    private final StackEvaluator evaluator;

    /**
     * An output that is one observation's cell, copied bit for bit.
     *
     * @param band its place among the sample's cells
     */
    private record Copy(int output, TimeFunction choice, int band) {}

    Compositor(TimeQuery query, LayerInfo info, Inputs inputs) {
        this.query = query;
        this.info = info;
        this.inputs = inputs;
        this.sampleBands = query.sampleBands();
        Map<String, TimeFunction> functions = new LinkedHashMap<>();
        for (int output = 0; output < query.outputs().size(); output++) {
            PixelExpression expression = query.outputs().get(output);
            TimeFunction bare = expression.bareTimeFunction();
            if (bare != null
                    && bare.band() != null
                    && bare.kind().choosesOne()
                    && !info.bands().get(output).encoding().equals(Encoding.of(CellType.FLOAT64))) {
                copies.add(new Copy(output, bare.choice(), sampleBands.indexOf(bare.band())));
                functions.put(bare.choice().name(), bare.choice());
            } else {
                expression.timeFunctions().forEach(function -> functions.putIfAbsent(function.name(), function));
            }
        }
        this.streamed = functions.values().stream()
                .filter(function -> !function.needsHistory())
                .toList();
        this.remembered =
                functions.values().stream().filter(TimeFunction::needsHistory).toList();
        this.arguments = streamed.stream()
                .flatMap(function -> function.arguments().stream())
                .distinct()
                .toList();
        this.program = new SampleProgram(arguments, query, true);
        boolean[] wanted =
                History.bandsOf(query, remembered.stream().flatMap(function -> function.arguments().stream()));
        copies.forEach(copy -> wanted[copy.band] |= copy.choice.needsHistory());
        this.history = new History(inputs.workspace(), wanted);
        this.evaluator = new StackEvaluator(query);
    }

    Cells[] compose(List<Observation> observations, Window window) {
        Map<String, double[]> values = new HashMap<>();
        Canvas[] canvases = copies.stream()
                .map(copy -> new Canvas(info.bands().get(copy.output).encoding(), window))
                .toArray(Canvas[]::new);
        List<PixelAggregator> aggregators = streamed.stream()
                .map(function -> PixelAggregator.of(function, (int) window.pixels()))
                .toList();
        List<PixelBatch> batches = PixelBatch.covering(window.width(), window.height());
        BiConsumer<PixelBatch, double[]> areas = SampleProgram.areas(query, info, window);
        try {
            history.start(window, observations.size());
            for (int number = 0; number < observations.size(); number++) {
                Sample sample = observations.get(number).read(window, inputs, sampleBands);
                if (!streamed.isEmpty()) {
                    stream(sample, number, batches, areas, aggregators, canvases);
                }
                if (!remembered.isEmpty()) {
                    history.add(sample);
                }
                observations.get(number).release(window, inputs);
            }
            if (!remembered.isEmpty()) {
                remembered.forEach(function -> values.put(function.name(), new double[(int) window.pixels()]));
                history.forEachStrip((strip, samples) ->
                        recall(strip, samples, (strip.rowOff() - window.rowOff()) * window.width(), values, canvases));
            }
        } finally {
            history.end();
        }
        for (int i = 0; i < streamed.size(); i++) {
            values.put(streamed.get(i).name(), aggregators.get(i).finish());
        }

        Cells[] results = new Cells[query.outputs().size()];
        for (int i = 0; i < canvases.length; i++) {
            results[copies.get(i).output] = canvases[i].finish();
        }
        for (int output = 0; output < results.length; output++) {
            if (results[output] == null) {
                results[output] = CellValues.store(
                        result(query.outputs().get(output), values, batches, areas),
                        info.bands().get(output).encoding(),
                        window);
            }
        }
        return results;
    }

    private void stream(
            Sample sample,
            int number,
            List<PixelBatch> batches,
            @Nullable BiConsumer<PixelBatch, double[]> areas,
            List<PixelAggregator> aggregators,
            Canvas[] canvases) {
        PixelProgram compiled = program.compiled(sample);
        SampleProgram.bind(compiled, sample, areas);
        int[][] places = streamed.stream()
                .map(function -> function.arguments().stream()
                        .mapToInt(arguments::indexOf)
                        .toArray())
                .toArray(int[][]::new);
        int[] choosers =
                copies.stream().mapToInt(copy -> streamed.indexOf(copy.choice)).toArray();
        int first = 0;
        for (PixelBatch batch : batches) {
            double[][] rows = compiled.evaluateUnlessHidden(batch);
            for (int i = 0; rows != null && i < places.length; i++) {
                aggregators
                        .get(i)
                        .add(rows[places[i][0]], rows[places[i][places[i].length - 1]], first, batch.size(), number);
            }
            for (int i = 0; rows != null && i < choosers.length; i++) {
                if (choosers[i] >= 0) {
                    copyChosen(
                            aggregators.get(choosers[i]).chosen(),
                            first,
                            number,
                            sample.cells()[copies.get(i).band],
                            batch,
                            canvases[i],
                            first);
                }
            }
            first += batch.size();
        }
    }

    /** {@code start} is the number of the strip's first pixel in the window. */
    private void recall(
            Window strip, List<Sample> samples, int start, Map<String, double[]> values, Canvas[] canvases) {
        int first = start;
        for (PixelBatch batch : evaluator.bind(strip, samples, SampleProgram.areas(query, info, strip))) {
            evaluator.turnTo(batch);
            for (TimeFunction function : remembered) {
                PixelAggregator aggregator = evaluator.aggregate(function);
                System.arraycopy(
                        aggregator.finish(),
                        0,
                        Objects.requireNonNull(values.get(function.name())),
                        first,
                        batch.size());
                for (int i = 0; i < canvases.length; i++) {
                    Copy copy = copies.get(i);
                    for (int number = 0;
                            copy.choice.name().equals(function.name()) && number < samples.size();
                            number++) {
                        copyChosen(
                                aggregator.chosen(),
                                0,
                                number,
                                samples.get(number).cells()[copy.band],
                                batch,
                                canvases[i],
                                first);
                    }
                }
            }
            first += batch.size();
        }
    }

    /** Copies the batch's cells for which this observation is chosen. The batch starts at {@code from} in {@code chosen}, and at {@code to} on the canvas. */
    private static void copyChosen(
            int[] chosen, int from, int observation, @Nullable Cells cells, PixelBatch batch, Canvas canvas, int to) {
        for (int run = 0, start = 0; run < batch.runCount(); start += batch.length(run++)) {
            for (int i = 0; i < batch.length(run); i++) {
                int begin = i;
                while (i < batch.length(run) && chosen[from + start + i] == observation) {
                    i++;
                }
                if (i > begin) {
                    canvas.copyRun(
                            Objects.requireNonNull(cells),
                            batch.col(run) + begin,
                            batch.row(run),
                            i - begin,
                            to + start + begin);
                }
            }
        }
    }

    private static double[] result(
            PixelExpression output,
            Map<String, double[]> values,
            List<PixelBatch> batches,
            @Nullable BiConsumer<PixelBatch, double[]> areas) {
        TimeFunction bare = output.bareTimeFunction();
        if (bare != null) {
            return Objects.requireNonNull(values.get(bare.name()));
        }
        double[] results =
                new double[batches.stream().mapToInt(PixelBatch::size).sum()];
        int[] first = {0};
        PixelProgram outer = PixelProgram.compile(List.of(output), null, List.of());
        outer.supplyFrom((name, out, size) ->
                System.arraycopy(Objects.requireNonNull(values.get(name)), first[0], out, 0, size));
        outer.bind(new Cells[0], areas);
        for (PixelBatch batch : batches) {
            System.arraycopy(outer.evaluate(batch)[0], 0, results, first[0], batch.size());
            first[0] += batch.size();
        }
        return results;
    }
}
