package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.framework.ArgumentType.BOOLEAN;
import static io.sparkraster.functions.framework.ArgumentType.BOUNDS;
import static io.sparkraster.functions.framework.ArgumentType.CRS;
import static io.sparkraster.functions.framework.ArgumentType.NUMBER;
import static io.sparkraster.functions.framework.ArgumentType.SETTING;
import static io.sparkraster.functions.framework.ArgumentType.TEXT;
import static io.sparkraster.functions.framework.ArgumentType.TEXTS;
import static io.sparkraster.functions.framework.ArgumentType.WHOLE;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.ops.Zones;
import java.util.List;

/** The table functions that read rasters and zones. */
final class TableFunctions {
    private static final String PER_BAND = " One for all bands, or as in 'red=0.1,nir=0.2'.";

    static final List<SqlFunction> ALL = List.of(
            function(
                            "raster_read",
                            "Reads scenes as rows of tiles. See [reading](reading.md) and [archives](archives.md).")
                    .takes(
                            TEXTS.named("path").means("Files, globs, folders, or STAC documents and endpoints."),
                            TEXTS.named("bands")
                                    .optional()
                                    .means("Names for files, patterns or bands, as in 'red=B04.tif,nir=B08.tif'."),
                            SETTING.named("scale").optional().means("Replaces the scale." + PER_BAND),
                            SETTING.named("offset").optional().means("Replaces the offset, likewise."),
                            SETTING.named("nodata").optional().means("Replaces the nodata value, likewise."),
                            BOOLEAN.named("raw").orElse(false).means("Stored values, without scale and offset."),
                            WHOLE.named("tile_size").optional().means("A window's edge. By default, whole blocks."),
                            WHOLE.named("overview").orElse(0).means("Which overview to read; 0 is full resolution."),
                            TEXT.named("variable").optional().means("The variable of a NetCDF file."),
                            CRS.named("source_crs").optional().means("The CRS of rasters that have none."),
                            BOOLEAN.named("skip_corrupt")
                                    .orElse(false)
                                    .means("Warns of scenes that cannot be read, and goes on."),
                            TEXT.named("alternate")
                                    .optional()
                                    .means("Reads the STAC assets' alternate links of this name, such as 's3'."),
                            TEXTS.named("collections").optional().means("The collections of a STAC search."),
                            BOUNDS.named("bbox")
                                    .optional()
                                    .means("Keeps the STAC items in these longitudes and latitudes."),
                            TEXT.named("datetime")
                                    .optional()
                                    .means("Keeps the STAC items of a time, or of 'start/end'."),
                            NUMBER.named("max_cloud_cover")
                                    .optional()
                                    .means("Keeps the STAC items with at most this percentage."))
                    .example(
                            """
                            SELECT window.col_off, window.row_off, bounds.xmin
                            FROM raster_read('docs/sample/elevation.tif', tile_size => 3) ORDER BY 2, 1""",
                            "0 | 0 | 500000",
                            "3 | 0 | 500030",
                            "0 | 3 | 500000",
                            "3 | 3 | 500030")
                    .table("scene, datetime, crs, window, bounds, and a tile for each band", in -> in.spark()
                            .read()
                            .format("geotiff")
                            .options(in.options())
                            .load(in.texts("path").toArray(String[]::new))),
            function(
                            "raster_read_zones",
                            "Reads GeoJSON, a Shapefile, a GeoPackage, GeoParquet or CSV. See [zones](zones.md).")
                    .takes(
                            TEXT.named("path"),
                            CRS.named("crs").optional().means("Replaces the file's CRS."),
                            TEXT.named("layer").optional().means("Chooses among several."),
                            TEXT.named("encoding").optional().means("The code page of text."))
                    .example(
                            "SELECT zone, name FROM raster_read_zones('docs/sample/fields.geojson')",
                            "0 | west",
                            "1 | east")
                    .table(
                            "the attributes, zone, and geometry as WKB",
                            in -> Zones.read(in.spark(), in.text("path"), in.options())),
            function(
                            "raster_info",
                            "Describes files, a row each, as the command info does. One that cannot be read has only its path and error.")
                    .takes(
                            TEXTS.named("path").means("Files, globs or folders."),
                            BOOLEAN.named("stats")
                                    .orElse(false)
                                    .means("Reads all pixels, for statistics of each band's stored values."),
                            WHOLE.named("overview")
                                    .orElse(0)
                                    .means("Which overview to describe; 0 is full resolution."),
                            TEXT.named("variable").optional().means("The variable of a NetCDF file."))
                    .example(
                            "SELECT width, dtype, crs, stats[0].mean FROM raster_info('docs/sample/elevation.tif', stats => true)",
                            "4 | uint8 | EPSG:32631 | 8")
                    .table(
                            "path, width, height, count, dtype, crs, transform, bounds, nodata, lnglat, stats, error",
                            InfoRows::of));

    private TableFunctions() {}
}
