package io.sparkraster.zonal;

import io.sparkraster.coverage.Coverage;
import io.sparkraster.coverage.PixelShape;
import io.sparkraster.coverage.Rasterizer;
import io.sparkraster.coverage.Sampling;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.grid.Window;
import io.sparkraster.statistics.Statistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one {@link AreaPlan}. The threads that wait for it share the reprojecting and the rasterising. */
final class AreaPlanner {
    /** Enough to keep every thread busy, and few enough to cost nothing. */
    private static final int MOST_SLICES = 64;

    private final ZoneIndex index;
    private final ZonalQuery query;
    private final SceneGrid site;
    private final Window area;
    private final int windowWidth;
    private final int windowHeight;
    private final List<Window> windows;
    /** For each zone near the area, the members of the index that make it up. */
    private final List<int[]> members;

    private final @Nullable PixelShape[] shapes;
    private final double[] wholeGrounds;
    private final List<List<Integer>> zonesByWindow = new ArrayList<>();

    /** By window. Until {@link #plan}, zones are numbered as in {@link #members}. */
    private final AreaPlan.Take[][] takes;

    private final AtomicLong heldBytes = new AtomicLong();
    private final int slices;
    private final SharedSteps projecting;
    private final SharedSteps sorting = new SharedSteps(1);
    private final SharedSteps rasterising;

    AreaPlanner(ZoneIndex index, ZonalQuery query, SceneGrid site, Window area, int windowWidth, int windowHeight) {
        this.index = index;
        this.query = query;
        this.site = site;
        this.area = area;
        this.windowWidth = windowWidth;
        this.windowHeight = windowHeight;
        windows = area.split(windowWidth, windowHeight);
        members = index.zonesNear(site, area);
        shapes = new PixelShape[members.size()];
        wholeGrounds = new double[members.size()];
        takes = new AreaPlan.Take[windows.size()][];
        slices = Math.min(MOST_SLICES, members.size());
        projecting = new SharedSteps(slices);
        rasterising = new SharedSteps(windows.size());
    }

    /** Does what is left of the shared work, and waits for the rest. */
    void help() {
        projecting.complete(this::project);
        sorting.complete(step -> sortIntoWindows());
        Rasterizer rasterizer = new Rasterizer(query.rule(), query.minCoverage());
        rasterising.complete(window -> rasterise(window, rasterizer));
    }

    private void project(int slice) {
        GridProjection projection = GridProjection.of(index.crs(), site.requireCrs(null), site.grid());
        for (int zone = slice; zone < shapes.length; zone += slices) {
            shapes[zone] = index.shape(members.get(zone), site, projection);
            if (query.asksFor(Statistic.Kind.VALID_FRACTION)
                    && !extent(zone).intersection(area).isEmpty()) {
                wholeGrounds[zone] = index.wholeGround(members.get(zone)[0], site);
            }
        }
    }

    private PixelShape shape(int zone) {
        return Objects.requireNonNull(shapes[zone]);
    }

    /** A part of the grid that holds all pixels that the zone can take. */
    private Window extent(int zone) {
        Window extent = shape(zone).extentWithin(site.grid().extent());
        return query.sampling() == Sampling.BILINEAR && !extent.isEmpty() ? site.withNeighbours(extent) : extent;
    }

    private void sortIntoWindows() {
        zonesByWindow.clear();
        windows.forEach(window -> zonesByWindow.add(new ArrayList<>()));
        int across = (area.width() - 1) / windowWidth + 1;
        for (int zone = 0; zone < shapes.length; zone++) {
            Window extent = extent(zone).intersection(area);
            if (extent.isEmpty()) {
                continue;
            }
            int lastRow = (extent.rowEnd() - 1 - area.rowOff()) / windowHeight;
            int lastCol = (extent.colEnd() - 1 - area.colOff()) / windowWidth;
            for (int row = (extent.rowOff() - area.rowOff()) / windowHeight; row <= lastRow; row++) {
                for (int col = (extent.colOff() - area.colOff()) / windowWidth; col <= lastCol; col++) {
                    zonesByWindow.get(row * across + col).add(zone);
                }
            }
        }
    }

    private void rasterise(int number, Rasterizer rasterizer) {
        Window window = windows.get(number);
        Sampling sampling = query.sampling();
        List<AreaPlan.Take> found = new ArrayList<>();
        for (int zone : zonesByWindow.get(number)) {
            PixelShape shape = shape(zone);
            Coverage coverage = sampling == null
                    ? rasterizer.cover(shape, window)
                    : rasterizer.sample(shape, sampling, site.grid(), window);
            if (!coverage.isEmpty()) {
                AreaPlan.Take take = AreaPlan.Take.of(zone, coverage);
                boolean fits = sampling != null || heldBytes.addAndGet(take.bytes()) <= index.mostPlanBytes();
                found.add(fits ? take : take.deferred(rasterisingAgain(query, shape, window)));
            }
        }
        // Neighbours then follow each other, and find their rows in the cache.
        found.sort(Comparator.comparingInt(take -> take.extent().rowEnd()));
        takes[number] = found.toArray(AreaPlan.Take[]::new);
    }

    /** Static, so that the plan does not hold on to its planner. */
    private static Supplier<Coverage> rasterisingAgain(ZonalQuery query, PixelShape shape, Window window) {
        return () -> new Rasterizer(query.rule(), query.minCoverage()).cover(shape, window);
    }

    /** Call after {@link #help}. */
    AreaPlan plan() {
        int[] lastStep = lastSteps();
        int[] renumbered = new int[shapes.length];
        List<AreaPlan.Zone> zones = new ArrayList<>();
        Rasterizer rasterizer = new Rasterizer(query.rule());
        for (int zone = 0; zone < shapes.length; zone++) {
            Window extent = extent(zone);
            Window within = extent.intersection(area);
            if (lastStep[zone] >= 0 || (!within.isEmpty() && rasterizer.overlaps(shape(zone), within))) {
                renumbered[zone] = zones.size();
                zones.add(new AreaPlan.Zone(
                        index.id(members.get(zone)), area.contains(extent), lastStep[zone], wholeGrounds[zone]));
            }
        }
        List<AreaPlan.Step> steps = new ArrayList<>();
        for (int window = 0; window < takes.length; window++) {
            if (takes[window].length > 0) {
                steps.add(new AreaPlan.Step(
                        windows.get(window),
                        Stream.of(takes[window])
                                .map(take -> take.renumbered(renumbered[take.zone()]))
                                .toList()));
            }
        }
        return new AreaPlan(zones, steps);
    }

    private int[] lastSteps() {
        int[] lastStep = new int[shapes.length];
        Arrays.fill(lastStep, -1);
        int step = 0;
        for (AreaPlan.Take[] ofWindow : takes) {
            for (AreaPlan.Take take : ofWindow) {
                lastStep[take.zone()] = step;
            }
            step += ofWindow.length > 0 ? 1 : 0;
        }
        return lastStep;
    }
}
