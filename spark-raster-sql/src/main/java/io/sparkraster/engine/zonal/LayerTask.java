package io.sparkraster.engine.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.engine.LayerVisits;
import io.sparkraster.engine.SharedLayers;
import io.sparkraster.engine.Task;
import io.sparkraster.engine.UnreadableSceneException;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.scene.BlockTally;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.Scene;
import io.sparkraster.storage.Faults;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.canvas.Canvas;
import io.sparkraster.zonal.AreaPlan;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.Tally;
import io.sparkraster.zonal.ZonalKernel;
import io.sparkraster.zonal.ZonalQuery;
import io.sparkraster.zonal.ZonePlans;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Reads the windows of its areas that zones take pixels of, and writes each zone's tally after its last window. */
final class LayerTask implements AutoCloseable {
    /**
     * What all tasks of a job share.
     *
     * @param finishesZones set only if no other scene adds to the same rows
     * @param atlas null unless scenes are merged
     */
    record Job(
            ZonalOptions options,
            boolean finishesZones,
            boolean reportsCorrupt,
            SharedLayers layers,
            LayerNeighbours.@Nullable Atlas atlas,
            Buckets buckets)
            implements Serializable {}

    private final Job job;
    private final ZonalKernel kernel;
    private final Tally empty;
    private final ChunkWriter out;
    private final @Nullable LayerNeighbours neighbours;
    private final @Nullable NeighbourForecast overlaps;
    private final LayerVisits<Pass> passes;
    private @Nullable Pass lastPlanned;

    LayerTask(Job job, Task task, Iterator<ZonePlans> batches) {
        ZonalQuery query = job.options.query();
        this.job = job;
        this.kernel = new ZonalKernel(query);
        this.empty = query.tally();
        this.out = new ChunkWriter(job.buckets);
        this.neighbours = job.atlas == null ? null : new LayerNeighbours(job.atlas, query);
        this.overlaps = job.atlas == null ? null : new NeighbourForecast(job.atlas);
        this.passes = new LayerVisits<>(LazyIterators.flatMap(
                batches,
                zones -> LazyIterators.map(
                        task.areas().iterator(), area -> lastPlanned = new Pass(area, zones, lastPlanned))));
    }

    Iterator<Tuple2<ChunkKey, byte[]>> run() {
        return out.chunksOf(LazyIterators.flatMap(passes, Pass::steps));
    }

    @Override
    public void close() {
        try (neighbours) {
            passes.close();
        }
    }

    /** A part of a window is copied on its way, which pays only if it is much less than the whole. */
    private static Window worthComputing(AreaPlan.Step step) {
        Window taken = step.taken();
        return 2 * taken.pixels() < step.window().pixels() ? taken : step.window();
    }

    /** One scene's area. */
    private final class Pass implements LayerVisits.Visit {
        private final Layer source;
        private final SceneId id;
        private final LayerKey layer;
        private final Task.Area area;
        private final ZonePlans zones;
        private final AreaPlan plan;

        /** What is read for each step. A layer that computes is asked for no more of a window than the zones take. */
        private final List<Window> windows;

        private List<Neighbour> others = List.of();
        private boolean failed;

        Pass(Task.Area area, ZonePlans zones, @Nullable Pass before) {
            this.source = job.layers.of(area);
            this.id = SceneId.of(source.info());
            this.layer = job.options.layerOf(id);
            this.area = area;
            this.zones = zones;
            this.plan = before != null && before.sharesPlanWith(this)
                    ? before.plan
                    : zones.plan(id.site(), area.extent(), area.windowWidth(), area.windowHeight());
            Scene stored = SourceLayer.sceneOf(source);
            this.windows = stored != null
                    ? plan.windows()
                    : plan.steps().stream().map(LayerTask::worthComputing).toList();
            if (stored != null) {
                ReadCounts.current()
                        .add(
                                ReadCounts.Kind.BLOCKS_SKIPPED,
                                BlockTally.skippedWithin(
                                        area.extent(), stored, source.info().bandNames(), windows));
            }
        }

        private boolean sharesPlanWith(Pass next) {
            return zones.equals(next.zones)
                    && area.extent().equals(next.area.extent())
                    && id.site().equals(next.id.site())
                    && source.info().windowSize().equals(next.source.info().windowSize());
        }

        @Override
        public Layer layer() {
            return source;
        }

        @Override
        public List<Window> windows() {
            return windows;
        }

        @Override
        public List<LayerVisits.Visit> likelyAlsoReads() {
            return overlaps == null
                    ? List.of()
                    : overlaps.of(
                            id,
                            area.extent(),
                            plan.steps().stream().map(AreaPlan.Step::taken).toList());
        }

        Iterator<Runnable> steps() {
            if (neighbours != null && !windows.isEmpty()) {
                others = neighbours.of(id, area.extent());
            }
            for (AreaPlan.Zone zone : plan.zones()) {
                if (zone.lastStep() < 0) {
                    write(zone, empty.fresh(zone));
                }
            }
            @Nullable Tally[] tallies = new Tally[plan.zones().size()];
            return IntStream.range(0, windows.size())
                    .<Runnable>mapToObj(step -> () -> attempt(step, tallies))
                    .iterator();
        }

        private void attempt(int step, @Nullable Tally[] tallies) {
            try {
                if (!failed) {
                    fold(step, tallies);
                }
            } catch (UnreadableSceneException fault) {
                giveUp(new CorruptScene(source.info().scene(), fault));
            } catch (CorruptScene ofNeighbour) {
                giveUp(ofNeighbour);
            }
        }

        private void giveUp(CorruptScene fault) {
            if (!job.reportsCorrupt) {
                throw new RasterException(Faults.withWayOut(String.valueOf(fault.getMessage())), fault);
            }
            failed = true;
            out.report(fault);
            passes.abandon();
        }

        private void fold(int number, @Nullable Tally[] tallies) {
            AreaPlan.Step step = plan.steps().get(number);
            Cells[] cells = passes.read();
            if (!windows.get(number).equals(step.window())) {
                cells = Canvas.cut(cells, windows.get(number), step.window());
            }
            kernel.at(source.info().datetime());
            kernel.bind(id.name().scene(), id.site(), step.window(), cells, others);
            for (AreaPlan.Take take : step.takes()) {
                AreaPlan.Zone zone = plan.zones().get(take.zone());
                Tally tally = Objects.requireNonNullElseGet(tallies[take.zone()], () -> empty.fresh(zone));
                kernel.fold(step, take, tally);
                tallies[take.zone()] = zone.lastStep() == number ? null : tally;
                if (zone.lastStep() == number) {
                    write(zone, tally);
                }
            }
            if (number == windows.size() - 1) {
                passes.finish();
            }
        }

        private void write(AreaPlan.Zone zone, Tally tally) {
            if (job.finishesZones && zone.isInside()) {
                out.addFinished(layer, zone.id(), tally);
            } else {
                out.addPart(layer, zone.id(), tally);
            }
        }
    }
}
