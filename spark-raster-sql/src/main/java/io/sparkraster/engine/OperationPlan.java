package io.sparkraster.engine;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Calculation;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.source.RegriddingMarks;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.tile.Regridding;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** An operation on the rasters of a DataFrame: first its calculation, if it has one, and then its own step. */
public final class OperationPlan implements RasterPlan {
    private final ResultKey call;
    private final Dataset<Row> tiles;
    private final List<String> inputBands;
    private final @Nullable Calculation calculation;
    private final RasterStep step;

    /** Refuses a wrong expression. */
    public OperationPlan(
            ResultKey call, Dataset<Row> tiles, @Nullable String expr, @Nullable String where, RasterStep step) {
        this.call = call.with("tiles", tiles);
        this.tiles = tiles;
        this.inputBands = TileRows.of(tiles).bandNames();
        this.calculation = expr == null && where == null ? null : Calculation.parse(expr, where, inputBands);
        this.step = step;
    }

    public ResultKey call() {
        return call;
    }

    /** Rows like those of a scan. */
    public Dataset<Row> toFrame() {
        return RasterTable.frame(tiles.sparkSession(), call, this, expectedBands());
    }

    /**
     * The result's bands as far as its schema tells of them: their names, and how they were regridded. Since no header may be
     * needed for a schema, the latter is a forecast; the layers themselves know for sure.
     */
    private List<Band> expectedBands() {
        Map<String, Regridding> marks = RegriddingMarks.of(tiles);
        if (calculation != null
                && RasterPlan.of(tiles) instanceof SelectionPlan chosen
                && chosen.input() instanceof ReadPlan read) {
            read.archive().sample().ifPresent(scene -> scene.bands()
                    .forEach(band -> marks.put(band.name(), band.regridding())));
        }
        List<Band> bands = inputBands.stream()
                .map(name -> Band.computed(name, List.of()).withRegridding(marks.getOrDefault(name, Regridding.NONE)))
                .toList();
        if (calculation != null) {
            bands = calculation.bands(LayerInfo.of("", null, new Grid(Affine.IDENTITY, 1, 1), null, bands));
        }
        Regridding least = step.resamples() ? Regridding.RESAMPLED : Regridding.NONE;
        return bands.stream()
                .map(band -> band.withRegridding(band.regridding().or(least)))
                .toList();
    }

    @Override
    public List<String> bandNames() {
        return calculation == null ? inputBands : calculation.names();
    }

    @Override
    public LayerSet layers(LayerRequest request) {
        LayerRequest pushed =
                switch (step.scope()) {
                    case PIXEL -> calculation != null && calculation.hasDilations() ? request.forAllWindows() : request;
                    case SCENE -> request.near(null).forAllWindows();
                    case ARCHIVE -> request.forAllScenes();
                };
        LayerSet result;
        try {
            result = compute(pushed, request);
        } catch (NoOverlapException missed) {
            if (!pushed.leavesScenesOut()) {
                throw missed;
            }
            if (request.resumes()) {
                return LayerSet.of(tiles.sparkSession(), List.of());
            }
            // It is an error only if the scenes that were left out miss too.
            result = compute(pushed.forAllScenes(), request);
        }
        return result.keep(request.filters()).select(request.bands());
    }

    /** {@code request} is for the input, and {@code asked} for the result. */
    private LayerSet compute(LayerRequest request, LayerRequest asked) {
        // A step needs some band to work on, even where only the windows of its result are wanted.
        List<String> wanted = request.bands().isEmpty() ? List.of(bandNames().get(0)) : request.bands();
        Calculation needed = calculation == null ? null : calculation.only(wanted);
        LayerSet input = RasterPlan.of(tiles)
                .layers(request.withBands(needed == null ? wanted : List.copyOf(needed.bandsRead())));
        if (input.layers().isEmpty()
                && (request.leavesScenesOut() || InputReads.behind(tiles).mayBeEmpty())) {
            return input;
        }
        input.requireAny();
        UnaryOperator<LayerSet> work = scenes -> step.work().apply(needed == null ? scenes : scenes.calculate(needed));
        return step.scope() == RasterStep.Scope.ARCHIVE ? input.merged(asked, work) : work.apply(input);
    }

    @Override
    public String describe() {
        return RasterPlan.of(tiles).describe() + THEN + call;
    }
}
