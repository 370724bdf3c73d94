package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.framework.ArgumentType.BOOLEAN;
import static io.sparkraster.functions.framework.ArgumentType.CRS;
import static io.sparkraster.functions.framework.ArgumentType.NUMBER;
import static io.sparkraster.functions.framework.ArgumentType.TABLE;
import static io.sparkraster.functions.framework.ArgumentType.TEXT;
import static io.sparkraster.functions.framework.ArgumentType.TEXTS;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.RasterException;
import io.sparkraster.functions.framework.Arguments;
import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.ops.Samples;
import io.sparkraster.ops.ZonalStats;
import io.sparkraster.ops.Zones;
import io.sparkraster.types.GeometryColumn;
import io.sparkraster.zonal.Statistic;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The table functions that bring tiles and zones together. */
final class ZonalFunctions {
    private static final Parameter TILE_TABLE = TABLE.named("tiles").means("It has a tile column for each band.");
    private static final Parameter EXPR = TEXTS.named("expr")
            .optional()
            .means("What to compute, in the [pixel language](pixel-language.md). By default, every band.");
    private static final Parameter WHERE =
            TEXT.named("where").optional().means("Pixels for which this is not true are missing.");
    private static final Parameter GEOMETRIES =
            BOOLEAN.named("geometry").orElse(false).means("Adds each zone's geometry, as WKB.");
    private static final Parameter ZONES_CRS = CRS.named("zones_crs")
            .optional()
            .means("The geometries' CRS. By default that of their column or SRID, else longitude and latitude.");

    static final List<SqlFunction> ALL = List.of(
            function(
                            "raster_zonal_stats",
                            "Statistics of the pixels in each zone, for each scene. See [zonal statistics](zonal-statistics.md).")
                    .takes(
                            TILE_TABLE,
                            TABLE.named("zones")
                                    .optional()
                                    .means("It has a geometry column. Without zones, each scene is taken whole."),
                            EXPR,
                            WHERE,
                            TEXTS.named("stats").orElse(Statistic.DEFAULTS),
                            TEXT.named("pixels")
                                    .oneOf("center", "all-touched", "exact")
                                    .means("Which pixels a polygon takes."),
                            NUMBER.named("min_coverage")
                                    .orElse(0)
                                    .means("Under 'exact', drops the pixels with a smaller share."),
                            TEXT.named("weights")
                                    .optional()
                                    .means("An expression that multiplies each pixel's weight."),
                            TEXT.named("classes").optional().means("An expression whose whole numbers split each row."),
                            TEXT.named("merge")
                                    .optional()
                                    .means("'date' takes each day's scenes as one layer, and 'all' takes all so."),
                            TEXT.named("dissolve").optional().means("Unites the zones that share this column's value."),
                            GEOMETRIES,
                            ZONES_CRS)
                    .example(
                            "SELECT name, count, mean FROM raster_zonal_stats('tiles', 'fields', expr => '2 * band_1')",
                            "west | 8 | 15",
                            "east | 7 | 17.1428571")
                    .example(
                            "SELECT class, sum FROM raster_zonal_stats(TABLE(SELECT band_1 FROM tiles), classes => 'band_1 > 4', stats => 'sum')",
                            "0 | 10",
                            "1 | 110")
                    .table(
                            "the zone's attributes, zone, scene, datetime, and the statistics",
                            ZonalFunctions::statistics),
            function("raster_sample", "Values at points, for each scene. A point off every scene gets nulls.")
                    .takes(
                            TILE_TABLE,
                            TABLE.named("points"),
                            EXPR,
                            WHERE,
                            TEXT.named("resampling").oneOf("nearest", "bilinear"),
                            GEOMETRIES,
                            ZONES_CRS)
                    .example("SELECT name, band_1 FROM raster_sample('tiles', 'wells')", "a | 1", "b | 7")
                    .table("the point's attributes, zone, scene, datetime, and the values", in -> Samples.of(
                                    in.table("tiles"), zones(in, "points"))
                            .options(options(in))
                            .compute()));

    private ZonalFunctions() {}

    private static Dataset<Row> statistics(Arguments in) {
        Dataset<Row> tiles = in.table("tiles");
        if (in.isGiven("zones") && !in.has("zones")) {
            throw new RasterException("argument 'zones' cannot be null; leave it out to take each scene whole");
        }
        return (in.has("zones") ? ZonalStats.of(tiles, zones(in, "zones")) : ZonalStats.of(tiles))
                .options(options(in))
                .compute();
    }

    private static Dataset<Row> zones(Arguments in, String name) {
        Dataset<Row> zones = in.table(name);
        OptionalInt column = GeometryColumn.find(zones.schema());
        return in.has("zones_crs") && column.isPresent()
                ? Zones.of(zones, zones.columns()[column.getAsInt()], in.text("zones_crs"))
                : zones;
    }

    private static Map<String, String> options(Arguments in) {
        Map<String, String> options = in.options();
        options.remove("zones_crs");
        if (in.has("expr")) {
            // A comma alone between two digits would pass for a decimal one.
            options.put("expr", String.join(", ", in.texts("expr")));
        }
        return options;
    }
}
