package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.coverage.Coverage;
import io.sparkraster.grid.Window;
import io.sparkraster.source.TileRows;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Regridding;
import io.sparkraster.zonal.AreaPlan;
import io.sparkraster.zonal.Tally;
import io.sparkraster.zonal.ZonalKernel;
import io.sparkraster.zonal.ZoneIndex;
import io.sparkraster.zonal.ZonePlans;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Folds one partition of tiles. The tallies of zones that reach beyond a tile stay open for the next. */
final class TileTask {
    private static final int MOST_OPEN_ZONES = 64;

    private final ZonalOptions options;
    private final TileRows tiles;
    private final TileNeighbours neighbours;
    private final ZonePlans zones;
    private final ZonalKernel kernel;
    private final Tally empty;
    private final ChunkWriter out;
    private final Map<Long, Tally> open = new HashMap<>();
    private final Map<String, CellBuffer> buffers = new HashMap<>();
    private LayerKey layer = new LayerKey(null, LayerKey.NO_TIME);
    private @Nullable SceneId checked;

    TileTask(ZonalOptions options, TileRows tiles, TileNeighbours neighbours, ZonePlans zones, Buckets buckets) {
        this.options = options;
        this.tiles = tiles;
        this.neighbours = neighbours;
        this.zones = zones;
        this.kernel = new ZonalKernel(options.query());
        this.empty = options.query().tally();
        this.out = new ChunkWriter(buckets);
    }

    Iterator<Tuple2<ChunkKey, byte[]>> run(Iterator<InternalRow> rows) {
        Iterator<Runnable> folds = LazyIterators.map(rows, row -> () -> fold(row));
        Iterator<Runnable> last = List.<Runnable>of(this::writeOpen).iterator();
        return out.chunksOf(LazyIterators.flatMap(List.of(folds, last).iterator(), steps -> steps));
    }

    private void fold(InternalRow row) {
        TilePlace place = TilePlace.of(row, tiles);
        if (place == null) {
            return;
        }
        SceneId scene = place.scene();
        Window window = place.window();
        LayerKey next = options.layerOf(scene);
        if (!next.equals(layer) || open.size() > MOST_OPEN_ZONES) {
            writeOpen();
            layer = next;
        }
        if (window.isEmpty()) {
            return;
        }
        if (zones instanceof ZoneIndex) {
            scene.crs();
        }
        AreaPlan plan = zones.plan(scene.site(), window, window.width(), window.height());
        for (AreaPlan.Zone zone : plan.zones()) {
            if (zone.lastStep() < 0) {
                out.addPart(layer, zone.id(), empty.fresh(zone));
            }
        }
        for (AreaPlan.Step step : plan.steps()) {
            kernel.at(scene.name().instant());
            kernel.bind(scene.name().scene(), scene.site(), window, cells(row, place), neighbours.of(scene));
            for (AreaPlan.Take take : step.takes()) {
                fold(plan.zones().get(take.zone()), take.coverage());
            }
        }
    }

    private Cells[] cells(InternalRow row, TilePlace place) {
        List<String> bands = options.query().bands();
        if (!place.scene().equals(checked) && bands.stream().anyMatch(band -> tiles.isRepeated(row, band))) {
            options.query()
                    .checkRegridding(
                            place.scene().name().scene(),
                            band -> tiles.isRepeated(row, band) ? Regridding.REPEATED : Regridding.NONE);
            checked = place.scene();
        }
        return tiles.cells(row, bands, buffers);
    }

    /** No zone is finished here: another row, in any partition, may belong to the same scene and place. */
    private void fold(AreaPlan.Zone zone, Coverage coverage) {
        Tally tally = zone.isInside() ? empty.fresh(zone) : open.computeIfAbsent(zone.id(), id -> empty.fresh(zone));
        kernel.fold(coverage, tally);
        if (zone.isInside()) {
            out.addPart(layer, zone.id(), tally);
        }
    }

    private void writeOpen() {
        open.forEach((zone, tally) -> out.addPart(layer, zone, tally));
        open.clear();
    }
}
