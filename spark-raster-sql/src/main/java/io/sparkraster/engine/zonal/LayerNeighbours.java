package io.sparkraster.engine.zonal;

import io.sparkraster.BoundedCache;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.engine.FileInputs;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.SharedLayers;
import io.sparkraster.engine.UnreadableSceneException;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.PixelValues;
import io.sparkraster.zonal.Validity;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.broadcast.Broadcast;

/** The other scenes of a merged layer, for one task. It reads their overlapping windows itself, so no pixel is shuffled. */
final class LayerNeighbours implements AutoCloseable {
    private static final long VALIDITY_BYTES = 48 << 20;

    private final Atlas atlas;
    private final PixelValues values;
    private final Neighbours neighbours = new Neighbours();
    private final FileInputs files = new FileInputs(Inputs.NONE);
    private final BoundedCache<Block, Union> unions = new BoundedCache<>(VALIDITY_BYTES);

    /** All scenes of the job, in path order and numbered as the parts of the map. */
    record Atlas(SharedLayers scenes, Broadcast<JavaSerialized<LayerMap>> map) implements Serializable {
        static Atlas of(LayerSet scenes, ZonalOptions options) {
            List<LayerMap.Part> parts = scenes.infos().stream()
                    .map(scene ->
                            new LayerMap.Part(SceneId.of(scene), scene.grid().extent()))
                    .toList();
            return new Atlas(
                    SharedLayers.of(scenes),
                    scenes.context().broadcast(JavaSerialized.of(new LayerMap(options, parts))));
        }
    }

    /** The window of a scene that starts at this column and row. */
    private record Block(int scene, int col, int row) {}

    /** Where any of the first {@code count} scenes of a stack is valid, the last of them being {@code last}. */
    private record Union(int count, int last, Validity validity) {}

    LayerNeighbours(Atlas atlas, ZonalQuery query) {
        this.atlas = atlas;
        this.values = new PixelValues(query);
    }

    /** The earlier scenes on one grid are a single neighbour, and so are the later ones. A deep stack then costs no more for each scene. */
    List<Neighbour> of(SceneId scene, Window area) {
        LayerMap map = atlas.map.value().value();
        Map<List<Object>, List<Integer>> stacks = new LinkedHashMap<>();
        map.near(scene, area).forEach(number -> {
            SceneId other = map.part(number).scene();
            stacks.computeIfAbsent(
                            List.of(
                                    other.compareTo(scene) < 0,
                                    other.site(),
                                    atlas.scenes.get(number).info().windowSize()),
                            key -> new ArrayList<>())
                    .add(number);
        });
        return stacks.values().stream()
                .map(stack ->
                        neighbours.of(scene, map.part(stack.get(0)).scene(), (col, row) -> around(stack, col, row)))
                .toList();
    }

    /** Goes on from the union that the scene before has left, and stops reading once every pixel is valid. */
    private Validity around(List<Integer> stack, int col, int row) {
        LayerInfo top = atlas.scenes.get(stack.get(0)).info();
        Block block = new Block(stack.get(0), col - col % top.windowWidth(), row - row % top.windowHeight());
        Union kept = unions.get(block);
        if (kept != null && (kept.count > stack.size() || stack.get(kept.count - 1) != kept.last)) {
            kept = null;
        }
        if (kept != null && kept.count == stack.size()) {
            return kept.validity;
        }
        Window window = top.windowsOver(new Window(col, row, 1, 1)).get(0);
        Validity union = kept != null ? kept.validity : read(atlas.scenes.get(stack.get(0)), window);
        for (int next = kept != null ? kept.count : 1; next < stack.size() && !union.isFull(); next++) {
            union = union.or(read(atlas.scenes.get(stack.get(next)), window));
        }
        unions.put(block, new Union(stack.size(), stack.get(stack.size() - 1), union), union.bytes());
        return union;
    }

    private Validity read(Layer layer, Window window) {
        LayerInfo scene = layer.info();
        try {
            values.at(scene.datetime());
            values.bind(
                    scene.scene(),
                    SceneId.of(scene).site(),
                    window,
                    layer.open(files).read(window));
        } catch (UnreadableSceneException fault) {
            throw new CorruptScene(scene.scene(), fault);
        }
        return values.validity();
    }

    @Override
    public void close() {
        files.close();
    }
}
