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
import io.sparkraster.engine.RasterStep;
import io.sparkraster.engine.raster.TimeOptions;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.option.Option;
import io.sparkraster.option.Settings;
import io.sparkraster.time.MosaicMethod;
import io.sparkraster.time.Mosaics;
import io.sparkraster.time.SceneStack;
import io.sparkraster.time.TimePeriod;
import io.sparkraster.warp.Resampling;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Joins scenes side by side, and through time. See docs/raster-operations.md.
 *
 * <pre>{@code
 * Mosaic.of(tiles).expr("ndvi(nir, red)").where("sentinel2_clear(scl)").method("median").by("month").compute();
 * }</pre>
 */
@Api
public final class Mosaic extends GridOperation<Mosaic> {
    private static final Option<MosaicMethod> METHOD = Option.choice("method", MosaicMethod.values())
            .orElse(MosaicMethod.FIRST)
            .help("M", "What a pixel takes where scenes overlap.");
    static final List<Option<?>> OPTIONS = List.of(
            TILES,
            METHOD,
            TimePeriod.OPTION,
            CRS,
            RESOLUTION,
            RESAMPLING,
            BOUNDS,
            ALIGN,
            LIKE,
            EXPR,
            WHERE,
            RESULT_TILE_SIZE,
            TimeOptions.TIME_ZONE);

    private Mosaic(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, like, options);
    }

    public static Mosaic of(Dataset<Row> tiles) {
        return new Mosaic(tiles, null, Map.of());
    }

    /** {@code first} (the default), {@code last}, {@code min}, {@code max}, {@code mean}, {@code median} or {@code count}. */
    public Mosaic method(String method) {
        return with(METHOD, method);
    }

    /** Makes one mosaic for each period that has a scene, all on one grid. Periods are as in {@link Composite#by}. */
    public Mosaic by(String period) {
        return with(TimePeriod.OPTION, period);
    }

    @Override
    Mosaic copy(@Nullable Dataset<Row> like, Map<String, String> all) {
        return new Mosaic(tiles, like, all);
    }

    /** Tiles like those of a scan. The scene is {@code mosaic}, or the period, such as {@code 2024-06}. */
    public Dataset<Row> compute() {
        Settings settings = settings(OPTIONS);
        MosaicMethod method = settings.get(METHOD);
        TimePeriod period = settings.get(TimePeriod.OPTION);
        LocalDays zone = settings.get(TimeOptions.TIME_ZONE);
        Resampling resampling = settings.get(RESAMPLING);
        return onGrid(
                "mosaic",
                settings,
                RasterStep.Scope.ARCHIVE,
                resampling,
                (input, grid) -> grid.results(
                        Mosaics.of(
                                SceneStack.of(input.layers(), grid.target(), resampling),
                                period,
                                zone.among(input.hasTimesOfDay()),
                                method),
                        input));
    }
}
