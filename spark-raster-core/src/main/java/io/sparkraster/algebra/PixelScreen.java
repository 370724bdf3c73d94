package io.sparkraster.algebra;

import io.sparkraster.tile.CellFilter;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.DeferredCells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies a filter on one band, such as a cloud mask, before any value is worked out: pixels that it rules out then
 * cost nothing more. It declines what a {@link PixelProgram} does as fast, or alone can do. For one thread.
 */
public final class PixelScreen {
    /** A speckled filter cuts batches into runs too short to pay. Past one cut in so many pixels, a window is given up. */
    private static final int PIXELS_PER_CUT = 64;

    private final List<Step> steps;
    private final int gate;
    private final List<String> bandOrder;
    private final int band;

    private @Nullable Encoding encoding;
    private @Nullable CellFilter filter;
    private @Nullable Cells cells;
    private long mostCuts;

    private PixelScreen(PixelExpression where, List<String> bandOrder, boolean gates) {
        Formula formula = new Formula();
        int value = formula.include(where.steps());
        this.gate = gates ? formula.gate(value) : value;
        this.steps = formula.steps();
        this.bandOrder = List.copyOf(bandOrder);
        this.band = bandOrder.indexOf(where.inputs().iterator().next());
    }

    /** Null unless the filter reads exactly one band, which is among {@code bandOrder}. */
    public static @Nullable PixelScreen of(PixelExpression where, List<String> bandOrder) {
        return where.inputs().size() == 1 ? new PixelScreen(where, bandOrder, true) : null;
    }

    /** As {@link #of}, for a mask that is computed apart from the values: it keeps the pixels where that is a number other than 0. */
    public static @Nullable PixelScreen ofNonZero(PixelExpression mask, List<String> bandOrder) {
        return mask.inputs().size() == 1 ? new PixelScreen(mask, bandOrder, false) : null;
    }

    /** Sets the window that batches refer to. */
    public void bind(Cells[] bands) {
        Cells bound = bands[band];
        if (bound instanceof DeferredCells) {
            cells = null;
            return;
        }
        if (!bound.encoding().equals(encoding)) {
            encoding = bound.encoding();
            filter = filterFor(bands);
        }
        cells = bound;
        long pixels = (long) bound.buffer().width() * bound.buffer().height();
        mostCuts = (filter == null ? 0 : filter.cuts()) + pixels / PIXELS_PER_CUT;
    }

    private @Nullable CellFilter filterFor(Cells[] bands) {
        CellTables tables = CellTables.of(steps, bandOrder, bands);
        if (!tables.canCover(gate)) {
            return null;
        }
        double[] gates = tables.table(gate);
        return new CellFilter(bands[band].encoding().type(), bits -> Math.abs(gates[bits]) > 0);
    }

    /** Exactly the pixels for which the filter is true, in their order; null where it declines. */
    public @Nullable PixelBatch kept(PixelBatch batch) {
        if (filter == null || cells == null || cells.mask() != null || filter.cuts() > mostCuts) {
            return null;
        }
        return filter.narrow(cells.buffer(), batch);
    }
}
