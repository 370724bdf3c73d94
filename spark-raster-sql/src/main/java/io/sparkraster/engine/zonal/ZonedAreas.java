package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.coverage.PixelRule;
import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.engine.SharedLayers;
import io.sparkraster.engine.Task;
import io.sparkraster.engine.TaskPacker;
import io.sparkraster.engine.WindowFilter;
import io.sparkraster.engine.WindowReads;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.Margin;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.zonal.ZoneIndex;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Brings zones, with their attributes, to the areas of layers that they lie on, for jobs other than statistics. Driver only. */
public final class ZonedAreas {
    /** Says, within a task, which windows of an area to read. */
    public interface Planner<T> extends Serializable {
        List<WindowReads.Request<T>> plan(Layer layer, Task.Area area, NearbyZones zones);
    }

    private final SparkSession spark;
    private final Dataset<Row> zones;
    private final ZonalOptions options;
    private final long broadcastLimit;

    /** Of the options it reads {@code pixels} and {@code min_coverage}. */
    public ZonedAreas(SparkSession spark, Dataset<Row> zones, Map<String, String> options) {
        Map<String, String> rule = new HashMap<>(options);
        rule.keySet().retainAll(Set.of(PixelRule.OPTION.name(), ZonalOptions.MIN_COVERAGE.name()));
        this.spark = spark;
        this.zones = zones;
        this.options = ZonalOptions.ofStatistics(rule, List.of());
        this.broadcastLimit = ZonalJob.broadcastLimit(spark);
    }

    /** The areas within {@code reach} pixels of a zone. This reads the zones and the headers. */
    public Plan near(RasterPlan rasters, LayerRequest request, int reach) {
        return new Plan(rasters, request, reach, false);
    }

    /** All areas, each with the zones within {@code reach} pixels. */
    public Plan everywhere(RasterPlan rasters, LayerRequest request, int reach) {
        return new Plan(rasters, request, reach, true);
    }

    /** A job's layers, zones and tasks. */
    public final class Plan {
        private final ZonedTasks work;

        private Plan(RasterPlan rasters, LayerRequest request, int reach, boolean everywhere) {
            ZoneFrame frame = ZoneFrame.of(Frames.replanned(zones));
            ZoneSupply supply = ZonalJob.supply(
                    JavaSparkContext.fromSparkContext(spark.sparkContext()), frame, options, broadcastLimit, true);
            SwappedAxes swapped = new SwappedAxes(supply, frame.crs());
            WindowFilter needed = everywhere
                    ? WindowFilter.ALL
                    : (layer, area) -> supply.filter().mayNeed(layer, Margin.clipped(layer, area, reach));
            LayerRequest asked =
                    everywhere ? request : request.near(swapped.noting(new ZoneReach(supply, frame.crs())));
            LayerSet found = rasters.layers(asked.forWindows(needed));
            found.infos().forEach(LayerInfo::requireCrs);
            swapped.check(ZonalJob.sites(found, rasters, asked));
            LayerSet sound = found.withoutCorruptScenes(needed);
            TaskPacker packer = WindowReads.packer(sound)
                    .inOrder(supply.isShuffled() ? TaskPacker.Order.STACKED : TaskPacker.Order.BY_PLACE);
            work = new ZonedTasks(sound, supply, reach, packer, needed);
        }

        /** In the order of their names and times, by which areas number them. */
        public LayerSet layers() {
            return work.layers();
        }

        public <T> JavaRDD<WindowReads.Result<T>> read(Planner<T> planner) {
            SharedLayers shared = work.tasks().shared();
            return WindowReads.of(layers(), work.run(ZoneSupply.Passes.ONE, (task, batches) -> {
                NearbyZones nearby = new NearbyZones((ZoneIndex) batches.next());
                return LazyIterators.map(
                        task.next().value().areas().iterator(),
                        area -> new WindowReads.Batch<>(shared.of(area), planner.plan(shared.of(area), area, nearby)));
            }));
        }
    }
}
