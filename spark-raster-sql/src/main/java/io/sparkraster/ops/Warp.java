package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.Settings;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.ops.raster.Misses;
import io.sparkraster.source.layers.LayerSet;
import io.sparkraster.warp.Resampling;
import io.sparkraster.warp.TargetGrid;
import io.sparkraster.warp.WarpLayer;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Puts each scene on another grid: in another CRS, at another resolution, or like another raster. See docs/raster-operations.md. */
@Api
public final class Warp extends GridOperation<Warp> {
    private Warp(Dataset<Row> tiles, @Nullable Dataset<Row> like, Map<String, String> options) {
        super(tiles, like, options);
    }

    public static Warp of(Dataset<Row> tiles) {
        return new Warp(tiles, null, Map.of());
    }

    @Override
    Warp copy(@Nullable Dataset<Row> like, Map<String, String> all) {
        return new Warp(tiles, like, all);
    }

    /** Tiles like those of a scan. Scenes that lie off the new grid are left out; it fails if all do. */
    public Dataset<Row> compute() {
        Settings settings = gridSettings();
        Resampling method = settings.choice("resampling", Resampling.NEAREST);
        TargetGrid target = target(settings);
        if (target.equals(TargetGrid.UNSET)) {
            throw new RasterException("warp needs a new grid: give --crs, --resolution, --bounds or --like");
        }
        LayerSet input = input();
        input.infos().forEach(LayerInfo::requireGeoreferenced);
        List<WarpLayer> warped = input.layers().stream()
                .map(layer ->
                        new WarpLayer(layer, target.gridFor(List.of(layer.info()), method.fit()), target.crs(), method))
                .filter(layer -> !layer.reach().isEmpty())
                .toList();
        if (warped.isEmpty()) {
            throw Misses.ofGrid(input.infos());
        }
        Misses.warn(input.layers().size(), warped.size(), "the new grid");
        return input.with(warped).toFrame();
    }
}
