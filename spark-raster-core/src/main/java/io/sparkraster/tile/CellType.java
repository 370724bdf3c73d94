package io.sparkraster.tile;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.util.List;
import java.util.Locale;

/** How a cell is stored. In byte arrays, cells are little-endian. */
@Api
public enum CellType {
    UINT8(1),
    INT8(1),
    UINT16(2),
    INT16(2),
    UINT32(4),
    INT32(4),
    UINT64(8),
    INT64(8),
    FLOAT32(4),
    FLOAT64(8);

    private final int bytes;

    CellType(int bytes) {
        this.bytes = bytes;
    }

    /** The type with this NumPy name, in any letter case. */
    public static CellType named(String name) {
        for (CellType type : values()) {
            if (type.name().equalsIgnoreCase(name)) {
                return type;
            }
        }
        throw new RasterException("Unknown cell type '%s'; use one of %s".formatted(name, List.of(values())));
    }

    public int bytes() {
        return bytes;
    }

    public boolean isFloating() {
        return this == FLOAT32 || this == FLOAT64;
    }

    public boolean isUnsigned() {
        return this == UINT8 || this == UINT16 || this == UINT32 || this == UINT64;
    }

    /** NumPy's name, such as {@code uint16}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
