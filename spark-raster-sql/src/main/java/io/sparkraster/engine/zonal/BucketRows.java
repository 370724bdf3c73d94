package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.statistics.ByteWriter;
import io.sparkraster.zonal.Tally;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Turns the sorted chunks of one bucket into rows, zone by zone and layer by layer. Only one layer's tallies are held. */
final class BucketRows {
    private static final LayerKey NO_LAYER = new LayerKey(null, LayerKey.NO_TIME);

    private final ZonalOptions options;
    private final ResultLayout layout;
    private final long firstZone;
    private final Tally empty;
    private final @Nullable Zone[] zones;
    private LayerKey layer = NO_LAYER;
    private Object[] layerCells;

    private final class Zone {
        final long id;
        final byte[] attributes;
        final List<byte[]> geometries = new ArrayList<>(1);
        final List<InternalRow> rows = new ArrayList<>();
        Object @Nullable [] cells;

        @Nullable
        Tally tally;

        Zone(long id, byte[] attributes) {
            this.id = id;
            this.attributes = attributes;
        }

        void add(Tally.Result result) {
            if (cells == null) {
                cells = layout.zoneCells(
                        id, attributes, geometries.isEmpty() ? null : Dissolve.union(geometries, layout.geometryCrs()));
            }
            rows.add(layout.row(cells, layerCells, result));
        }
    }

    private BucketRows(ZonalOptions options, ResultLayout layout, Buckets buckets, long bucket) {
        this.options = options;
        this.layout = layout;
        this.firstZone = bucket * buckets.size();
        this.empty = options.query().tally();
        this.zones = new Zone[buckets.size()];
        this.layerCells = layout.layerCells(layer);
    }

    /** The rows of a partition's chunks, which are in {@link ChunkKey.Order}. */
    static Iterator<InternalRow> of(
            Iterator<Tuple2<ChunkKey, byte[]>> chunks, ZonalOptions options, ResultLayout layout, Buckets buckets) {
        Iterator<List<InternalRow>> byBucket = new Iterator<>() {
            private @Nullable Tuple2<ChunkKey, byte[]> ahead = chunks.hasNext() ? chunks.next() : null;

            @Override
            public boolean hasNext() {
                return ahead != null;
            }

            @Override
            public List<InternalRow> next() {
                long bucket = Objects.requireNonNull(ahead)._1().bucket;
                BucketRows rows = new BucketRows(options, layout, buckets, bucket);
                for (; ahead != null && ahead._1().bucket == bucket; ahead = chunks.hasNext() ? chunks.next() : null) {
                    rows.read(ahead._1(), ByteWriter.reader(ahead._2()));
                }
                return rows.finish();
            }
        };
        return LazyIterators.flatMap(byBucket, List::iterator);
    }

    private void read(ChunkKey key, ByteBuffer in) {
        if (!key.describesZones && !key.layer().equals(layer)) {
            turnTo(key.layer());
        }
        while (in.hasRemaining()) {
            int place = in.getInt();
            if (key.describesZones) {
                readDescription(place, in);
            } else {
                readResult(Objects.requireNonNull(zones[place]), in);
            }
        }
    }

    private void readDescription(int place, ByteBuffer in) {
        byte[] attributes = Objects.requireNonNull(ByteWriter.array(in));
        byte[] wkb = ByteWriter.array(in);
        Zone zone = zones[place];
        if (zone == null) {
            zone = new Zone(firstZone + place, attributes);
            zones[place] = zone;
        }
        if (wkb != null) {
            zone.geometries.add(wkb);
        }
    }

    private void readResult(Zone zone, ByteBuffer in) {
        int results = in.getInt();
        if (results == ChunkWriter.UNFINISHED) {
            zone.tally = zone.tally == null ? empty.fresh() : zone.tally;
            zone.tally.mergeFrom(in);
        }
        for (; results > 0; results--) {
            long pixelClass = in.getLong();
            double[] numbers = new double
                    [options.query().values().size()
                            * options.query().statistics().size()];
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = in.getDouble();
            }
            zone.add(new Tally.Result(pixelClass, numbers, null));
        }
    }

    private void turnTo(LayerKey next) {
        for (Zone zone : zones) {
            if (zone != null && zone.tally != null) {
                zone.tally.results().forEach(zone::add);
                zone.tally = null;
            }
        }
        layer = next;
        layerCells = layout.layerCells(next);
    }

    private List<InternalRow> finish() {
        turnTo(NO_LAYER);
        List<InternalRow> rows = new ArrayList<>();
        for (Zone zone : zones) {
            if (zone != null) {
                if (zone.rows.isEmpty() && layout.hasZones() && !options.matchedOnly()) {
                    empty.results().forEach(zone::add);
                }
                rows.addAll(zone.rows);
            }
        }
        return rows;
    }
}
