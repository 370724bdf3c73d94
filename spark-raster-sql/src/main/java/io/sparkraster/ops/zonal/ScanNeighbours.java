package io.sparkraster.ops.zonal;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.tile.Cells;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.PixelValues;
import io.sparkraster.zonal.RecentCache;
import io.sparkraster.zonal.Validity;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.List;

/** The other scenes of a merged layer, for one task. It reads their overlapping windows itself, so no pixel is shuffled. */
final class ScanNeighbours implements AutoCloseable {
    private static final int MOST_OPEN_SCENES = 8;
    private static final long VALIDITY_BYTES = 48 << 20;

    private final Mosaic mosaic;
    private final List<String> bands;
    private final PixelValues values;
    private final Neighbours neighbours = new Neighbours();
    private final RecentCache<Integer, SceneReader> readers = new RecentCache<>(MOST_OPEN_SCENES, SceneReader::close);
    private final RecentCache<Block, Validity> validities = new RecentCache<>(VALIDITY_BYTES);

    /** All scenes of the job, in path order and numbered as the parts of the map. */
    record Mosaic(List<Scene> scenes, LayerMap map) implements Serializable {
        static Mosaic of(List<Scene> scenes, ZonalOptions options) {
            List<LayerMap.Part> parts = scenes.stream()
                    .map(scene ->
                            new LayerMap.Part(SceneId.of(scene), scene.grid().extent()))
                    .toList();
            return new Mosaic(scenes, new LayerMap(options, parts));
        }
    }

    private record Block(int scene, int col, int row) {}

    ScanNeighbours(Mosaic mosaic, ZonalQuery query) {
        this.mosaic = mosaic;
        this.bands = query.bands();
        this.values = new PixelValues(query);
    }

    List<Neighbour> of(SceneId scene, Window area) {
        return mosaic.map()
                .near(scene, area)
                .mapToObj(other ->
                        neighbours.of(scene, mosaic.map().part(other).scene(), (col, row) -> around(other, col, row)))
                .toList();
    }

    private Validity around(int number, int col, int row) {
        Scene scene = mosaic.scenes().get(number);
        Block block = new Block(number, col - col % scene.windowWidth(), row - row % scene.windowHeight());
        return validities.computeIfAbsent(block, () -> read(scene, block), Validity::bytes);
    }

    private Validity read(Scene scene, Block block) {
        Window window = new Window(
                block.col(),
                block.row(),
                Math.min(scene.windowWidth(), scene.grid().width() - block.col()),
                Math.min(scene.windowHeight(), scene.grid().height() - block.row()));
        Cells[] cells = CorruptScene.blame(
                scene, () -> readers.computeIfAbsent(block.scene(), () -> new SceneReader(scene, bands), open -> 1)
                        .read(window));
        values.bind(scene.name(), SceneId.of(scene).site(), window, cells);
        return values.validity();
    }

    @Override
    public void close() {
        readers.clear();
    }
}
