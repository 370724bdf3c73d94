package io.sparkraster.layer;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.algebra.PixelProgram;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.PixelAreas;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.DeferredCells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.canvas.Canvas;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Calculation} on windows of one layer. For one thread. */
public final class Calculator {
    private final Calculation calculation;
    private final List<String> names;
    private final PixelProgram program;
    private final @Nullable PixelAreas areas;
    private final boolean filtered;
    private final boolean filtersByBands;

    /** For each output, the input band that it merely is, or -1. */
    private final int[] bare;

    private final CellBuffer[] buffers;
    private @Nullable Screening screening;

    public Calculator(Calculation calculation, LayerInfo input) {
        this(calculation, input.bandNames(), calculation.usesPixelArea() ? areasOf(input) : null);
        program.at(input.datetime());
    }

    /** For bands of these names. {@code areas} is needed only for {@code pixel_area()}. */
    public Calculator(Calculation calculation, List<String> names, @Nullable PixelAreas areas) {
        this.calculation = calculation;
        this.names = names;
        this.program = PixelProgram.compile(calculation.outputs(), calculation.where(), names);
        this.areas = areas;
        PixelExpression where = calculation.where();
        this.filtered = where != null;
        this.filtersByBands = where != null && !where.inputs().isEmpty();
        this.bare = calculation.outputs().stream()
                .map(PixelExpression::bareBand)
                .mapToInt(band -> band == null ? -1 : names.indexOf(band))
                .toArray();
        this.buffers = Stream.generate(CellBuffer::new).limit(bare.length).toArray(CellBuffer[]::new);
    }

    /** The results last until the next call, and no longer than {@code bands}. */
    public Cells[] apply(Window window, Cells[] bands) {
        Cells[] results = new Cells[bare.length];
        if (!filtered && Arrays.stream(bare).allMatch(band -> band >= 0)) {
            Arrays.setAll(results, i -> bands[bare[i]]);
            return results;
        }
        List<Output> outputs = IntStream.range(0, bare.length)
                .mapToObj(i -> bare[i] < 0 ? computed(buffers[i], window) : copied(bands[bare[i]], window))
                .toList();
        bind(window, bands);
        int first = 0;
        for (PixelBatch batch : PixelBatch.covering(window.width(), window.height())) {
            double[][] values = program.evaluate(batch);
            for (int i = 0; i < values.length; i++) {
                outputs.get(i).put(values[i], first, batch.size());
            }
            first += batch.size();
        }
        Arrays.setAll(results, i -> outputs.get(i).finish());
        return results;
    }

    /** The first result of {@link #apply}, of which nothing is computed until it is read. Faults show at once. */
    public Cells defer(Window window, Cells[] bands) {
        // A constant filter is folded into the band's value, which loses the sign of a zero.
        if (bare[0] >= 0 && !filtersByBands) {
            return apply(window, bands)[0];
        }
        bind(window, bands);
        Encoding encoding = bare[0] < 0 ? Encoding.of(CellType.FLOAT64) : bands[bare[0]].encoding();
        Function<PixelBatch, double[]> values = batch -> program.evaluate(batch)[0];
        Supplier<Cells> store = () -> apply(window, bands)[0];
        if (calculation.usesPixelArea() || calculation.expressions().anyMatch(PixelExpression::usesTime)) {
            return new DeferredCells(encoding, window, values, store);
        }
        screening = screening != null ? screening : new Screening(calculation, names);
        return new DeferredCells(encoding, window, screening.values(bands, values), store, screening.nonZero(bands));
    }

    private void bind(Window window, Cells[] bands) {
        PixelAreas ground = areas;
        program.bind(bands, ground == null ? null : (batch, out) -> ground.fill(window, batch, out));
    }

    /** Null without a CRS. */
    public static @Nullable PixelAreas areasOf(LayerInfo input) {
        Crs crs = input.crs();
        return crs == null ? null : PixelAreas.of(crs, input.grid());
    }

    private static Output computed(CellBuffer buffer, Window window) {
        DoubleBuffer out = ByteBuffer.wrap(buffer.reset(CellType.FLOAT64, window.width(), window.height()))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
        return new Output() {
            @Override
            public void put(double[] values, int first, int count) {
                out.put(first, values, 0, count);
            }

            @Override
            public Cells finish() {
                return new Cells(Encoding.of(CellType.FLOAT64), buffer, null);
            }
        };
    }

    private static Output copied(Cells band, Window window) {
        Canvas canvas = new Canvas(band.encoding(), window);
        canvas.paste(band, window);
        return new Output() {
            @Override
            public void put(double[] values, int first, int count) {
                for (int i = 0; i < count; i++) {
                    if (Double.isNaN(values[i])) {
                        canvas.clear(first + i);
                    }
                }
            }

            @Override
            public Cells finish() {
                return canvas.finish();
            }
        };
    }

    private interface Output {
        void put(double[] values, int first, int count);

        Cells finish();
    }
}
