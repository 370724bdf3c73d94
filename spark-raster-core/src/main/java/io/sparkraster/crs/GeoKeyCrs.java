package io.sparkraster.crs;

import io.sparkraster.RasterException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A CRS as GeoTIFF keys, whose values are {@code Integer}, {@code double[]} or {@code String}. */
public final class GeoKeyCrs {
    private GeoKeyCrs() {}

    /** The CRS that the keys describe, or null. Never fails. */
    public static @Nullable Crs read(Map<Integer, Object> keys) {
        Object code = keys.get(Integer.valueOf(2).equals(keys.get(1024)) ? 2048 : 3072);
        return code instanceof Integer epsg && epsg > 0 && epsg < 32767 ? Crs.epsg(epsg) : null;
    }

    /** The keys of a CRS, all but the raster type (1025). */
    public static SortedMap<Integer, Object> write(Crs crs) {
        int code = crs.epsgCode().orElseThrow(() -> new RasterException("Cannot write " + crs + " as GeoTIFF keys"));
        return new TreeMap<>(crs.isGeographic() ? Map.of(1024, 2, 2048, code) : Map.of(1024, 1, 3072, code));
    }
}
