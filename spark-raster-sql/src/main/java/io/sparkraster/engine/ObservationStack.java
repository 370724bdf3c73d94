package io.sparkraster.engine;

import io.sparkraster.Datetimes;
import io.sparkraster.RasterException;
import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.crs.Crs;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.option.Settings;
import io.sparkraster.time.Overpasses;
import io.sparkraster.time.SceneStack;
import io.sparkraster.time.SeriesLayers;
import io.sparkraster.time.TimeQuery;
import io.sparkraster.warp.Resampling;
import io.sparkraster.warp.TargetGrid;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the stack that {@code map_series} goes through: a layer for each observation, on one grid, in order of time. */
final class ObservationStack {
    private ObservationStack() {}

    /** Scenes that are such a stack already stay as they are. Others become one as in a series, which has no stored cells. */
    static LayerSet of(LayerSet scenes, boolean storedCells) {
        scenes.infos().stream()
                .filter(scene -> scene.datetime() == null)
                .findFirst()
                .ifPresent(scene -> {
                    throw Datetimes.missing(scene.scene(), "map_series needs");
                });
        LayerSet sorted = scenes.with(scenes.layers().stream()
                .sorted(Comparator.comparing(layer -> time(layer.info())))
                .toList());
        List<LayerInfo> infos = sorted.infos();
        double overpass = new Settings(Map.of(), List.of(Overpasses.OPTION)).get(Overpasses.OPTION);
        OptionalInt misfit = IntStream.range(1, infos.size())
                .filter(i -> !follows(infos.get(i - 1), infos.get(i), overpass))
                .findFirst();
        if (misfit.isEmpty()) {
            return sorted;
        }
        if (storedCells) {
            throw new RasterException(
                    "%s and %s are on different grids, or of one overpass, and are joined as values; leave out `raw`"
                            .formatted(
                                    infos.get(misfit.getAsInt() - 1).scene(),
                                    infos.get(misfit.getAsInt()).scene()));
        }
        TimeQuery everyBand = new TimeQuery(
                scenes.bandNames().stream().map(PixelExpression::band).toList(), null);
        return scenes.with(SeriesLayers.of(
                        SceneStack.of(scenes.layers(), TargetGrid.UNSET, Resampling.NEAREST), everyBand, overpass))
                .computedIfFed();
    }

    private static boolean follows(LayerInfo earlier, LayerInfo later, double overpassSeconds) {
        return earlier.grid().equals(later.grid())
                && isSame(earlier.crs(), later.crs())
                // A series has merged its overpasses already, as its caller chose.
                && (SeriesLayers.dayOfTimedName(later.scene()) != null
                        || (double) Duration.between(time(earlier), time(later)).toSeconds() >= overpassSeconds);
    }

    private static boolean isSame(@Nullable Crs one, @Nullable Crs other) {
        return (one == null || other == null) ? Objects.equals(one, other) : one.isSameAs(other);
    }

    private static Instant time(LayerInfo layer) {
        return Objects.requireNonNull(layer.datetime());
    }
}
