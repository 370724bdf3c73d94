package io.sparkraster.zonal;

import io.sparkraster.coverage.BoxIndex;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.statistics.ByteWriter;
import io.sparkraster.vector.geometry.WkbEnvelope;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** Zones in one array, which is far cheaper to broadcast or shuffle than an object for each. Packs can be joined end to end. */
public final class PackedZones {
    private static final int ENVELOPE = Long.BYTES;
    private static final int GEOMETRY = ENVELOPE + 4 * Double.BYTES;

    private final byte[] packed;
    private final ByteBuffer data;
    private final int[] starts;

    public PackedZones(byte[] packed) {
        this.packed = packed;
        data = ByteWriter.reader(packed);
        IntStream.Builder found = IntStream.builder();
        for (int at = 0; at < packed.length; at = afterArray(afterArray(at + GEOMETRY))) {
            found.add(at);
        }
        starts = found.build().toArray();
    }

    /** How much {@link #pack} appends. */
    public static long bytes(byte @Nullable [] wkb, byte[] attributes) {
        return GEOMETRY + 2L * Integer.BYTES + (wkb == null ? 0 : wkb.length) + attributes.length;
    }

    /** Appends a zone to a pack. */
    public static void pack(long id, byte @Nullable [] wkb, byte[] attributes, ByteWriter out) {
        Envelope box = wkb == null ? new Envelope() : WkbEnvelope.of(wkb);
        out.putLong(id);
        out.putDouble(box.isNull() ? Double.NaN : box.getMinX());
        out.putDouble(box.getMaxX());
        out.putDouble(box.getMinY());
        out.putDouble(box.getMaxY());
        out.putArray(wkb);
        out.putArray(attributes);
    }

    /** Appends a zone to another pack. */
    public void copy(int index, boolean withAttributes, ByteWriter out) {
        out.putBytes(packed, starts[index], afterArray(starts[index] + GEOMETRY) - starts[index]);
        out.putArray(withAttributes ? attributes(index) : null);
    }

    public int size() {
        return starts.length;
    }

    public long id(int index) {
        return data.getLong(starts[index]);
    }

    /** A null envelope for a zone without a place. */
    public Envelope envelope(int index) {
        int at = starts[index] + ENVELOPE;
        return Double.isNaN(data.getDouble(at))
                ? new Envelope()
                : new Envelope(
                        data.getDouble(at), data.getDouble(at + 8), data.getDouble(at + 16), data.getDouble(at + 24));
    }

    /** Finds the zones' indices by the boxes of {@link GridProjection#reach}. */
    public BoxIndex byPlace(Crs crs) {
        BoxIndex places = new BoxIndex();
        for (int index = 0; index < size(); index++) {
            places.add(List.of(GridProjection.searchBox(envelope(index), crs)), index);
        }
        return places;
    }

    public byte @Nullable [] wkb(int index) {
        return arrayAt(starts[index] + GEOMETRY);
    }

    int wkbLength(int index) {
        return data.getInt(starts[index] + GEOMETRY);
    }

    public byte @Nullable [] attributes(int index) {
        return arrayAt(afterArray(starts[index] + GEOMETRY));
    }

    private byte @Nullable [] arrayAt(int at) {
        return data.getInt(at) < 0 ? null : Arrays.copyOfRange(packed, at + Integer.BYTES, afterArray(at));
    }

    private int afterArray(int at) {
        return at + Integer.BYTES + Math.max(0, data.getInt(at));
    }
}
