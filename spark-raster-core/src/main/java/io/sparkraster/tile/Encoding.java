package io.sparkraster.tile;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How stored cells stand for values: {@code value = stored * scale + offset}, unless the cell is nodata.
 *
 * @param nodata as text, as GDAL keeps it, since a double cannot hold every 64-bit integer
 */
@Api
public record Encoding(CellType type, @Nullable String nodata, double scale, double offset) implements Serializable {
    public Encoding {
        if (nodata != null) {
            nodata = Nodata.normalise(nodata);
        }
        if (!Double.isFinite(scale) || !Double.isFinite(offset)) {
            throw new RasterException("Scale and offset must be finite, but are %s and %s".formatted(scale, offset));
        }
    }

    /** No nodata, scale or offset. */
    public static Encoding of(CellType type) {
        return new Encoding(type, null, 1, 0);
    }

    public Encoding withNodata(@Nullable String newNodata) {
        return new Encoding(type, newNodata, scale, offset);
    }

    public Encoding withScaling(double newScale, double newOffset) {
        return new Encoding(type, nodata, newScale, newOffset);
    }

    public boolean isScaled() {
        return scale != 1 || offset != 0;
    }
}
