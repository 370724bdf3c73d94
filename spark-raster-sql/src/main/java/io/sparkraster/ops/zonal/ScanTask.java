package io.sparkraster.ops.zonal;

import static java.util.Objects.requireNonNull;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.scene.BlockTally;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.source.SceneQueue;
import io.sparkraster.source.storage.Faults;
import io.sparkraster.tile.Cells;
import io.sparkraster.zonal.AreaPlan;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.Tally;
import io.sparkraster.zonal.ZonalKernel;
import io.sparkraster.zonal.ZonePlans;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Reads the windows of its pieces that zones take pixels of, and writes each zone's tally after its last window. */
final class ScanTask implements AutoCloseable {
    private final ZonalOptions options;
    private final boolean finishesZones;
    private final ZonalKernel kernel;
    private final Tally empty;
    private final ChunkWriter out;
    private final @Nullable ScanNeighbours neighbours;
    private final boolean reportsCorrupt;

    /** Those that the queue has been told of, which it opens ahead. */
    private final Deque<Pass> announced = new ArrayDeque<>();

    private @Nullable SceneQueue queue;

    /** {@code finishesZones} only if no other scene adds to the same rows. */
    ScanTask(
            ZonalOptions options,
            boolean finishesZones,
            boolean reportsCorrupt,
            ScanNeighbours.@Nullable Mosaic mosaic,
            Buckets buckets) {
        this.reportsCorrupt = reportsCorrupt;
        this.options = options;
        this.finishesZones = finishesZones;
        this.kernel = new ZonalKernel(options.query());
        this.empty = options.query().tally();
        this.out = new ChunkWriter(buckets);
        this.neighbours = mosaic == null ? null : new ScanNeighbours(mosaic, options.query());
    }

    Iterator<Tuple2<ChunkKey, byte[]>> run(List<Piece> pieces, Iterator<ZonePlans> batches) {
        SceneQueue scenes = new SceneQueue(
                options.query().bands(),
                Lazily.flatMap(batches, zones -> Lazily.flatMap(pieces.iterator(), piece -> visits(piece, zones))));
        queue = scenes;
        Iterator<Pass> passes = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return scenes.announce();
            }

            @Override
            public Pass next() {
                return announced.remove();
            }
        };
        return out.chunksOf(Lazily.flatMap(passes, pass -> pass.steps(scenes)));
    }

    private Iterator<SceneQueue.Visit> visits(Piece piece, ZonePlans zones) {
        AreaPlan plan = zones.plan(piece.site(), piece.area(), piece.windowWidth(), piece.windowHeight());
        List<Window> windows = plan.windows();
        return Lazily.map(piece.scenes().iterator(), scene -> {
            announced.add(new Pass(scene, piece.area(), plan));
            ReadCounts.current()
                    .add(
                            ReadCounts.Kind.BLOCKS_SKIPPED,
                            BlockTally.skippedWithin(
                                    piece.area(), scene, options.query().bands(), windows));
            return new SceneQueue.Visit(scene, windows);
        });
    }

    @Override
    public void close() {
        try (ScanNeighbours others = neighbours;
                SceneQueue scenes = queue) {
            queue = null;
        }
    }

    /** One scene's area. */
    private final class Pass {
        private final Scene scene;
        private final SceneId id;
        private final LayerKey layer;
        private final AreaPlan plan;
        private final List<Neighbour> others;
        private final @Nullable Tally[] tallies;
        private @Nullable SceneReader reader;
        private boolean failed;

        Pass(Scene scene, Window area, AreaPlan plan) {
            this.scene = scene;
            this.id = SceneId.of(scene);
            this.layer = options.merge().layerOf(id.name());
            this.plan = plan;
            this.others = neighbours == null || plan.steps().isEmpty() ? List.of() : neighbours.of(id, area);
            this.tallies = new Tally[plan.zones().size()];
        }

        Iterator<Runnable> steps(SceneQueue scenes) {
            attempt(() -> reader = CorruptScene.blame(scene, scenes::next));
            scenes.lookAhead();
            for (AreaPlan.Zone zone : plan.zones()) {
                if (zone.lastStep() < 0) {
                    write(zone, empty);
                }
            }
            return IntStream.range(0, plan.steps().size())
                    .<Runnable>mapToObj(step -> () -> attempt(() -> fold(step, scenes)))
                    .iterator();
        }

        private void attempt(Runnable step) {
            try {
                if (!failed) {
                    step.run();
                }
            } catch (CorruptScene fault) {
                if (!reportsCorrupt) {
                    throw new RasterException(Faults.withWayOut(String.valueOf(fault.getMessage())), fault);
                }
                failed = true;
                out.report(fault);
                requireNonNull(queue).abandonCurrent();
            }
        }

        private void fold(int number, SceneQueue scenes) {
            TaskContext.get().killTaskIfInterrupted();
            AreaPlan.Step step = plan.steps().get(number);
            Cells[] cells =
                    CorruptScene.blame(scene, () -> requireNonNull(reader).read(step.window()));
            kernel.bind(scene.name(), id.site(), step.window(), cells, others);
            for (AreaPlan.Take take : step.takes()) {
                Tally tally = Objects.requireNonNullElseGet(tallies[take.zone()], empty::fresh);
                kernel.fold(take.coverage(), tally);
                AreaPlan.Zone zone = plan.zones().get(take.zone());
                tallies[take.zone()] = zone.lastStep() == number ? null : tally;
                if (zone.lastStep() == number) {
                    write(zone, tally);
                }
            }
            if (number == plan.steps().size() - 1) {
                CorruptScene.blame(scene, () -> {
                    scenes.closeCurrent();
                    return scene;
                });
            }
        }

        private void write(AreaPlan.Zone zone, Tally tally) {
            if (finishesZones && zone.isInside()) {
                out.addFinished(layer, zone.id(), tally);
            } else {
                out.addPart(layer, zone.id(), tally);
            }
        }
    }
}
