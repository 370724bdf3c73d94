package io.sparkraster.ops.zonal;

import io.sparkraster.catalyst.Parcel;
import io.sparkraster.grid.Window;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;

/** What ground each partition of tiles holds, coarsely. It costs a pass over the tiles. */
record TileSurvey(List<LayerMap.Part> parts, List<Integer> partitions) {
    /** Tiles that start in one square of 2,048 pixels are noted as one area. */
    private static final int SQUARE_BITS = 11;

    private record Square(SceneId scene, int across, int down) {}

    static TileSurvey of(JavaRDD<InternalRow> rows, TileRows tiles) {
        List<Parcel<List<LayerMap.Part>>> found = rows.mapPartitions(partition ->
                        List.of(Parcel.of(partsOf(partition, tiles))).iterator())
                .collect();
        TileSurvey survey = new TileSurvey(new ArrayList<>(), new ArrayList<>());
        for (int partition = 0; partition < found.size(); partition++) {
            List<LayerMap.Part> held = found.get(partition).value();
            survey.parts.addAll(held);
            survey.partitions.addAll(Collections.nCopies(held.size(), partition));
        }
        return survey;
    }

    private static List<LayerMap.Part> partsOf(Iterator<InternalRow> rows, TileRows tiles) {
        Map<Square, Window> areas = new LinkedHashMap<>();
        rows.forEachRemaining(row -> {
            TileRows.Place place = tiles.place(row);
            if (place != null) {
                Window window = place.window();
                Square square =
                        new Square(place.scene(), window.colOff() >> SQUARE_BITS, window.rowOff() >> SQUARE_BITS);
                areas.merge(square, window, Window::union);
            }
        });
        return areas.entrySet().stream()
                .map(entry -> new LayerMap.Part(entry.getKey().scene(), entry.getValue()))
                .toList();
    }

    List<ZoneSupply.Holding> holdings() {
        List<ZoneSupply.Holding> holdings = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            parts.get(i).scene().crs();
            holdings.add(new ZoneSupply.Holding(
                    partitions.get(i), parts.get(i).scene().site(), parts.get(i).area()));
        }
        return holdings;
    }
}
