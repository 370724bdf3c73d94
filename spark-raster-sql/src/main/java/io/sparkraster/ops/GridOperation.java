package io.sparkraster.ops;

import static io.sparkraster.engine.raster.GridOptions.ALIGN;
import static io.sparkraster.engine.raster.GridOptions.BOUNDS;
import static io.sparkraster.engine.raster.GridOptions.CRS;
import static io.sparkraster.engine.raster.GridOptions.LIKE;
import static io.sparkraster.engine.raster.GridOptions.RESOLUTION;
import static io.sparkraster.engine.raster.GridOptions.TILE_SIZE;

import io.sparkraster.Api;
import io.sparkraster.algebra.ExpressionScope;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterStep;
import io.sparkraster.engine.TimePlan;
import io.sparkraster.engine.raster.GridOptions;
import io.sparkraster.layer.Layer;
import io.sparkraster.option.Option;
import io.sparkraster.option.Settings;
import io.sparkraster.option.SharedOptions;
import io.sparkraster.time.Overpasses;
import io.sparkraster.time.SceneStack;
import io.sparkraster.time.TimeQuery;
import io.sparkraster.warp.Resampling;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An operation that puts rasters on a new grid. What is not set follows from the rasters.
 *
 * @param <T> the operation's own class
 */
@Api
public abstract class GridOperation<T extends GridOperation<T>> extends RasterOperation<T> {
    static final Option<Resampling> RESAMPLING = Option.choice("resampling", Resampling.values())
            .orElse(Resampling.NEAREST)
            .help("M", "How pixels are brought to the new grid.");

    /** On the command line, the flag of this name sets the windows in which the input is read. */
    static final Option<Integer> RESULT_TILE_SIZE = TILE_SIZE.withoutFlag();

    private final @Nullable Dataset<Row> like;

    GridOperation(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, options);
        this.like = like;
    }

    /** An authority code, a PROJ string or WKT. */
    public T crs(String crs) {
        return with(CRS, crs);
    }

    /** The edge of a pixel, in the unit of the result's CRS. */
    public T resolution(double size) {
        return resolution(size, size);
    }

    public T resolution(double width, double height) {
        return withNumbers(RESOLUTION, width, height);
    }

    /** The result's extent, in its CRS. */
    public T bounds(double xmin, double ymin, double xmax, double ymax) {
        return withNumbers(BOUNDS, xmin, ymin, xmax, ymax);
    }

    /** Puts the edges of pixels on multiples of the resolution. */
    public T align() {
        return with(ALIGN, true);
    }

    /** Takes the grid, CRS and windows of the raster at this path. */
    public T like(String path) {
        return with(LIKE, path);
    }

    /** Takes the grid, CRS and windows of these tiles, so that the result joins them on {@code window}. */
    public T like(Dataset<Row> otherTiles) {
        return copy(otherTiles, options);
    }

    /** One of nearest (the default), bilinear, cubic, lanczos, average, mode, min, max and sum. */
    public T resampling(String method) {
        return with(RESAMPLING, method);
    }

    /** The edge of the result's windows, in place of those of {@code like}. */
    public T tileSize(int pixels) {
        return with(TILE_SIZE, pixels);
    }

    abstract T copy(@Nullable Dataset<Row> newLike, Map<String, String> all);

    @Override
    final T withOptions(Map<String, String> all) {
        return copy(like, all);
    }

    /** The result of some work on the new grid, to which values are brought by {@code method}. */
    final Dataset<Row> onGrid(
            String name,
            Settings settings,
            RasterStep.Scope scope,
            Resampling method,
            BiFunction<LayerSet, GridOptions, LayerSet> work) {
        Dataset<Row> template = GridOptions.templateTiles(settings, tiles.sparkSession(), like);
        Supplier<GridOptions> grid = GridOptions.read(settings, template);
        RasterStep step = RasterStep.of(scope, input -> work.apply(input, grid.get()))
                .resampling(method != Resampling.SUM && asksForOtherPixels(settings));
        return plan(call(name).with("like", template), step).toFrame();
    }

    /** As {@link #onGrid}, for work on each pixel's observations. It gives no layer if no scene lies on the grid. */
    final Dataset<Row> throughTime(String name, Settings settings, ExpressionScope scope, TimeWork work) {
        Dataset<Row> template = GridOptions.templateTiles(settings, tiles.sparkSession(), like);
        Supplier<GridOptions> asked = GridOptions.read(settings, template);
        Resampling method = settings.get(RESAMPLING);
        TimePlan.Step step = (input, query, wanted) -> {
            GridOptions grid = asked.get();
            SceneStack stack = SceneStack.of(input.layers(), grid.target(), method);
            List<Layer> layers = work.apply(
                    stack,
                    Overpasses.anyHasSeveral(stack, settings.get(Overpasses.OPTION)) ? query : query.only(wanted),
                    input.hasTimesOfDay());
            LayerSet results = grid.results(layers, input);
            // Pieces are brought only to the first date of a series, so no other may be asked for before it.
            return scope == ExpressionScope.SERIES ? results.computedIfFed() : results;
        };
        return new TimePlan(
                        call(name).with("like", template),
                        tiles,
                        settings.get(SharedOptions.EXPR),
                        settings.given(SharedOptions.WHERE),
                        scope,
                        step)
                .toFrame(method != Resampling.SUM && asksForOtherPixels(settings));
    }

    final @Nullable Dataset<Row> template() {
        return like;
    }

    /** Makes composites or a series. The last argument is {@link LayerSet#hasTimesOfDay} of the scenes. */
    interface TimeWork {
        List<Layer> apply(SceneStack stack, TimeQuery query, boolean timesOfDay);
    }

    final boolean hasTemplate(Settings settings) {
        return like != null || settings.has(GridOptions.LIKE);
    }

    boolean asksForOtherPixels(Settings settings) {
        return like != null
                || Stream.of(GridOptions.LIKE, GridOptions.CRS, GridOptions.RESOLUTION)
                        .anyMatch(settings::has);
    }
}
