package io.sparkraster.engine.zonal;

import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.TaskPacker;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.ReflectanceCheck;
import io.sparkraster.scene.Scene;
import io.sparkraster.storage.ReadMeter;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.util.TaskCompletionListener;

/** Pixels that each task reads or computes from the files itself, under its zones only. No tile is ever made a row. */
final class LayerPixels implements PixelSupply {
    private final LayerSet scenes;
    private final ZonalOptions options;

    private final int layers;
    private final ZonedTasks work;

    static PixelSupply of(LayerSet scenes, ZonalOptions options, ZoneSupply zones) {
        ZonalOptions job = options.among(scenes.hasTimesOfDay());
        Function<LayerSet, PixelSupply> reading = some -> new LayerPixels(some, job, zones);
        return scenes.skipsCorrupt() ? new CorruptSceneSkipper(scenes, job, reading) : reading.apply(scenes);
    }

    private LayerPixels(LayerSet found, ZonalOptions options, ZoneSupply zones) {
        this.options = options;
        work = new ZonedTasks(found, zones, 0, packer(options, zones), zones.filter());
        scenes = work.layers();

        layers = (int) scenes.infos().stream()
                .map(scene -> options.layerOf(SceneId.of(scene)))
                .distinct()
                .count();
    }

    private static TaskPacker packer(ZonalOptions options, ZoneSupply zones) {
        // Small areas through many scenes need fewer copies of shuffled zones, and fewer reads of merged neighbours.
        boolean stacked = zones.isShuffled() || options.merge() != Merge.NONE;
        TaskPacker packer = TaskPacker.inRows()
                .inOrder(
                        options.merge() == Merge.ALL
                                ? TaskPacker.Order.UNBROKEN
                                : stacked ? TaskPacker.Order.STACKED : TaskPacker.Order.BY_PLACE);
        // Shuffled zones come in batches, and a longer task would read its windows again for more of them.
        return zones.isShuffled() ? packer : packer.tapering();
    }

    /** Refuses scenes that lie nowhere if the job needs their place, and warns of unscaled reflectance. */
    static void check(LayerSet scenes, ZonalOptions options, ZoneSupply zones) {
        if (!(zones instanceof NoZones)
                || options.merge() != Merge.NONE
                || options.query().needsGroundArea()) {
            for (Layer layer : scenes.layers()) {
                Optional.ofNullable(SourceLayer.sceneOf(layer)).ifPresent(Scene::requireGeoreferenced);
                SceneId.of(layer.info()).crs();
            }
        }
        ReflectanceCheck.warnIfUnscaled(
                scenes.scenes(),
                options.query()
                        .expressions()
                        .flatMap(expression -> expression.indexBands().stream())
                        .collect(Collectors.toSet()));
    }

    @Override
    public int tasks() {
        return work.tasks().evenCount();
    }

    @Override
    public int layers() {
        return layers;
    }

    @Override
    public JavaPairRDD<ChunkKey, byte[]> fold(Buckets buckets) {
        ReadMeter meter = new ReadMeter(scenes.spark());
        long unplanned = work.tasks().blocksSkipped();
        LayerTask.Job job = new LayerTask.Job(
                options,
                options.finishesInTasks() && layers == scenes.layers().size(),
                scenes.skipsCorrupt(),
                work.tasks().shared(),
                options.merge() == Merge.NONE ? null : LayerNeighbours.Atlas.of(scenes, options),
                buckets);
        return JavaPairRDD.fromJavaRDD(work.run(ZoneSupply.Passes.MANY, (partition, batches) -> {
            meter.trackTask().add(ReadCounts.Kind.BLOCKS_SKIPPED, TaskContext.getPartitionId() == 0 ? unplanned : 0);
            LayerTask task = new LayerTask(job, partition.next().value(), batches);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> task.close());
            return task.run();
        }));
    }
}
