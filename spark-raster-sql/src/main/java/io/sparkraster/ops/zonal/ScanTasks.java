package io.sparkraster.ops.zonal;

import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import io.sparkraster.zonal.Site;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Cuts scenes into tasks of about equal stored size. An area is a rectangle of whole windows. Tasks on one area follow
 * each other, so that those which run together share its plan.
 */
final class ScanTasks {
    private static final long MOST_TASK_BYTES = 128 << 20;
    private static final int LEAST_TASKS_PER_CORE = 4;
    /** These three bound the memory of a plan. */
    private static final long MOST_AREA_PIXELS = 64 << 20;

    private static final int MOST_AREA_WINDOWS = 4096;
    private static final int ZONES_PER_AREA = 50_000;
    /** What opening a scene costs, as bytes read. */
    private static final long OPENING_BYTES = 256 << 10;
    /** Pixels cost time even where they compress to nothing. */
    private static final double LEAST_BYTES_PER_PIXEL = 0.25;

    private final List<String> bands;
    private final ZoneSupply zones;
    private final boolean stacksScenes;
    private final List<List<Piece>> tasks = new ArrayList<>();
    private long taskBytes = MOST_TASK_BYTES;
    private long bytesInLastTask;

    private record Cut(Site site, int windowWidth, int windowHeight) {
        long pixels() {
            return site.grid().extent().pixels();
        }
    }

    private ScanTasks(ZonalOptions options, ZoneSupply zones) {
        this.bands = options.query().bands();
        this.zones = zones;
        // Small areas through many scenes need fewer copies of shuffled zones, and fewer reads of merged neighbours.
        this.stacksScenes = zones.isShuffled() || options.merge() != Merge.NONE;
    }

    static List<List<Piece>> of(List<Scene> scenes, ZonalOptions options, ZoneSupply zones, int cores) {
        return new ScanTasks(options, zones).cut(scenes, cores);
    }

    private List<List<Piece>> cut(List<Scene> scenes, int cores) {
        Map<Cut, List<Scene>> stacks = new LinkedHashMap<>();
        for (Scene scene : scenes) {
            Cut cut = new Cut(new Site(scene.grid(), scene.crs()), scene.windowWidth(), scene.windowHeight());
            stacks.computeIfAbsent(cut, key -> new ArrayList<>()).add(scene);
        }
        stacks.keySet()
                .removeIf(cut -> cut.pixels() == 0
                        || !zones.mayTouch(cut.site(), cut.site().grid().extent()));
        double total = stacks.values().stream()
                .flatMap(List::stream)
                .mapToDouble(scene -> bytes(scene) + OPENING_BYTES)
                .sum();
        taskBytes = (long) Math.max(1, Math.min(MOST_TASK_BYTES, total / (LEAST_TASKS_PER_CORE * cores)));
        double ground = stacks.keySet().stream().mapToDouble(Cut::pixels).sum();
        double mostPixels = Math.min(MOST_AREA_PIXELS, ground * ZONES_PER_AREA / Math.max(1, zones.count()));
        stacks.forEach((cut, stack) -> {
            double perPixel = stack.stream().mapToDouble(this::bytes).sum() / cut.pixels();
            double pixels = taskBytes / (stacksScenes ? perPixel : perPixel / stack.size());
            for (Window area : areas(cut, Math.min(mostPixels, pixels))) {
                if (zones.mayTouch(cut.site(), area)) {
                    stack.forEach(scene -> add(cut, area, scene));
                }
            }
        });
        return tasks;
    }

    private double bytes(Scene scene) {
        return Math.max(
                (double) scene.storedBytes(bands),
                LEAST_BYTES_PER_PIXEL * scene.grid().extent().pixels());
    }

    /** Full rows of windows if one fits, since those lie together in a file. */
    private static List<Window> areas(Cut cut, double pixels) {
        Grid grid = cut.site().grid();
        int width = Math.min(cut.windowWidth(), grid.width());
        int height = Math.min(cut.windowHeight(), grid.height());
        int windows = (int) Math.max(1, Math.min(MOST_AREA_WINDOWS, pixels / ((double) width * height)));
        int across = (grid.width() - 1) / width + 1;
        int down = (grid.height() - 1) / height + 1;
        return grid.extent().split((int) Math.min(grid.width(), (long) width * evenPart(across, windows)), (int)
                Math.min(grid.height(), (long) height * evenPart(down, Math.max(1, windows / across))));
    }

    /** The size of equal parts of {@code whole} that are as few as parts of {@code most} would be. */
    private static int evenPart(int whole, int most) {
        int parts = (whole - 1) / most + 1;
        return (whole - 1) / parts + 1;
    }

    private void add(Cut cut, Window area, Scene scene) {
        long bytes = OPENING_BYTES + (long) (bytes(scene) * area.pixels() / cut.pixels());
        if (tasks.isEmpty() || bytesInLastTask + bytes / 2 > taskBytes) {
            tasks.add(new ArrayList<>());
            bytesInLastTask = 0;
        }
        bytesInLastTask += bytes;
        List<Piece> task = tasks.get(tasks.size() - 1);
        Piece last = task.isEmpty() ? null : task.get(task.size() - 1);
        if (last == null
                || !last.area().equals(area)
                || !cut.equals(new Cut(last.site(), last.windowWidth(), last.windowHeight()))) {
            last = new Piece(cut.site(), area, cut.windowWidth(), cut.windowHeight(), new ArrayList<>());
            task.add(last);
        }
        last.scenes().add(scene);
    }
}
