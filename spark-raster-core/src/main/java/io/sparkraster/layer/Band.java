package io.sparkraster.layer;

import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import java.io.Serializable;
import java.util.List;

/**
 * One band of a {@link Layer}.
 *
 * @param repeated whether the cells come from a coarser band, each standing several times
 * @param palette colours by stored value, as 0xAARRGGBB; empty if there are none
 * @param fileType what a file stores unless told otherwise: computed values travel as float64, but seldom need it
 */
public record Band(String name, Encoding encoding, boolean repeated, List<Integer> palette, CellType fileType)
        implements Serializable {
    public static Band of(String name, Encoding encoding) {
        return new Band(name, encoding, false, List.of(), encoding.type());
    }

    /** Float64 values made from other bands. A file stores them as float32, unless that cannot hold an input. */
    public static Band computed(String name, List<Band> inputs) {
        boolean wide = inputs.stream().anyMatch(band -> band.fileType != CellType.FLOAT32 && band.fileType.bytes() > 2);
        return new Band(
                name, Encoding.of(CellType.FLOAT64), false, List.of(), wide ? CellType.FLOAT64 : CellType.FLOAT32);
    }

    public Band withName(String newName) {
        return new Band(newName, encoding, repeated, palette, fileType);
    }

    public Band withRepeated(boolean isRepeated) {
        return new Band(name, encoding, isRepeated, palette, fileType);
    }

    /** A band that can hold the cells of both: this one if they are stored alike, and otherwise float64. */
    public Band unite(Band other) {
        Band united = encoding.equals(other.encoding) ? this : computed(name, List.of(this, other));
        return united.withRepeated(repeated || other.repeated);
    }
}
