package io.sparkraster.source.layers;

import io.sparkraster.catalyst.Parcel;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.Piece;
import io.sparkraster.layer.PieceInputs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import scala.Tuple2;

/** Shuffles to each window of a schedule the parts of the sources' pieces that it needs, in the order of their use. */
final class Delivery {
    private Delivery() {}

    static JavaRDD<Piece> compute(
            JavaSparkContext spark, Broadcast<Parcel<Schedule>> schedule, int margin, JavaRDD<Piece> sources) {
        int partitions = schedule.value().value().partitionCount();
        List<long[]> needs = new ArrayList<>(LayerSet.numbered(spark, partitions)
                .flatMap(partition -> needs(schedule.value().value(), partition, margin))
                .collect());
        Broadcast<Parcel<Addresses>> addresses = spark.broadcast(Parcel.of(new Addresses(needs)));
        JavaPairRDD<Long, byte[]> parcels =
                sources.flatMapToPair(piece -> addresses.value().value().cut(piece));
        return SortedShuffle.of(parcels, new ByKey(partitions))
                .mapPartitionsWithIndex(
                        (partition, sorted) ->
                                new PartitionPieces(schedule.value().value(), partition, margin, new Arrivals(sorted)),
                        false);
    }

    /** For each need: the key of the window that has it, the source's number, and the source's window. */
    private static Iterator<long[]> needs(Schedule schedule, int partition, int margin) {
        List<long[]> needs = new ArrayList<>();
        int turn = 0;
        for (Schedule.Chunk chunk : schedule.chunks(partition)) {
            LayerReader reader = PartitionPieces.open(schedule.layer(chunk), margin, Inputs.NONE);
            for (Window window : chunk.windows()) {
                long key = Schedule.key(partition, turn++);
                reader.needs(window, need -> {
                    Window w = need.window();
                    needs.add(new long[] {key, need.source().number(), w.colOff(), w.rowOff(), w.colEnd(), w.rowEnd()});
                });
            }
        }
        return needs.iterator();
    }

    /** Finds who needs a piece. */
    private static final class Addresses implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Map<Integer, STRtree> bySource = new HashMap<>();

        Addresses(List<long[]> needs) {
            for (long[] need : needs) {
                bySource.computeIfAbsent((int) need[1], unused -> new STRtree()).insert(box(need), need);
            }
            bySource.values().forEach(STRtree::build);
        }

        /** At most one part for each key, so that parts overlap only where the sources' own pieces do. */
        Iterator<Tuple2<Long, byte[]>> cut(Piece piece) {
            Window window = piece.window();
            Envelope whole = new Envelope(window.colOff(), window.colEnd(), window.rowOff(), window.rowEnd());
            Map<Long, Envelope> parts = new TreeMap<>();
            bySource.getOrDefault(piece.layer(), new STRtree()).query(whole, item -> {
                long[] need = (long[]) item;
                Envelope shared = whole.intersection(box(need));
                if (shared.getArea() > 0) {
                    parts.computeIfAbsent(need[0], unused -> new Envelope()).expandToInclude(shared);
                }
            });
            // Lazily: a wide margin asks for a piece many times over.
            Iterator<Map.Entry<Long, Envelope>> entries = parts.entrySet().iterator();
            return IntStream.range(0, parts.size())
                    .mapToObj(unused -> entries.next())
                    .map(part -> new Tuple2<>(
                            part.getKey(), piece.cut(window(part.getValue())).toBytes()))
                    .iterator();
        }

        private static Envelope box(long[] need) {
            return new Envelope((int) need[2], (int) need[4], (int) need[3], (int) need[5]);
        }

        private static Window window(Envelope box) {
            return Window.between((int) box.getMinX(), (int) box.getMinY(), (int) box.getMaxX(), (int) box.getMaxY());
        }
    }

    /** Takes each window's parts off the sorted stream. */
    private static final class Arrivals implements PartitionPieces.Supply {
        private final PieceInputs inputs = new PieceInputs();
        private final SortedShuffle.Reader sorted;

        Arrivals(Iterator<Tuple2<Long, byte[]>> sorted) {
            this.sorted = new SortedShuffle.Reader(sorted);
        }

        @Override
        public Inputs inputs() {
            return inputs;
        }

        @Override
        public void beforeWindow(long key) {
            inputs.clear();
            sorted.take(key, bytes -> inputs.add(Piece.fromBytes(bytes, 0)));
        }
    }

    private static final class ByKey extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final int partitions;

        ByKey(int partitions) {
            this.partitions = partitions;
        }

        @Override
        public int numPartitions() {
            return partitions;
        }

        @Override
        public int getPartition(Object key) {
            return Schedule.partitionOf((Long) key);
        }
    }
}
