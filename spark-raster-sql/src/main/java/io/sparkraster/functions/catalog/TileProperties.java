package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.framework.ArgumentType.CRS;
import static io.sparkraster.functions.framework.ArgumentType.TILE_HEADER;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.crs.Crs;
import io.sparkraster.functions.framework.Arguments;
import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.PlacedGeometry;
import io.sparkraster.functions.framework.Result;
import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.layer.tiles.TilePlaces;
import io.sparkraster.tile.Nodata;
import io.sparkraster.tile.Placement;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;

/** The functions that tell of a tile without its cells. */
final class TileProperties {
    private static final Parameter T = TILE_HEADER.named("tile");

    static final List<SqlFunction> ALL = List.of(
            function("raster_width", "The number of columns.")
                    .takes(T)
                    .example("SELECT raster_width(raster_from_array(array(array(1, 2, 3))))", "3")
                    .scalar(Result.WHOLE, in -> placement(in).window().width()),
            function("raster_height", "The number of rows.")
                    .takes(T)
                    .example("SELECT raster_height(raster_from_array(array(array(1, 2, 3))))", "1")
                    .scalar(Result.WHOLE, in -> placement(in).window().height()),
            function("raster_cell_type", "The type in which cells are stored, by NumPy's name.")
                    .takes(T)
                    .example("SELECT raster_cell_type(band_1) FROM tiles", "uint8")
                    .scalar(
                            Result.TEXT,
                            in -> in.header("tile").encoding().type().toString()),
            function("raster_nodata", "The stored value that marks a missing cell, or null if there is none.")
                    .takes(T)
                    .example("SELECT raster_nodata(band_1) FROM tiles", "16")
                    .scalar(new Result<Double>("double", DataTypes.DoubleType, value -> value), in -> {
                        String nodata = in.header("tile").encoding().nodata();
                        return nodata == null ? null : Nodata.parse(nodata);
                    }),
            function("raster_transform", "The tile's own transform, in which its first pixel has row 0 and column 0.")
                    .takes(T)
                    .example(
                            "SELECT raster_transform(band_1) FROM tiles",
                            "{a: 10, b: 0, c: 500000, d: 0, e: -10, f: 4000040}")
                    .scalar(Result.TRANSFORM, in -> in.transform("tile")),
            function("raster_crs", "The tile's CRS, or null if it has none.")
                    .takes(T)
                    .example("SELECT raster_crs(band_1) FROM tiles", "EPSG:32631")
                    .scalar(Result.TEXT, in -> placement(in).crs()),
            function("raster_footprint", "The polygon of the tile's edges.")
                    .takes(
                            T,
                            CRS.named("crs")
                                    .optional()
                                    .means(
                                            "By default the tile's. In another, each edge has 16 parts, and longitudes may pass 180."))
                    .example(
                            "SELECT raster_wkt(raster_footprint(band_1)) FROM tiles",
                            "POLYGON ((500000 4000040, 500000 4000000, 500040 4000000, 500040 4000040, 500000 4000040))")
                    .scalar(Result.GEOMETRY, TileProperties::footprint));

    private TileProperties() {}

    private static Placement placement(Arguments in) {
        return in.header("tile").placement();
    }

    private static PlacedGeometry footprint(Arguments in) {
        Placement placement = placement(in);
        if (in.has("crs")) {
            return new PlacedGeometry(TilePlaces.footprint(placement, in.crs("crs")), in.crs("crs"));
        }
        String crs = placement.crs();
        return new PlacedGeometry(TilePlaces.footprint(placement), crs == null ? null : Crs.of(crs));
    }
}
