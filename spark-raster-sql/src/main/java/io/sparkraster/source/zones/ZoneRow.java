package io.sparkraster.source.zones;

import io.sparkraster.statistics.ByteWriter;
import io.sparkraster.zonal.PackedZones;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One zone. It is a class, not a record, so that Kryo can carry it. */
public final class ZoneRow implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long zone;
    private final byte @Nullable [] wkb;
    private final byte[] attributes;

    public ZoneRow(long zone, byte @Nullable [] wkb, byte[] attributes) {
        this.zone = zone;
        this.wkb = wkb;
        this.attributes = attributes;
    }

    public long zone() {
        return zone;
    }

    /** Two-dimensional and little-endian. */
    public byte @Nullable [] wkb() {
        return wkb;
    }

    /** For {@code PackedRows.view}. */
    public byte[] attributes() {
        return attributes;
    }

    ZoneRow withZone(long number) {
        return new ZoneRow(number, wkb, attributes);
    }

    /** For {@link PackedZones}. */
    public static byte[] pack(List<ZoneRow> zones) {
        ByteWriter pack = new ByteWriter(Math.toIntExact(zones.stream()
                .mapToLong(zone -> PackedZones.bytes(zone.wkb, zone.attributes))
                .sum()));
        zones.forEach(zone -> PackedZones.pack(zone.zone, zone.wkb, zone.attributes, pack));
        return pack.toArray();
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.putLong(zone);
        out.putArray(wkb);
        out.putArray(attributes);
        return out.toArray();
    }

    static ZoneRow fromBytes(byte[] bytes) {
        ByteBuffer in = ByteWriter.reader(bytes);
        return new ZoneRow(in.getLong(), ByteWriter.array(in), Objects.requireNonNull(ByteWriter.array(in)));
    }

    long bytes() {
        return Long.BYTES + attributes.length + (wkb == null ? 0L : wkb.length);
    }
}
