package io.sparkraster.ops;

import static io.sparkraster.engine.raster.GridOptions.ALIGN;
import static io.sparkraster.engine.raster.GridOptions.BOUNDS;
import static io.sparkraster.engine.raster.GridOptions.CRS;
import static io.sparkraster.engine.raster.GridOptions.LIKE;
import static io.sparkraster.engine.raster.GridOptions.RESOLUTION;
import static io.sparkraster.option.SharedOptions.EXPR;
import static io.sparkraster.option.SharedOptions.TILES;
import static io.sparkraster.option.SharedOptions.WHERE;

import io.sparkraster.Api;
import io.sparkraster.algebra.ExpressionScope;
import io.sparkraster.engine.raster.TimeOptions;
import io.sparkraster.option.Option;
import io.sparkraster.option.Settings;
import io.sparkraster.time.Overpasses;
import io.sparkraster.time.SeriesLayers;
import io.sparkraster.time.TimePeriod;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A scene for each observation's time, worked out from the other dates too: anomalies, smoothing, and filled gaps. See
 * docs/time.md.
 *
 * <pre>{@code
 * Series.of(tiles).expr("interpolate(ndvi(nir, red), 30)").where("sentinel2_clear(scl)").compute();
 * }</pre>
 */
@Api
public final class Series extends GridOperation<Series> {
    static final List<Option<?>> OPTIONS = List.of(
            TILES,
            EXPR.required()
                    .help(
                            "E",
                            "What to compute for each date, such as 'interpolate(ndvi(nir, red))' or 't2m - mean(t2m) over (month)'."),
            WHERE,
            CRS,
            RESOLUTION,
            RESAMPLING,
            BOUNDS,
            ALIGN,
            LIKE,
            RESULT_TILE_SIZE,
            Overpasses.OPTION,
            TimeOptions.COMPOSITE,
            TimePeriod.OPTION,
            TimeOptions.TIME_ZONE);

    private Series(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, like, options);
    }

    /** Say what to compute with {@link #expr}. */
    public static Series of(Dataset<Row> tiles) {
        return new Series(tiles, null, Map.of());
    }

    /** As {@link Composite#overpass}. */
    public Series overpass(int seconds) {
        return with(Overpasses.OPTION, seconds);
    }

    @Override
    Series copy(@Nullable Dataset<Row> like, Map<String, String> all) {
        return new Series(tiles, like, all);
    }

    /** Tiles like those of a scan, all on one grid. Each scene is named for its date. */
    public Dataset<Row> compute() {
        Settings settings = settings(OPTIONS);
        Map<String, String> ofComposite = new HashMap<>(TimeOptions.ofComposite(options));
        if (!ofComposite.isEmpty()) {
            // The composite makes the grid, so that pixels are resampled only once.
            Map<String, String> rest = TimeOptions.afterComposite(options);
            Stream.of(CRS, RESOLUTION, RESAMPLING, BOUNDS, ALIGN, LIKE)
                    .map(Option::name)
                    .filter(rest::containsKey)
                    .forEach(name -> ofComposite.put(name, rest.remove(name)));
            return new Series(Composite.of(tiles).copy(template(), ofComposite).compute(), null, rest).compute();
        }
        return throughTime(
                "series",
                settings,
                ExpressionScope.SERIES,
                (stack, query, timesOfDay) -> SeriesLayers.of(stack, query, settings.get(Overpasses.OPTION)));
    }
}
