package io.sparkraster.engine.zonal;

import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.source.SceneFilter;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** A zonal job whose zones are ready, and numbered once, for any batches of its scenes. Driver only. */
public final class ZonalRun {
    private final Dataset<Row> tiles;
    private final Merge merge;
    private LocalDays days;
    private final LayerRequest request;
    private final Function<LayerRequest, RDD<InternalRow>> rows;

    ZonalRun(
            Dataset<Row> tiles,
            ZonalOptions options,
            LayerRequest request,
            Function<LayerRequest, RDD<InternalRow>> rows) {
        this.tiles = tiles;
        this.merge = options.merge();
        this.days = options.zone();
        this.request = request;
        this.rows = rows;
    }

    /** The result that the job has if it is given only the scenes that meet the filters. */
    public RDD<InternalRow> rows(List<SceneFilter> filters) {
        return rows.apply(request.withFilters(filters));
    }

    /** Those scenes, without a look at any pixel. */
    public LayerSet headers(List<SceneFilter> filters) {
        LayerSet scenes =
                RasterPlan.of(tiles).layers(request.withFilters(filters).forHeaders());
        days = days.among(scenes.hasTimesOfDay());
        return scenes;
    }

    public boolean mergesScenes() {
        return merge != Merge.NONE;
    }

    /** A name for all the scenes that are merged with this one, which is of the last {@link #headers}. */
    public String mergedName(LayerInfo scene) {
        return merge == Merge.DATE
                ? LocalDate.ofEpochDay(merge.layerOf(SceneId.of(scene), days).time())
                        .toString()
                : "all";
    }

    /** The column that is null only in the row of a zone that meets no scene; null if there is none. */
    public @Nullable String sceneColumn() {
        return merge == Merge.NONE ? "scene" : merge == Merge.DATE ? "date" : null;
    }
}
