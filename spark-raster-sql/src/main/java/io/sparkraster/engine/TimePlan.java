package io.sparkraster.engine;

import io.sparkraster.algebra.ExpressionScope;
import io.sparkraster.layer.Band;
import io.sparkraster.scene.ReflectanceCheck;
import io.sparkraster.source.RegriddingMarks;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.tile.Regridding;
import io.sparkraster.time.TimeQuery;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A composite or a series of the rasters of a DataFrame. */
public final class TimePlan implements RasterPlan {
    /** Makes the layers. */
    public interface Step {
        /** With at least the bands that are wanted. */
        LayerSet apply(LayerSet scenes, TimeQuery query, List<String> wanted);
    }

    private final ResultKey call;
    private final Dataset<Row> tiles;
    private final TimeQuery query;
    private final Step step;

    /** Refuses a wrong expression. */
    public TimePlan(
            ResultKey call, Dataset<Row> tiles, String expr, @Nullable String where, ExpressionScope scope, Step step) {
        this.call = call.with("tiles", tiles);
        this.tiles = tiles;
        this.query = TimeQuery.parse(expr, where, TileRows.of(tiles).bandNames(), scope);
        this.step = step;
    }

    /** Rows like those of a scan. {@code resamples} is as in {@link RasterStep}. */
    public Dataset<Row> toFrame(boolean resamples) {
        Map<String, Regridding> marks = RegriddingMarks.of(tiles);
        List<Band> expected = query.outputs().stream()
                .map(output -> Band.computed(output.name(), List.of())
                        .withRegridding(output.bands().stream()
                                .map(band -> marks.getOrDefault(band, Regridding.NONE)
                                        .derived())
                                .reduce(resamples ? Regridding.RESAMPLED : Regridding.NONE, Regridding::or)))
                .toList();
        return RasterTable.frame(tiles.sparkSession(), call, this, expected);
    }

    @Override
    public List<String> bandNames() {
        return query.names();
    }

    @Override
    public LayerSet layers(LayerRequest request) {
        LayerRequest all = request.forAllScenes().withBands(query.bandsRead());
        LayerSet scenes = RasterPlan.of(tiles).layers(all);
        if (scenes.layers().isEmpty()
                && (all.leavesScenesOut() || InputReads.behind(tiles).mayBeEmpty())) {
            return scenes;
        }
        scenes.requireAny();
        ReflectanceCheck.warnIfUnscaled(scenes.scenes(), query.indexBands());
        List<String> wanted = request.bands().isEmpty() ? List.of(bandNames().get(0)) : request.bands();
        return scenes.merged(request, sound -> step.apply(sound, query, wanted))
                .keep(request.filters())
                .select(request.bands());
    }

    @Override
    public String describe() {
        return RasterPlan.of(tiles).describe() + THEN + call;
    }
}
