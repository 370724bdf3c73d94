package io.sparkraster.scene;

import io.sparkraster.grid.Grid;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What a catalogue says of a band; null where it is silent. Its CRS and grid count only where the file has none. A scale by itself implies an offset of 0. */
public record CatalogueFacts(
        @Nullable Double scale,
        @Nullable Double offset,
        @Nullable String nodata,
        @Nullable String crs,
        @Nullable Grid grid,
        boolean offsetIsImplied)
        implements Serializable {
    public static final CatalogueFacts NONE = new CatalogueFacts(null, null, null, null, null, false);

    public CatalogueFacts withOffset(double newOffset) {
        return new CatalogueFacts(scale, newOffset, nodata, crs, grid, false);
    }
}
