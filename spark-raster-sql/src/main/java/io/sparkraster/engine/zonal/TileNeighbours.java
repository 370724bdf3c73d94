package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.grid.Window;
import io.sparkraster.source.TileRows;
import io.sparkraster.zonal.Neighbour;
import io.sparkraster.zonal.PixelValues;
import io.sparkraster.zonal.Validity;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The other scenes of a merged layer, for one partition of tiles. Only a bit for each of their pixels is shuffled. */
final class TileNeighbours {
    private static final int SQUARE_BITS = 8;

    private final ZonalOptions options;
    private final Neighbours neighbours = new Neighbours();
    /** By layer, then scene, then each square of 256 pixels that they touch. */
    private final Map<LayerKey, SortedMap<SceneId, Map<Long, List<Validity>>>> received = new HashMap<>();

    record Mask(SceneId scene, Validity validity) implements Serializable {}

    private record Routes(LayerMap map, List<Integer> partitions) implements Serializable {}

    TileNeighbours(ZonalOptions options, Iterator<JavaSerialized<Mask>> masks) {
        this.options = options;
        masks.forEachRemaining(parcel -> add(parcel.value()));
    }

    /** Sends each tile's mask to the partitions that hold other scenes' tiles of the same ground. */
    static JavaRDD<JavaSerialized<Mask>> exchange(
            JavaRDD<InternalRow> rows, TileRows tiles, TileSurvey survey, ZonalOptions options) {
        Broadcast<JavaSerialized<Routes>> shared = JavaSparkContext.fromSparkContext(rows.context())
                .broadcast(JavaSerialized.of(new Routes(new LayerMap(options, survey.parts()), survey.partitions())));
        return rows.mapPartitionsToPair(partition -> {
                    PixelValues values = new PixelValues(options.query());
                    return LazyIterators.flatMap(
                            partition,
                            row -> masks(
                                    row,
                                    tiles,
                                    options.query().bands(),
                                    values,
                                    shared.value().value()));
                })
                .partitionBy(new HashPartitioner(rows.getNumPartitions()))
                .values();
    }

    private static Iterator<Tuple2<Integer, JavaSerialized<Mask>>> masks(
            InternalRow row, TileRows tiles, List<String> bands, PixelValues values, Routes routes) {
        TilePlace place = TilePlace.of(row, tiles);
        List<Integer> targets = place == null
                ? List.of()
                : routes.map()
                        .near(place.scene(), place.window())
                        .mapToObj(routes.partitions()::get)
                        .distinct()
                        .toList();
        if (place == null || targets.isEmpty()) {
            return Collections.emptyIterator();
        }
        values.at(place.scene().name().instant());
        values.bind(
                place.scene().name().scene(),
                place.scene().site(),
                place.window(),
                tiles.cells(row, bands, new HashMap<>()));
        JavaSerialized<Mask> mask = JavaSerialized.of(new Mask(place.scene(), values.validity()));
        return targets.stream().map(target -> new Tuple2<>(target, mask)).iterator();
    }

    private void add(Mask mask) {
        Map<Long, List<Validity>> squares = received.computeIfAbsent(
                        options.layerOf(mask.scene()), layer -> new TreeMap<>())
                .computeIfAbsent(mask.scene(), scene -> new HashMap<>());
        Window window = mask.validity().window();
        for (int down = window.rowOff() >> SQUARE_BITS; down <= (window.rowEnd() - 1) >> SQUARE_BITS; down++) {
            for (int across = window.colOff() >> SQUARE_BITS;
                    across <= (window.colEnd() - 1) >> SQUARE_BITS;
                    across++) {
                squares.computeIfAbsent(square(across, down), key -> new ArrayList<>())
                        .add(mask.validity());
            }
        }
    }

    private static long square(int across, int down) {
        return ((long) down << Integer.SIZE) + across;
    }

    List<Neighbour> of(SceneId scene) {
        List<Neighbour> others = new ArrayList<>();
        received.getOrDefault(options.layerOf(scene), Collections.emptySortedMap())
                .forEach((other, squares) -> {
                    if (!other.equals(scene)) {
                        others.add(neighbours.of(scene, other, (col, row) -> around(squares, col, row)));
                    }
                });
        return others;
    }

    private static @Nullable Validity around(Map<Long, List<Validity>> squares, int col, int row) {
        for (Validity validity : squares.getOrDefault(square(col >> SQUARE_BITS, row >> SQUARE_BITS), List.of())) {
            if (validity.holds(col, row)) {
                return validity;
            }
        }
        return null;
    }
}
