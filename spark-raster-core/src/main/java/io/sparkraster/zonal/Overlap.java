package io.sparkraster.zonal;

import io.sparkraster.crs.placement.GridMapping;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.statistics.Statistic;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes each place of a layer count once. A valid pixel is left out if its centre lies on a valid pixel of an earlier
 * scene. A missing one is left out if an earlier scene covers its centre at all, or a later one is valid there. For one
 * thread.
 */
final class Overlap {
    private final boolean missingPixelsMatter;
    private final boolean[][] leftOut;
    private final double[] cols = new double[PixelBatch.CAPACITY];
    private final double[] rows = new double[PixelBatch.CAPACITY];

    private List<Neighbour> neighbours = List.of();
    private Window window = new Window(0, 0, 0, 0);

    /** The part of a neighbour that was last tested for hiding the window. */
    private @Nullable Validity tested;

    private boolean hidden;

    Overlap(ZonalQuery query) {
        missingPixelsMatter = query.asksFor(Statistic.Kind.NODATA)
                || query.asksFor(Statistic.Kind.VALID_FRACTION)
                || query.classes() != null;
        leftOut = new boolean[query.values().size()][PixelBatch.CAPACITY];
    }

    /** Turns to a window. {@code others} are the scenes that may overlap its own, in path order. */
    void bind(Window newWindow, List<Neighbour> others) {
        window = newWindow;
        neighbours = others.stream()
                .filter(other -> !other.mapping().reach(newWindow).isEmpty())
                .toList();
        tested = null;
        hidden = false;
    }

    boolean isNone() {
        return neighbours.isEmpty();
    }

    /** Whether {@link #leftOut} has found that earlier scenes account for the whole window, as deep in a stack they do. */
    boolean hidesWindow() {
        return hidden;
    }

    /** For each value, which pixels of the batch another scene accounts for. Lasts until the next call. */
    boolean[][] leftOut(PixelBatch batch, double[][] values) {
        for (int value = 0; value < leftOut.length; value++) {
            for (int i = 0; i < batch.size(); i++) {
                leftOut[value][i] = !missingPixelsMatter && Double.isNaN(values[value][i]);
            }
        }
        for (Neighbour neighbour : neighbours) {
            if (!neighbour.isEarlier() && !missingPixelsMatter) {
                continue;
            }
            if (neighbour.isEarlier() && !anyAtStake(neighbour, values, 0, batch.size())) {
                break;
            }
            for (int run = 0, first = 0; run < batch.runCount(); first += batch.length(run++)) {
                int length = batch.length(run);
                if (anyAtStake(neighbour, values, first, length)) {
                    neighbour
                            .mapping()
                            .mapRow(
                                    window.rowOff() + batch.row(run),
                                    window.colOff() + batch.col(run),
                                    length,
                                    cols,
                                    rows);
                    yieldTo(neighbour, values, first, length);
                }
            }
        }
        return leftOut;
    }

    private boolean anyAtStake(Neighbour neighbour, double[][] values, int first, int length) {
        for (int value = 0; value < leftOut.length; value++) {
            for (int i = first; i < first + length; i++) {
                if (!leftOut[value][i] && (neighbour.isEarlier() || Double.isNaN(values[value][i]))) {
                    return true;
                }
            }
        }
        return false;
    }

    private void yieldTo(Neighbour neighbour, double[][] values, int first, int length) {
        Grid grid = neighbour.grid();
        Validity there = null;
        for (int k = 0; k < length; k++) {
            if (!(cols[k] >= 0 && cols[k] < grid.width() && rows[k] >= 0 && rows[k] < grid.height())) {
                continue;
            }
            int col = (int) cols[k];
            int row = (int) rows[k];
            if (there == null || !there.holds(col, row)) {
                there = neighbour.pixels().around(col, row);
                if (there != null && !there.equals(tested) && neighbour.isEarlier()) {
                    tested = there;
                    hidden |= holdsWindow(neighbour.mapping(), there) && there.isFull();
                }
            }
            for (int value = 0; there != null && value < leftOut.length; value++) {
                boolean missingHere = Double.isNaN(values[value][first + k]);
                boolean validThere = there.isValid(value, col, row);
                leftOut[value][first + k] |=
                        neighbour.isEarlier() ? validThere || missingHere : validThere && missingHere;
            }
        }
    }

    /** Under an affine mapping, a rectangle that holds the window's corner pixels holds all the others. */
    private boolean holdsWindow(GridMapping mapping, Validity there) {
        if (!mapping.isAffine()) {
            return false;
        }
        double[] col = new double[1];
        double[] row = new double[1];
        for (int cornerRow : new int[] {window.rowOff(), window.rowEnd() - 1}) {
            for (int cornerCol : new int[] {window.colOff(), window.colEnd() - 1}) {
                mapping.mapRow(cornerRow, cornerCol, 1, col, row);
                if (!there.holds((int) Math.floor(col[0]), (int) Math.floor(row[0]))) {
                    return false;
                }
            }
        }
        return true;
    }
}
