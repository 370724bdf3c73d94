package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.Task;
import io.sparkraster.engine.TaskPacker;
import io.sparkraster.engine.TaskSet;
import io.sparkraster.engine.WindowFilter;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.Margin;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;

/** The tasks that take some layers through their zones. The layers are in the order of their names and times. Driver only. */
final class ZonedTasks {
    /** This bounds the memory of an area's plan. */
    private static final double ZONES_PER_AREA = 50_000;

    private final LayerSet layers;
    private final ZoneSupply zones;
    private final int reach;
    private final TaskSet tasks;

    /** Each task gets the zones within {@code reach} pixels of its areas. */
    ZonedTasks(LayerSet found, ZoneSupply zones, int reach, TaskPacker packer, WindowFilter needed) {
        this.layers = found.with(found.layers().stream()
                .sorted(Comparator.comparing(layer -> SceneId.of(layer.info())))
                .toList());
        this.zones = zones;
        this.reach = reach;
        this.tasks = TaskSet.ofAreas(
                layers, packer.withAreasUpTo(ZONES_PER_AREA / (double) Math.max(1, zones.count())), needed);
    }

    LayerSet layers() {
        return layers;
    }

    TaskSet tasks() {
        return tasks;
    }

    <R> JavaRDD<R> run(ZoneSupply.Passes passes, ZoneSupply.Fold<JavaSerialized<Task>, R> fold) {
        return zones.feed(tasks.toRdd(), this::holdings, passes, fold);
    }

    private List<ZoneSupply.Holding> holdings() {
        Set<ZoneSupply.Holding> holdings = new LinkedHashSet<>();
        for (int task = 0; task < tasks.tasks().size(); task++) {
            for (Task.Area area : tasks.tasks().get(task).areas()) {
                LayerInfo layer = layers.layers().get(area.layer()).info();
                holdings.add(new ZoneSupply.Holding(
                        task, SceneId.of(layer).site(), Margin.clipped(layer, area.extent(), reach)));
            }
        }
        return List.copyOf(holdings);
    }
}
