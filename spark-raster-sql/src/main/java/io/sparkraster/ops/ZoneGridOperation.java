package io.sparkraster.ops;

import static io.sparkraster.Spelling.spell;
import static io.sparkraster.engine.raster.GridOptions.ALIGN;
import static io.sparkraster.engine.raster.GridOptions.BOUNDS;
import static io.sparkraster.engine.raster.GridOptions.CRS;
import static io.sparkraster.engine.raster.GridOptions.LIKE;
import static io.sparkraster.engine.raster.GridOptions.RESOLUTION;
import static io.sparkraster.engine.raster.GridOptions.TILE_SIZE;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.ZonesPlan;
import io.sparkraster.engine.raster.GridOptions;
import io.sparkraster.engine.toolbox.ValuedZones;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.option.Option;
import io.sparkraster.option.Settings;
import io.sparkraster.source.relation.ResultKey;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * An operation that puts a column of some zones on a grid. Immutable; each setting returns a copy.
 *
 * @param <T> the operation's own class
 */
@Api
public abstract class ZoneGridOperation<T extends ZoneGridOperation<T>> {
    static final Option<String> VALUE =
            Option.text("value").required().asArgument().help("COLUMN", "The name of a column of numbers, or 'zone'.");
    static final Option<Integer> RESULT_TILE_SIZE = TILE_SIZE.orElse(LayerInfo.DEFAULT_EDGE);

    record Request(Dataset<Row> zones, String column, @Nullable Dataset<Row> like, Map<String, String> options) {}

    private final Request request;

    ZoneGridOperation(Request request) {
        this.request = request;
    }

    /** Takes the grid, CRS and windows of these tiles. */
    public T like(Dataset<Row> tiles) {
        return with(new Request(request.zones, request.column, tiles, request.options));
    }

    /** Takes the grid, CRS and windows of this file. */
    public T like(String path) {
        return with(LIKE, path);
    }

    /** The edge of a pixel of a new grid, in the unit of its CRS. */
    public T resolution(double size) {
        return with(RESOLUTION, size);
    }

    /** The CRS of a new grid. By default, that of the zones. */
    public T crs(String definition) {
        return with(CRS, definition);
    }

    /** The extent of a new grid, in its CRS. By default, that of the zones. */
    public T bounds(double xmin, double ymin, double xmax, double ymax) {
        return with(BOUNDS, xmin + "," + ymin + "," + xmax + "," + ymax);
    }

    /** Puts the edges of a new grid's pixels on multiples of the resolution. */
    public T align() {
        return with(ALIGN, true);
    }

    /** The edge of the result's windows. By default they are those of {@code like}, or else 512. */
    public T tileSize(int pixels) {
        return with(TILE_SIZE, pixels);
    }

    /** Any of the settings, under its name in SQL. */
    public T options(Map<String, String> more) {
        return with(new Request(request.zones, request.column, request.like, Settings.merge(request.options, more)));
    }

    abstract T with(Request changed);

    final T with(Option<?> option, Object value) {
        return options(Map.of(option.name(), value.toString()));
    }

    /** Refuses options other than these, and bad values. */
    final Settings settings(List<Option<?>> declared) {
        return new Settings(request.options, declared);
    }

    /** The result of putting the zones on the grid. */
    final Dataset<Row> onGrid(String name, Settings settings, BiFunction<ValuedZones, GridOptions, LayerSet> work) {
        if (request.like == null && !settings.has(LIKE) && !settings.has(RESOLUTION)) {
            throw new RasterException(spell("Give the grid with {like} or {resolution}"));
        }
        SparkSession spark = request.zones.sparkSession();
        Dataset<Row> template = GridOptions.templateTiles(settings, spark, request.like);
        Supplier<GridOptions> grid = GridOptions.read(settings, template);
        ResultKey call = ResultKey.of(name, Settings.merge(request.options, Map.of("value", request.column)))
                .with("zones", request.zones)
                .with("like", template);
        return new ZonesPlan(
                        call,
                        new ValuedZones(request.zones, request.column).bandName(),
                        () -> work.apply(new ValuedZones(Frames.replanned(request.zones), request.column), grid.get()))
                .toFrame(spark);
    }
}
