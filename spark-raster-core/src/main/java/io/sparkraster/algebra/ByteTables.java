package io.sparkraster.algebra;

import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the steps that depend on nothing but one band of one-byte cells, as a cloud mask does. Such a step is worked
 * out once for all 256 cells, and from then on looked up.
 */
final class ByteTables {
    static final ByteTables NONE = new ByteTables(List.of(), List.of(), new Cells[0]);

    /** Where a table has the value for a cell under the band's mask. */
    static final int MASKED = 256;

    private static final int NO_BAND = -1;
    private static final int SEVERAL = -2;

    private final List<Step> steps;
    private final List<String> bandOrder;
    private final Cells[] bands;
    private final int[] onlyBand;

    private ByteTables(List<Step> steps, List<String> bandOrder, Cells[] bands) {
        this.steps = steps;
        this.bandOrder = bandOrder;
        this.bands = bands;
        this.onlyBand = new int[steps.size()];
        for (int i = 0; i < onlyBand.length; i++) {
            Step step = steps.get(i);
            int band = step.op() == Op.PIXEL_AREA ? SEVERAL : NO_BAND;
            if (step.op().readsBand()) {
                int position = bandOrder.indexOf(step.band());
                band = bands[position].encoding().type().bytes() == 1 ? position : SEVERAL;
            }
            for (int input : step.inputs()) {
                if (onlyBand[input] != NO_BAND) {
                    band = band == NO_BAND || band == onlyBand[input] ? onlyBand[input] : SEVERAL;
                }
            }
            onlyBand[i] = band;
        }
    }

    static ByteTables of(List<Step> steps, List<String> bandOrder, Cells[] bands) {
        return new ByteTables(steps, bandOrder, bands);
    }

    boolean covers(int step) {
        return step < onlyBand.length && onlyBand[step] >= 0;
    }

    int band(int step) {
        return onlyBand[step];
    }

    /** The step's value for each cell, by its bits, and at {@link #MASKED}. */
    double[] table(int step) {
        byte[] cells = new byte[MASKED + 1];
        byte[] valid = new byte[MASKED + 1];
        for (int i = 0; i < MASKED; i++) {
            cells[i] = (byte) i;
            valid[i] = 1;
        }
        Encoding encoding = bands[band(step)].encoding();
        Cells[] everyCell = bands.clone();
        everyCell[band(step)] = new Cells(
                encoding,
                CellBuffer.wrap(encoding.type(), cells.length, 1, cells),
                CellBuffer.wrap(CellType.UINT8, valid.length, 1, valid));
        Plan plan = new Plan(steps, new int[] {step}, Plan.NO_GATE, bandOrder, NONE, everyCell);
        plan.bind(everyCell, null);
        return Arrays.copyOf(plan.evaluate(new PixelBatch(0, 0, cells.length))[0], cells.length);
    }
}
