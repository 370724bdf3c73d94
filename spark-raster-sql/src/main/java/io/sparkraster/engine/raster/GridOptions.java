package io.sparkraster.engine.raster;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Xy;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.RetiledLayer;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.scene.WindowSize;
import io.sparkraster.warp.TargetGrid;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What the options say of a new grid.
 *
 * @param windows those of {@code tile_size}, or else of {@code like}; null if neither is given
 */
public record GridOptions(TargetGrid target, @Nullable WindowSize windows) {
    public static final Option<Crs> CRS = Option.crs("crs").help("CRS", "The result's CRS, such as EPSG:3857.");
    public static final Option<Xy> RESOLUTION = Option.<Xy>numbers(
                    "resolution",
                    OptionType.NUMBER_OR_TEXT,
                    "a pixel's size, or width,height",
                    size -> size.length <= 2 ? new Xy(size[0], size[size.length - 1]) : null)
            .help("R", "A pixel's size in the unit of the CRS, or 'width,height'.");
    public static final Option<Bounds> BOUNDS =
            Option.bounds("bounds").help("BOX", "The result's extent in its CRS: xmin, ymin, xmax, ymax.");
    public static final Option<Boolean> ALIGN =
            Option.bool("align").orElse(false).help("Puts the edges of pixels on multiples of {resolution}.");
    public static final Option<String> LIKE = Option.of("like", OptionType.RASTER)
            .checkedBy(GridOptions::requireNoOtherGrid)
            .help("FILE", "A raster whose grid, CRS and windows the result takes.");
    public static final Option<Integer> TILE_SIZE = Option.whole("tile_size", 1, 4096)
            .help("N", "The edge of the result's windows. If it is left out beside {like}, they are that raster's.");

    /** The tiles whose grid is wanted: those given, else those at the path of the option {@code like}, else null. */
    public static @Nullable Dataset<Row> templateTiles(
            Settings settings, SparkSession spark, @Nullable Dataset<Row> like) {
        String path = settings.given(LIKE);
        return like != null || path == null
                ? like
                : spark.read().format("geotiff").load(path);
    }

    /** The options are checked now; the {@link #templateTiles} are read when the result is asked for. */
    public static Supplier<GridOptions> read(Settings settings, @Nullable Dataset<Row> tiles) {
        Integer edge = settings.given(TILE_SIZE);
        WindowSize given = edge == null ? null : new WindowSize(edge, edge);
        if (tiles == null) {
            GridOptions described = new GridOptions(described(settings), given);
            return () -> described;
        }
        requireNoOtherGrid(settings);

        return () -> {
            LayerInfo template = template(tiles);
            return new GridOptions(
                    new TargetGrid(template.grid(), template.crs(), null, null, false),
                    given != null ? given : template.windowSize());
        };
    }

    /** A result in the windows asked for. Without any, it takes those of the first input that has its grid. */
    public Layer retile(Layer result, List<LayerInfo> inputs) {
        return Optional.ofNullable(windows)
                .or(() -> inputs.stream()
                        .filter(input -> input.grid().equals(result.info().grid()))
                        .findFirst()
                        .map(LayerInfo::windowSize))
                .map(size -> RetiledLayer.of(result, size))
                .orElse(result);
    }

    /** The results of putting scenes together, in the windows asked for. Refuses there being none. */
    public LayerSet results(List<Layer> layers, LayerSet input) {
        List<LayerInfo> scenes = input.infos();
        if (layers.isEmpty()) {
            throw OverlapMessages.ofGrid(scenes);
        }
        return input.with(layers.stream().map(layer -> retile(layer, scenes)).toList());
    }

    /** A layer that comes from no raster, in the windows asked for. */
    public LayerInfo retile(LayerInfo result) {
        return windows == null ? result : result.withWindows(windows.width(), windows.height());
    }

    private static void requireNoOtherGrid(Settings settings) {
        if (Stream.of(CRS, RESOLUTION, BOUNDS, ALIGN).anyMatch(settings::has)) {
            throw new RasterException(
                    spell("{like} gives the whole grid; leave out {crs}, {resolution}, {bounds} and {align}"));
        }
    }

    private static TargetGrid described(Settings settings) {
        return new TargetGrid(
                null, settings.given(CRS), settings.given(RESOLUTION), settings.given(BOUNDS), settings.get(ALIGN));
    }

    private static LayerInfo template(Dataset<Row> tiles) {
        List<LayerInfo> layers = LayerSet.headers(RasterPlan.of(tiles));
        LayerInfo first = layers.get(0);
        first.requireGeoreferenced();
        for (LayerInfo other : layers) {
            if (!other.grid().equals(first.grid()) || !Objects.equals(other.crs(), first.crs())) {
                throw new RasterException(spell("{like} must name one grid, but %s and %s differ")
                        .formatted(first.scene(), other.scene()));
            }
        }
        return first;
    }
}
