package io.sparkraster.tile;

import io.sparkraster.Api;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a tile lies: a window of its scene's grid. Keeping the whole grid lets every tile of a scene place a zone or an
 * edge by the very same arithmetic.
 *
 * @param crs a definition that {@code Crs.of} reads, or null where the raster has none
 */
@Api
public record Placement(Grid scene, Window window, @Nullable String crs) implements Serializable {
    /** A tile that is a raster of its own. */
    public static Placement of(Grid grid, @Nullable String crs) {
        return new Placement(grid, grid.extent(), crs);
    }

    /** The tile's own grid. */
    public Grid grid() {
        return scene.subgrid(window);
    }

    public Bounds bounds() {
        return scene.bounds(window);
    }
}
