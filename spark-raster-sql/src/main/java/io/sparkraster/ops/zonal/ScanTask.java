package io.sparkraster.ops.zonal;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.zonal.AreaPlan;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.Tally;
import io.sparkraster.zonal.ZonalKernel;
import io.sparkraster.zonal.ZonePlans;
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
    private @Nullable SceneReader reader;

    /** {@code finishesZones} only if no other scene adds to the same rows. */
    ScanTask(ZonalOptions options, boolean finishesZones, ScanNeighbours.@Nullable Mosaic mosaic, Buckets buckets) {
        this.options = options;
        this.finishesZones = finishesZones;
        this.kernel = new ZonalKernel(options.query());
        this.empty = options.query().tally();
        this.out = new ChunkWriter(buckets);
        this.neighbours = mosaic == null ? null : new ScanNeighbours(mosaic, options.query());
    }

    Iterator<Tuple2<ChunkKey, byte[]>> run(List<Piece> pieces, Iterator<ZonePlans> batches) {
        return out.chunksOf(
                Lazily.flatMap(batches, zones -> Lazily.flatMap(pieces.iterator(), piece -> steps(piece, zones))));
    }

    private Iterator<Runnable> steps(Piece piece, ZonePlans zones) {
        AreaPlan plan = zones.plan(piece.site(), piece.area(), piece.windowWidth(), piece.windowHeight());
        return Lazily.flatMap(piece.scenes().iterator(), scene -> new Pass(scene, piece.area(), plan).start());
    }

    @Override
    public void close() {
        try (ScanNeighbours others = neighbours) {
            closeReader();
        }
    }

    private void closeReader() {
        try (SceneReader open = reader) {
            reader = null;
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

        Pass(Scene scene, Window area, AreaPlan plan) {
            this.scene = scene;
            this.id = SceneId.of(scene);
            this.layer = options.merge().layerOf(id.name());
            this.plan = plan;
            this.others = neighbours == null || plan.steps().isEmpty() ? List.of() : neighbours.of(id, area);
            this.tallies = new Tally[plan.zones().size()];
        }

        Iterator<Runnable> start() {
            for (AreaPlan.Zone zone : plan.zones()) {
                if (zone.lastStep() < 0) {
                    write(zone, empty);
                }
            }
            return IntStream.range(0, plan.steps().size())
                    .<Runnable>mapToObj(step -> () -> fold(step))
                    .iterator();
        }

        private void fold(int number) {
            TaskContext.get().killTaskIfInterrupted();
            if (reader == null) {
                reader = new SceneReader(scene, options.query().bands());
                reader.willRead(plan.windows());
            }
            AreaPlan.Step step = plan.steps().get(number);
            kernel.bind(scene.name(), id.site(), step.window(), reader.read(step.window()), others);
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
                closeReader();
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
