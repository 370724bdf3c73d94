package io.sparkraster.io;

import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.tile.CellType;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a raster's header says. Small: it holds no table of blocks.
 *
 * @param format GDAL's short name for it, such as {@code GTiff}
 * @param transform null where the file is not georeferenced, or only by control points
 * @param alphaBand the band, from 1, that GDAL takes as the mask of the others where they have neither a mask band nor
 *     nodata; 0 if there is none
 * @param overviews how many reduced copies there are
 */
public record RasterInfo(
        String format,
        int width,
        int height,
        @Nullable Affine transform,
        @Nullable Crs crs,
        boolean hasControlPoints,
        int blockWidth,
        int blockHeight,
        List<BandInfo> bands,
        int alphaBand,
        int overviews,
        Map<String, String> metadata)
        implements Serializable {

    /** Without georeferencing, map coordinates are columns and rows. */
    public Grid grid() {
        return new Grid(transform == null ? Affine.IDENTITY : transform, width, height);
    }

    /** GDAL takes only the last of two or four bands for alpha, and only of these types. */
    public static boolean mayHaveAlpha(int bandCount, CellType lastType) {
        return (bandCount == 2 || bandCount == 4) && (lastType == CellType.UINT8 || lastType == CellType.UINT16);
    }

    /** The band with this number, from 1. */
    public BandInfo band(int number) {
        return bands.get(number - 1);
    }
}
