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
import io.sparkraster.time.Composites;
import io.sparkraster.time.Overpasses;
import io.sparkraster.time.TimePeriod;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * One value for each pixel from all its observations, or from those of each period. See docs/time.md.
 *
 * <pre>{@code
 * Composite.of(tiles).expr("median(ndvi(nir, red))").where("sentinel2_clear(scl)").by("month").compute();
 * }</pre>
 */
@Api
public final class Composite extends GridOperation<Composite> {
    static final List<Option<?>> OPTIONS = List.of(
            TILES,
            EXPR.required()
                    .help(
                            "E",
                            "Aggregates of each pixel's observations, such as 'median(ndvi(nir, red))' or 'max_by(*, nir)'."),
            WHERE,
            TimePeriod.OPTION,
            CRS,
            RESOLUTION,
            RESAMPLING,
            BOUNDS,
            ALIGN,
            LIKE,
            RESULT_TILE_SIZE,
            Overpasses.OPTION,
            TimeOptions.TIME_ZONE);

    private Composite(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, like, options);
    }

    /** Give the aggregates with {@link #expr}. */
    public static Composite of(Dataset<Row> tiles) {
        return new Composite(tiles, null, Map.of());
    }

    /** One composite for each {@code day}, {@code week}, {@code dekad}, {@code month}, {@code season}, {@code year}, or number of days such as {@code 16d}. */
    public Composite by(String period) {
        return with(TimePeriod.OPTION, period);
    }

    /** Where scenes less than this far apart overlap, a pixel counts once. By default 120; 0 turns it off. */
    public Composite overpass(int seconds) {
        return with(Overpasses.OPTION, seconds);
    }

    /** As {@link Join#timeZone}. */
    public Composite timeZone(String zone) {
        return with(TimeOptions.TIME_ZONE, zone);
    }

    @Override
    Composite copy(@Nullable Dataset<Row> like, Map<String, String> all) {
        return new Composite(tiles, like, all);
    }

    /** Tiles like those of a scan. The scene is {@code composite}, or the period, such as {@code 2024-06}. */
    public Dataset<Row> compute() {
        Settings settings = settings(OPTIONS);
        return throughTime(
                "composite",
                settings,
                ExpressionScope.COMPOSITE,
                (stack, query, timesOfDay) -> Composites.of(
                        stack,
                        query,
                        settings.get(TimePeriod.OPTION),
                        settings.get(TimeOptions.TIME_ZONE).among(timesOfDay),
                        settings.get(Overpasses.OPTION)));
    }

    /** The composite that another operation's options ask for before its own work; or else the tiles themselves. */
    static Dataset<Row> before(Dataset<Row> tiles, Map<String, String> options) {
        Map<String, String> own = TimeOptions.ofComposite(options);
        return own.isEmpty() ? tiles : of(tiles).options(own).compute();
    }
}
