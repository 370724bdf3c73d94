package io.sparkraster.layer;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.algebra.PixelProgram;
import io.sparkraster.algebra.PixelScreen;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.DeferredCells;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets a deferred {@link Calculation} skip the pixels that a cloud mask hides, whether the mask is its own filter or another
 * deferred calculation. The values are the same to the bit. For one thread.
 */
final class Screening {
    private final PixelProgram unfiltered;
    private final @Nullable PixelScreen ofFilter;
    private final @Nullable PixelScreen ofResult;

    /** The band that the filter merely is, or -1. */
    private final int maskBand;

    private final double[] spread = new double[PixelBatch.CAPACITY];

    /** The calculation must not use the pixels' area or time. */
    Screening(Calculation calculation, List<String> names) {
        PixelExpression output = calculation.outputs().get(0);
        PixelExpression where = calculation.where();
        this.unfiltered = PixelProgram.compile(List.of(output), null, names);
        this.ofFilter = where == null ? null : PixelScreen.of(where, names);
        this.ofResult = where == null ? PixelScreen.ofNonZero(output, names) : null;
        this.maskBand = where == null || where.bareBand() == null ? -1 : names.indexOf(where.bareBand());
    }

    /** Gives a batch's values in these bands, and leaves to {@code plain} what the filter cannot narrow. */
    Function<PixelBatch, double[]> values(Cells[] bands, Function<PixelBatch, double[]> plain) {
        if (ofFilter == null) {
            return plain;
        }
        Function<PixelBatch, @Nullable PixelBatch> screen =
                maskBand >= 0 && bands[maskBand] instanceof DeferredCells mask
                        ? mask::nonZero
                        : boundOnUse(ofFilter, bands);
        unfiltered.bind(bands, null);
        return batch -> {
            PixelBatch kept = screen.apply(batch);
            if (kept == null || kept.size() == batch.size()) {
                return kept == null ? plain.apply(batch) : unfiltered.evaluate(batch)[0];
            }
            batch.spread(kept, kept.size() == 0 ? spread : unfiltered.evaluate(kept)[0], spread);
            return spread;
        };
    }

    /** See {@link DeferredCells#nonZero}. */
    Function<PixelBatch, @Nullable PixelBatch> nonZero(Cells[] bands) {
        return ofResult == null ? batch -> null : boundOnUse(ofResult, bands);
    }

    /** Binding may make a table, which most results never need. */
    private static Function<PixelBatch, @Nullable PixelBatch> boundOnUse(PixelScreen screen, Cells[] bands) {
        return new Function<>() {
            private boolean bound;

            @Override
            public @Nullable PixelBatch apply(PixelBatch batch) {
                if (!bound) {
                    screen.bind(bands);
                    bound = true;
                }
                return screen.kept(batch);
            }
        };
    }
}
