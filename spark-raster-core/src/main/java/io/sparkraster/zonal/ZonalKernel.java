package io.sparkraster.zonal;

import io.sparkraster.coverage.Coverage;
import io.sparkraster.grid.Window;
import io.sparkraster.statistics.Accumulator;
import io.sparkraster.statistics.Statistic;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.RowPrefetcher;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Folds the pixels that zones take of a window into their tallies. For one thread. */
public final class ZonalKernel {

    /** With fewer in a window, they are either large, or leave most of it unread. */
    private static final int MANY_ZONES = 100;

    private final PixelValues pixels;
    private final RowPrefetcher prefetcher = new RowPrefetcher();
    private final Overlap overlap;
    private final ClassSplit split = new ClassSplit();
    private final int valueCount;
    private final boolean sumsArea;
    private final boolean samples;
    private final boolean valuesAlone;
    private final @Nullable ScreenedFold screened;
    private final double[] areas = new double[PixelBatch.CAPACITY];
    private final double[] keptValues = new double[PixelBatch.CAPACITY];
    private final double[] keptWeights = new double[PixelBatch.CAPACITY];
    private final boolean dependsOnPlace;
    private final boolean measuresGround;
    private final double[] grounds = new double[PixelBatch.CAPACITY];
    private final double[] weightsBefore;
    private @Nullable SceneGrid measured;

    /** Null unless {@code valid_fraction} is asked for. */
    private @Nullable PixelGround ground;

    /** Whether all pixels of the window give the same, so that one can stand for them. */
    private boolean uniform;

    public ZonalKernel(ZonalQuery query) {
        pixels = new PixelValues(query);
        overlap = new Overlap(query);
        valueCount = query.values().size();
        weightsBefore = new double[valueCount];
        sumsArea = query.asksFor(Statistic.Kind.AREA);
        samples = query.sampling() != null;
        measuresGround = query.asksFor(Statistic.Kind.VALID_FRACTION);
        dependsOnPlace = samples || measuresGround || query.needsGroundArea();
        valuesAlone = query.weights() == null && query.classes() == null && !sumsArea && !samples;
        screened = valuesAlone ? ScreenedFold.of(query) : null;
    }

    /** Sets the time of the scenes that are bound from now on. */
    public void at(@Nullable Instant time) {
        pixels.at(time);
    }

    /**
     * Turns to a window of a scene.
     *
     * @param cells those of {@link ZonalQuery#bands}
     * @param others the scenes of the same layer that may overlap this one, in path order
     */
    public void bind(@Nullable String scene, SceneGrid site, Window window, Cells[] cells, List<Neighbour> others) {
        pixels.bind(scene, site, window, cells);
        if (measuresGround && !site.equals(measured)) {
            measured = site;
            ground = new PixelGround(site);
        }
        if (screened != null) {
            screened.bind(cells);
        }
        overlap.bind(window, others);
        prefetcher.bind(cells);
        uniform = !dependsOnPlace
                && overlap.isNone()
                && Stream.of(cells)
                        .allMatch(band -> band.mask() == null && band.buffer().isUniform());
    }

    /** As below, for one of a step's takes, which come from the top down. */
    public void fold(AreaPlan.Step step, AreaPlan.Take take, Tally tally) {
        if (step.takes().size() >= MANY_ZONES && !uniform) {
            prefetcher.fetchTo(take.extent().rowEnd());
        }
        fold(take.coverage(), tally);
    }

    public void fold(Coverage coverage, Tally tally) {
        if (uniform && !coverage.isEmpty()) {
            PixelBatch first =
                    new PixelBatch(coverage.batch(0).row(0), coverage.batch(0).col(0), 1);
            foldByClass(pixels.evaluate(first), new double[] {coverage.pixels()}, first, tally);
            return;
        }
        if (valuesAlone && overlap.isNone() && (ground == null || ground.isConstant())) {
            foldPlainly(coverage, tally.of(Tally.NO_CLASS));
            return;
        }
        for (int index = 0; index < coverage.batchCount() && !overlap.hidesWindow(); index++) {
            foldByClass(pixels.evaluate(coverage.batch(index)), coverage.shares(index), coverage.batch(index), tally);
        }
    }

    /** Without weights, classes or other scenes. */
    private void foldPlainly(Coverage coverage, Accumulator[] accumulators) {
        for (int value = 0; value < accumulators.length; value++) {
            weightsBefore[value] = accumulators[value].weight();
        }
        for (int index = 0; index < coverage.batchCount(); index++) {
            PixelBatch batch = coverage.batch(index);
            double[] shares = coverage.shares(index);
            if (shares != null || screened == null || !screened.tryFold(batch, accumulators)) {
                foldAll(pixels.evaluate(batch), shares, batch.size(), accumulators);
            }
        }
        for (int value = 0; ground != null && value < accumulators.length; value++) {
            accumulators[value].addGround(
                    ground.of(accumulators[value].weight() - weightsBefore[value]), ground.of(coverage.pixels()));
        }
    }

    private static void foldAll(double[][] values, double @Nullable [] shares, int size, Accumulator[] accumulators) {
        for (int value = 0; value < accumulators.length; value++) {
            if (shares == null) {
                accumulators[value].add(values[value], size);
                continue;
            }
            double missing = 0;
            for (int i = 0; i < size; i++) {
                if (Double.isNaN(values[value][i])) {
                    missing += shares[i];
                }
            }
            accumulators[value].addNodata(missing);
            accumulators[value].add(values[value], shares, size);
        }
    }

    private void foldByClass(double[][] values, double @Nullable [] shares, PixelBatch batch, Tally tally) {
        if (ground != null) {
            ground.fill(pixels.window(), batch, grounds);
        }
        double[] weights = pixels.weights(batch);
        boolean[][] leftOut = overlap.isNone() ? null : overlap.leftOut(batch, values);
        if (sumsArea) {
            pixels.fillAreas(batch, areas);
        } else if (samples) {
            // Marks the pixel under the point, which is the only whole one.
            Arrays.fill(areas, 0, batch.size(), shares == null ? 1 : 0);
        }
        split.split(pixels.classes(batch), batch.size());
        for (int part = 0; part < split.parts(); part++) {
            for (int value = 0; value < valueCount; value++) {
                foldPart(part, value, values[value], shares, weights, leftOut == null ? null : leftOut[value], tally);
            }
        }
    }

    private void foldPart(
            int part,
            int value,
            double[] values,
            double @Nullable [] shares,
            double @Nullable [] weights,
            boolean @Nullable [] leftOut,
            Tally tally) {
        int kept = 0;
        double missing = 0;
        double area = 0;
        double validGround = 0;
        double takenGround = 0;
        for (int place = split.start(part), end = split.end(part); place < end; place++) {
            int i = split.pixel(place);
            if (leftOut != null && leftOut[i]) {
                continue;
            }
            double share = shares == null ? 1 : shares[i];
            takenGround += share * grounds[i];
            if (Double.isNaN(values[i])) {
                missing += share;
            } else {
                validGround += share * grounds[i];
                area += share * areas[i];
                keptValues[kept] = values[i];
                keptWeights[kept++] = weights == null ? share : share * weights[i];
            }
        }
        if (kept == 0 && missing == 0) {
            return;
        }
        Accumulator accumulator = tally.of(split.pixelClass(part))[value];
        accumulator.addNodata(missing);
        accumulator.addArea(area);
        accumulator.addGround(validGround, takenGround);
        if (shares == null && weights == null) {
            accumulator.add(keptValues, kept);
        } else {
            accumulator.add(keptValues, keptWeights, kept);
        }
    }
}
