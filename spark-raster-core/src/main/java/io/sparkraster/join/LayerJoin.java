package io.sparkraster.join;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Grid;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.CachedLayer;
import io.sparkraster.layer.CalcLayer;
import io.sparkraster.layer.Calculation;
import io.sparkraster.layer.ConstantLayer;
import io.sparkraster.layer.Cost;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.layer.StackedLayer;
import io.sparkraster.tile.Regridding;
import io.sparkraster.warp.Alignment;
import io.sparkraster.warp.CommonGrid;
import io.sparkraster.warp.MosaicLayer;
import io.sparkraster.warp.Precedence;
import io.sparkraster.warp.Resampling;
import io.sparkraster.warp.WarpLayer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How scenes gain the bands of another layer.
 *
 * @param resampling for the side that changes its grid
 * @param prefix put before the names of the other layer's bands
 */
public record LayerJoin(Resampling resampling, DateMatch match, Side grid, LocalDays zone, String prefix) {
    /** The side whose pixels the result has. */
    public enum Side {
        LEFT,
        RIGHT
    }

    /** What is known of the two sides as wholes, from which a filter may have left files out: times of day, and several dates. */
    public record Dates(boolean scenesHaveTimes, boolean othersHaveTimes, boolean othersHaveSeveral) {}

    /** Some files on one grid. Scenes with equal ones share the resampled pixels. */
    private record Placing(List<Layer> files, Grid grid, @Nullable Crs crs) {}

    /**
     * The scenes, each with these bands of the others after its own.
     *
     * @param others in path order; there may be none
     */
    public List<Layer> apply(List<Layer> scenes, List<Layer> others, List<String> otherBands, Dates dates) {
        OtherLayers index = new OtherLayers(
                others, dates.othersHaveSeveral, match, zone.among(dates.othersHaveTimes), commonCrs(scenes, others));
        scenes.stream()
                .map(Layer::info)
                .filter(scene -> index.isDated() && scene.datetime() == null)
                .findFirst()
                .ifPresent(scene -> {
                    throw new RasterException(
                            scene.scene()
                                    + spell(
                                            ": has no date, but the layer that is joined to it has several. Swap the sides, so that each date gains"
                                                    + " these bands; or date the scenes with {dates}; or, if the files are the tiles of one map, match by none"));
                });
        LocalDays sceneZone = zone.among(dates.scenesHaveTimes)
                .forTimes(scenes.stream()
                        .flatMap(scene -> Stream.ofNullable(scene.info().datetime())));
        List<Layer> placed = new ArrayList<>();
        List<Placing> placings = new ArrayList<>();
        for (Layer scene : scenes) {
            List<Layer> files = index.under(scene.info(), sceneZone);
            Layer own = grid == Side.LEFT || others.isEmpty()
                    ? scene
                    : onGridOf(files.isEmpty() ? others.get(0) : files.get(0), scene);
            placed.add(own);
            placings.add(new Placing(files, own.info().grid(), own.info().crs()));
        }
        if (!scenes.isEmpty() && placings.stream().allMatch(placing -> placing.files.isEmpty())) {
            warnOfNoMatch(others, otherBands, index);
        }

        Map<Placing, Long> users =
                placings.stream().collect(Collectors.groupingBy(placing -> placing, Collectors.counting()));
        Map<Placing, Layer> brought = new HashMap<>();
        List<Band> whereMissing = others.isEmpty()
                ? otherBands.stream()
                        .map(name -> Band.computed(name, List.of()))
                        .toList()
                : others.get(0).info().bands();
        return IntStream.range(0, scenes.size())
                .mapToObj(i -> {
                    Placing placing = placings.get(i);
                    long shared = users.getOrDefault(placing, 1L);
                    return stacked(
                            placed.get(i),
                            brought.computeIfAbsent(placing, first -> bring(placing, whereMissing, shared)),
                            placing,
                            shared);
                })
                .toList();
    }

    /** That of all layers if they share one, and else longitude and latitude. */
    private static Crs commonCrs(List<Layer> scenes, List<Layer> others) {
        List<LayerInfo> all =
                Stream.concat(scenes.stream(), others.stream()).map(Layer::info).toList();
        if (all.stream().anyMatch(layer -> layer.crs() != null)) {
            all.forEach(LayerInfo::requireCrs);
        } else if (all.stream().map(LayerInfo::grid).distinct().count() > 1) {
            all.forEach(LayerInfo::requireGeoreferenced);
        }
        List<Crs> systems = all.stream().map(LayerInfo::crsOrPlane).distinct().toList();
        return !systems.isEmpty() && systems.stream().allMatch(systems.get(0)::isSameAs) ? systems.get(0) : Crs.WGS84;
    }

    private void warnOfNoMatch(List<Layer> others, List<String> bands, OtherLayers index) {
        String which = others.isEmpty()
                ? "The joined layer"
                : others.get(0).info().scene() + (others.size() > 1 ? " and %d more".formatted(others.size() - 1) : "");
        Warnings.warn("%s: meets no scene%s, so '%s' is missing everywhere; check its place and its CRS%s"
                .formatted(
                        which,
                        index.isDated() ? " on a matching date" : "",
                        prefix + bands.get(0),
                        index.isDated() ? ", or match by the nearest or the previous date" : ""));
    }

    /** The scene on the pixels of another layer, over its own extent. */
    private Layer onGridOf(Layer other, Layer scene) {
        LayerInfo lattice = other.info();
        if (Alignment.of(scene.info(), lattice) != null) {
            return scene;
        }
        if (resampling == Resampling.SUM && !scene.info().bands().isEmpty()) {
            Warnings.warn(
                    "The join works on the other layer's grid, so it is '%s' that is shared out by sum; leave the resampling out unless that is a count"
                            .formatted(scene.info().bandNames().get(0)));
        }
        return new WarpLayer(scene, CommonGrid.over(scene.info(), lattice), lattice.crs(), resampling);
    }

    private Layer bring(Placing placing, List<Band> whereMissing, long users) {
        LayerInfo target = LayerInfo.of("", null, placing.grid, placing.crs, whereMissing);
        Layer layer = placing.files.isEmpty()
                ? ConstantLayer.missing(target)
                : new MosaicLayer(placing.files, target, Precedence.FIRST, resampling);
        Layer named = prefix.isEmpty()
                ? layer
                : new CalcLayer(
                        layer, Calculation.prefixing(prefix, layer.info().bandNames()));
        return users > 1 && !placing.files.isEmpty() ? new CachedLayer(named) : named;
    }

    private Layer stacked(Layer scene, Layer other, Placing placing, long users) {
        LayerInfo own = scene.info();
        boolean moved = resampling != Resampling.SUM
                && placing.files.stream().anyMatch(file -> Alignment.of(file.info(), own) == null);
        Stream<Band> added = other.info().bands().stream()
                .map(band -> moved ? band.withRegridding(band.regridding().or(Regridding.JOINED)) : band);
        Cost cost = Cost.of(own.work() + other.info().work() / (double) users, 1, List.of(own, other.info()));
        return new StackedLayer(
                List.of(scene, other),
                own.withBands(Stream.concat(own.bands().stream(), added).toList())
                        .withCost(users > 1 ? cost.reusing(Cost.Reuse.BY_PLACE) : cost));
    }
}
