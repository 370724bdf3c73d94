package io.sparkraster.engine;

import io.sparkraster.catalyst.Frames;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * How the rasters of a DataFrame come about: from files or rows, through a chain of operations. Making or describing a plan
 * reads nothing. Driver only.
 */
public interface RasterPlan {
    /** Joins the steps of a chain in EXPLAIN. */
    String THEN = " -> ";

    /**
     * The plan behind a DataFrame of tiles. It is seen through views, choices of columns, and filters on {@code scene}, {@code
     * datetime} and {@code properties}. Any other DataFrame, and one that is cached, is taken as rows.
     */
    static RasterPlan of(Dataset<Row> tiles) {
        return SelectionPlan.behind(Frames.replanned(tiles));
    }

    List<String> bandNames();

    /** Layers with just the bands asked for, in that order. This reads headers, and may run jobs. */
    LayerSet layers(LayerRequest request);

    /** The same scenes without bands, for their names, times and grids. */
    default LayerSet headers(LayerRequest request) {
        return layers(request.withBands(List.of()).forHeaders());
    }

    /**
     * For a plan whose tiles come about as rows: those rows, with at least the bands and windows asked for, so that a consumer
     * can take them where they are. Null if it must ask for {@link #layers}.
     */
    default @Nullable Dataset<Row> rows(LayerRequest request, WindowFilter needed) {
        return null;
    }

    /** The steps, for EXPLAIN. */
    String describe();
}
