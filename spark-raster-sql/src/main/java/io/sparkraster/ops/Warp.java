package io.sparkraster.ops;

import static io.sparkraster.Spelling.spell;
import static io.sparkraster.engine.raster.GridOptions.ALIGN;
import static io.sparkraster.engine.raster.GridOptions.BOUNDS;
import static io.sparkraster.engine.raster.GridOptions.CRS;
import static io.sparkraster.engine.raster.GridOptions.LIKE;
import static io.sparkraster.engine.raster.GridOptions.RESOLUTION;
import static io.sparkraster.option.SharedOptions.EXPR;
import static io.sparkraster.option.SharedOptions.TILES;
import static io.sparkraster.option.SharedOptions.WHERE;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterStep;
import io.sparkraster.engine.raster.GridOptions;
import io.sparkraster.engine.raster.OverlapMessages;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Affines;
import io.sparkraster.grid.ControlPoint;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Xy;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.RelabelledLayer;
import io.sparkraster.layer.edit.PlaceEdit;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.warp.ControlPointWarp;
import io.sparkraster.warp.Resampling;
import io.sparkraster.warp.TargetGrid;
import io.sparkraster.warp.WarpLayer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Puts each scene on another grid: in another CRS, at another resolution, or like another raster. See docs/raster-operations.md. */
@Api
public final class Warp extends GridOperation<Warp> {
    private static final String SIZE_ALONE =
            "{size} decides the size of pixels; leave out {resolution}, {align} and {like}";

    private static final Option<Xy> SIZE = Option.<Xy>numbers(
                    "size",
                    OptionType.NUMBERS,
                    "width,height in whole pixels, of which one may be 0",
                    n -> n.length == 2
                                    && n[0] + n[1] > 0
                                    && DoubleStream.of(n).allMatch(count -> count >= 0 && count == Math.rint(count))
                            ? new Xy(n[0], n[1])
                            : null)
            .needing(settings -> !settings.has(LIKE) && !settings.has(RESOLUTION) && !settings.get(ALIGN), SIZE_ALONE)
            .help(
                    "WIDTH,HEIGHT",
                    "In place of {resolution}, the result's pixels across and down. A 0 keeps pixels square.");
    private static final Option<Crs> POINTS_CRS = Option.crs("control_points_crs")
            .needing(
                    settings -> settings.has(PlaceEdit.POINTS),
                    "{control_points_crs} needs {control_points}; to correct the CRS of a file's own points, use edit")
            .help("CRS", "The CRS of {control_points}. By default the raster's, else {crs}.");
    static final List<Option<?>> OPTIONS = List.of(
            TILES,
            CRS,
            RESOLUTION,
            RESAMPLING,
            BOUNDS,
            ALIGN,
            LIKE,
            EXPR,
            WHERE,
            RESULT_TILE_SIZE,
            SIZE,
            PlaceEdit.POINTS,
            POINTS_CRS,
            ControlPointWarp.ORDER);

    private Warp(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, like, options);
    }

    public static Warp of(Dataset<Row> tiles) {
        return new Warp(tiles, null, Map.of());
    }

    /** The result's pixels across and down, in place of a resolution. A 0 for one of them keeps pixels square. */
    public Warp size(int width, int height) {
        return withNumbers(SIZE, width, height);
    }

    /** Places the raster by these points, whose x and y are in {@code pointsCrs}, and not by what it has. */
    public Warp controlPoints(List<ControlPoint> points, String pointsCrs) {
        return with(PlaceEdit.POINTS, Edit.text(points)).with(POINTS_CRS, pointsCrs);
    }

    /** The order of the polynomial that is fitted to control points: 1 (the default), 2 or 3. */
    public Warp order(int order) {
        return with(ControlPointWarp.ORDER, order);
    }

    @Override
    Warp copy(@Nullable Dataset<Row> like, Map<String, String> all) {
        return new Warp(tiles, like, all);
    }

    /** Tiles like those of a scan. Scenes that lie off the new grid are left out; it fails if all do. */
    public Dataset<Row> compute() {
        Settings settings = settings(OPTIONS);
        Resampling method = settings.get(RESAMPLING);
        if (settings.has(SIZE) && hasTemplate(settings)) {
            throw new RasterException(spell(SIZE_ALONE));
        }
        return onGrid("warp", settings, RasterStep.Scope.SCENE, method, (input, grid) -> warp(input, grid, settings));
    }

    @Override
    boolean asksForOtherPixels(Settings settings) {
        // Without any grid, it can only be a warp by control points.
        return super.asksForOtherPixels(settings)
                || settings.has(SIZE)
                || settings.has(PlaceEdit.POINTS)
                || !asksForGrid(settings);
    }

    private boolean asksForGrid(Settings settings) {
        return super.asksForOtherPixels(settings) || settings.has(SIZE) || settings.has(BOUNDS) || settings.get(ALIGN);
    }

    private LayerSet warp(LayerSet input, GridOptions grid, Settings settings) {
        List<Layer> warped = new ArrayList<>();
        for (Layer layer : input.layers()) {
            Layer placed = withGivenPoints(layer, settings);
            if (settings.has(SIZE)
                    && !placed.info().isGeoreferenced()
                    && placed.info().controlPoints() == null
                    && grid.target().equals(TargetGrid.UNSET)) {
                warped.add(grid.retile(resized(placed, settings), List.of()));
                continue;
            }
            WarpLayer result = warp(placed, grid.target(), settings);
            if (!result.reach().isEmpty()) {
                warped.add(grid.retile(result, List.of(layer.info())));
            }
        }
        if (warped.isEmpty()) {
            throw OverlapMessages.ofGrid(input.infos());
        }
        OverlapMessages.warn(input.layers().size(), warped.size(), "the new grid");
        return input.with(warped);
    }

    /** An image without a place stays one. */
    private static Layer resized(Layer image, Settings settings) {
        Grid own = image.info().grid();
        Grid size = TargetGrid.filling(own.bounds(), settings.get(SIZE));
        Affine scale = Affines.scale((double) own.width() / size.width(), (double) own.height() / size.height());
        Layer result =
                new WarpLayer(image, new Grid(scale, size.width(), size.height()), null, settings.get(RESAMPLING));
        LayerInfo info = result.info();
        return new RelabelledLayer(
                result,
                info.withGrid(new Grid(Affine.IDENTITY, size.width(), size.height()), info.crs())
                        .withWindows(info.windowWidth(), info.windowHeight()));
    }

    private static Layer withGivenPoints(Layer layer, Settings settings) {
        return settings.has(PlaceEdit.POINTS)
                ? new RelabelledLayer(
                        layer,
                        new PlaceEdit(settings.given(POINTS_CRS), null, null, settings.given(PlaceEdit.POINTS))
                                .apply(layer.info()))
                : layer;
    }

    private WarpLayer warp(Layer layer, TargetGrid target, Settings settings) {
        Resampling method = settings.get(RESAMPLING);
        if (ControlPointWarp.suits(layer.info())) {
            ControlPointWarp fitted = ControlPointWarp.of(layer, settings.get(ControlPointWarp.ORDER));
            return fitted.onto(
                    grid(fitted.footprint(target.crs(), method.fit()), target, settings), target.crs(), method);
        }
        if (settings.has(ControlPointWarp.ORDER)) {
            throw new RasterException(
                    layer.info().scene()
                            + spell(
                                    ": is not placed by control points, so {order} has no meaning; leave it out, or give {control_points}"));
        }
        if (!asksForGrid(settings)) {
            throw new RasterException(
                    spell("warp needs a new grid: give {crs}, {resolution}, {size}, {bounds} or {like}"));
        }
        layer.info().requireGeoreferenced();
        return new WarpLayer(layer, grid(layer.info(), target, settings), target.crs(), method);
    }

    private static Grid grid(LayerInfo source, TargetGrid target, Settings settings) {
        Grid grid = target.gridFor(List.of(source), settings.get(RESAMPLING).fit());
        Xy size = settings.given(SIZE);
        return size == null
                ? grid
                : TargetGrid.filling(Objects.requireNonNullElse(target.bounds(), grid.bounds()), size);
    }
}
