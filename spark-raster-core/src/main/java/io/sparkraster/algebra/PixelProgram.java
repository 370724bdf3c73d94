package io.sparkraster.algebra;

import io.sparkraster.RasterException;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions over batches of pixels, allocating nothing while the bands' encodings stay the same. For one
 * thread: {@link #bind} each window, then {@link #evaluate} its batches.
 */
public final class PixelProgram {
    private final List<Step> steps;
    private final int[] outputs;
    private final int gate;
    private final List<String> bandOrder;
    private final int[] bandsInUse;
    private final boolean usesPixelArea;

    private final @Nullable Encoding[] encodings;
    private @Nullable Plan plan;

    private PixelProgram(Formula formula, int[] outputs, int gate, List<String> bandOrder) {
        this.steps = formula.steps();
        this.outputs = outputs;
        this.gate = gate;
        this.bandOrder = List.copyOf(bandOrder);
        this.bandsInUse = steps.stream()
                .filter(step -> step.op().readsBand())
                .mapToInt(step -> position(step.band(), bandOrder))
                .distinct()
                .toArray();
        this.usesPixelArea = steps.stream().anyMatch(step -> step.op() == Op.PIXEL_AREA);
        this.encodings = new Encoding[bandOrder.size()];
    }

    /**
     * One program for all outputs, which share what they have in common.
     *
     * @param where makes every output missing where it is not true
     * @param bandOrder the names of the bands that {@link #bind} will be given
     */
    public static PixelProgram compile(
            List<PixelExpression> outputs, @Nullable PixelExpression where, List<String> bandOrder) {
        Formula formula = new Formula();
        // The filter comes first, so that a batch with no pixel left costs nothing more.
        int gate = where == null ? Plan.NO_GATE : formula.gate(formula.include(where.steps()));
        int[] values = outputs.stream()
                .mapToInt(output -> formula.include(output.steps()))
                .map(value -> where == null ? value : formula.times(value, gate))
                .toArray();
        return new PixelProgram(formula, values, gate, bandOrder);
    }

    /**
     * Sets the window that batches refer to.
     *
     * @param bands in the order given to {@link #compile}; those that no expression reads may be null
     * @param pixelArea writes a batch's areas; needed only if an expression uses them
     */
    public void bind(Cells[] bands, @Nullable BiConsumer<PixelBatch, double[]> pixelArea) {
        if (usesPixelArea && pixelArea == null) {
            throw new RasterException("pixel_area() needs a raster with a CRS");
        }
        for (int band : bandsInUse) {
            if (!bands[band].encoding().equals(encodings[band])) {
                encodings[band] = bands[band].encoding();
                plan = null;
            }
        }
        if (plan == null) {
            plan = new Plan(steps, outputs, gate, bandOrder, CellTables.of(steps, bandOrder, bands), bands);
        }
        plan.bind(bands, pixelArea);
    }

    /** One array for each output, with NaN for missing. They are reused by the next call: do not write to them. */
    public double[][] evaluate(PixelBatch batch) {
        return Objects.requireNonNull(plan, "bind comes before evaluate").evaluate(batch);
    }

    private static int position(String band, List<String> bandOrder) {
        int position = bandOrder.indexOf(band);
        if (position < 0) {
            throw new RasterException("Unknown band '%s'; the bands are: %s".formatted(band, bandOrder));
        }
        return position;
    }
}
