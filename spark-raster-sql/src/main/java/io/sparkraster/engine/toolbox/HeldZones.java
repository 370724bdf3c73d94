package io.sparkraster.engine.toolbox;

import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.coverage.BoxIndex;
import io.sparkraster.crs.Crs;
import io.sparkraster.engine.zonal.ZonalJob;
import io.sparkraster.source.zones.ZoneRow;
import io.sparkraster.zonal.PackedZones;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** The zones of a file that is small enough for every executor to hold, which spares them a job and a shuffle. */
final class HeldZones implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A zone is placed on the grid again for each block that it reaches, which must take less than writing the block. */
    private static final int MOST_ZONE_BYTES = 256 << 10;

    private final byte[] pack;
    private final JavaSerialized<ValuedZones.Values> values;
    private final JavaSerialized<Crs> crs;
    private transient @Nullable Index index;

    private record Index(PackedZones zones, BoxIndex places) {}

    private HeldZones(List<ZoneRow> rows, ValuedZones.Values values, Crs crs) {
        this.pack = ZoneRow.pack(rows);
        this.values = JavaSerialized.of(values);
        this.crs = JavaSerialized.of(crs);
    }

    /** Null for zones that are not such. */
    static @Nullable HeldZones of(ValuedZones zones) {
        return zones.frame()
                .ofFileIfSmall(ZonalJob.broadcastLimit(zones.spark()))
                .filter(rows -> rows.size() <= ZonalJob.MOST_BROADCAST_ZONES)
                .filter(rows ->
                        rows.stream().map(ZoneRow::wkb).allMatch(wkb -> wkb == null || wkb.length <= MOST_ZONE_BYTES))
                .map(rows -> new HeldZones(rows, zones.values(), zones.crs()))
                .orElse(null);
    }

    Iterator<ValuedZones.Zone> all() {
        PackedZones zones = new PackedZones(pack);
        return read(zones, IntStream.range(0, zones.size()));
    }

    /** Those that may meet one of the boxes, in the order of their numbers. */
    Iterator<ValuedZones.Zone> near(List<Envelope> boxes) {
        Index made = index();
        return read(made.zones, IntStream.of(made.places.query(boxes)));
    }

    private Iterator<ValuedZones.Zone> read(PackedZones zones, IntStream members) {
        return LazyIterators.flatMap(members.iterator(), i -> values.value()
                .zone(zones.id(i), zones.wkb(i), Objects.requireNonNull(zones.attributes(i))));
    }

    private synchronized Index index() {
        if (index == null) {
            PackedZones zones = new PackedZones(pack);
            index = new Index(zones, zones.byPlace(crs.value()));
        }
        return index;
    }
}
