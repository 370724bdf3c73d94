package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Window;
import io.sparkraster.source.zones.ZoneRow;
import io.sparkraster.zonal.PackedZones;
import io.sparkraster.zonal.SceneGrid;
import io.sparkraster.zonal.ZonalQuery;
import io.sparkraster.zonal.ZoneIndex;
import io.sparkraster.zonal.ZonePlans;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Zones few enough for every executor to hold. Its tasks share one index, and so the plans made of it. */
final class BroadcastZones implements ZoneSupply {
    /** Keeps the index of the running job from one task to the next. */
    private static final AtomicReference<SoftReference<ZoneIndex>> LATEST = new AtomicReference<>();

    private final JavaSparkContext spark;
    private final long[] ids;
    private final Shared shared;
    private final Broadcast<Shared> broadcast;

    private static final class Shared implements Serializable {
        private static final long serialVersionUID = 1L;

        private final byte[] pack;
        private final JavaSerialized<Crs> crs;
        private final JavaSerialized<ZonalQuery> query;
        /** A broadcast lasts as long as its DataFrame, and a notebook keeps many. Their plans must not fill the heap. */
        private transient @Nullable WeakReference<ZoneIndex> kept;

        Shared(byte[] pack, Crs crs, ZonalQuery query) {
            this.pack = pack;
            this.crs = JavaSerialized.of(crs);
            this.query = JavaSerialized.of(query);
        }

        synchronized ZoneIndex index() {
            ZoneIndex index = kept == null ? null : kept.get();
            if (index == null) {
                index = new ZoneIndex(new PackedZones(pack), crs.value(), query.value());
                kept = new WeakReference<>(index);
            }
            LATEST.set(new SoftReference<>(index));
            return index;
        }
    }

    BroadcastZones(JavaSparkContext spark, List<ZoneRow> zones, Crs crs, ZonalQuery query) {
        this.spark = spark;
        ids = zones.stream().mapToLong(ZoneRow::zone).sorted().toArray();
        shared = new Shared(ZoneRow.pack(zones), crs, query);
        broadcast = spark.broadcast(shared);
    }

    @Override
    public long count() {
        return ids.length;
    }

    @Override
    public long[] idSample() {
        return ids;
    }

    @Override
    public JavaRDD<byte[]> packs() {
        Broadcast<Shared> zones = broadcast;
        return spark.parallelize(List.of(0), 1).map(only -> zones.value().pack);
    }

    @Override
    public boolean mayTouch(SceneGrid site, Window area) {
        return shared.index().mayTouch(site, area);
    }

    @Override
    public boolean anyEnvelope(EnvelopeTest test) {
        return test.passesAny(shared.pack);
    }

    @Override
    public <T, R> JavaRDD<R> feed(JavaRDD<T> work, Supplier<List<Holding>> holdings, Passes passes, Fold<T, R> fold) {
        Broadcast<Shared> zones = broadcast;
        return work.mapPartitions(partition ->
                fold.apply(partition, List.<ZonePlans>of(zones.value().index()).iterator()));
    }
}
