package io.sparkraster.vector;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to read a zone file.
 *
 * @param crs replaces the file's own
 * @param layer the table of a GeoPackage, or the file in a zip archive
 * @param encoding replaces the code page that the file declares, or that would be guessed
 * @param holdBytes the most heap that the zones may take; a larger file is read again, in parts, when they are needed
 * @param partBytes roughly the size of a part
 */
public record ZoneOptions(
        @Nullable Crs crs, @Nullable String layer, @Nullable Charset encoding, long holdBytes, long partBytes) {
    public static final ZoneOptions DEFAULT = new ZoneOptions(
            null, null, null, Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8), 8L << 20);

    /** From the options {@code crs}, {@code layer} and {@code encoding}, in any letter case. */
    public static ZoneOptions of(Map<String, String> options) {
        Map<String, String> rest = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        rest.putAll(options);
        String crs = rest.remove("crs");
        String layer = rest.remove("layer");
        String encoding = rest.remove("encoding");
        if (!rest.isEmpty()) {
            throw new RasterException("zones have no option " + String.join(" or ", rest.keySet())
                    + "; the options are crs, layer and encoding");
        }
        Charset charset = encoding == null ? null : CodePages.named(encoding);
        if (encoding != null && charset == null) {
            throw new RasterException("--zones-encoding: '" + encoding
                    + "' is not a known encoding; examples are UTF-8, windows-1250 and Shift_JIS");
        }
        return new ZoneOptions(crs == null ? null : Crs.of(crs), layer, charset, DEFAULT.holdBytes, DEFAULT.partBytes);
    }

    public ZoneOptions withSizes(long holdBytes, long partBytes) {
        return new ZoneOptions(crs, layer, encoding, holdBytes, partBytes);
    }

    ZoneOptions withoutLayer() {
        return new ZoneOptions(crs, null, encoding, holdBytes, partBytes);
    }
}
