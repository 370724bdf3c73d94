package io.sparkraster.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of every command that reads rasters: the paths, and the data source's options. */
final class RasterFlags {
    @Parameters(
            paramLabel = "PATH",
            arity = "1..*",
            description = "Files, globs, folders to search, or STAC documents and searches.")
    private List<String> paths = new ArrayList<>();

    private final Map<String, String> options = new LinkedHashMap<>();

    @Option(
            names = "--bands",
            paramLabel = "B",
            description = "Names for files (red=B04.tif,nir=B08.tif), patterns (red=*_B4.TIF) or bands (red=3).")
    void bands(String value) {
        options.put("bands", value);
    }

    @Option(names = "--scale", paramLabel = "S", description = "Replaces the scale: one number, or red=S,nir=S.")
    void scale(String value) {
        options.put("scale", value);
    }

    @Option(names = "--offset", paramLabel = "O", description = "Replaces the offset, likewise.")
    void offset(String value) {
        options.put("offset", value);
    }

    @Option(names = "--nodata", paramLabel = "V", description = "Replaces the nodata value, likewise.")
    void nodata(String value) {
        options.put("nodata", value);
    }

    @Option(names = "--raw", description = "Stored values, without scale and offset.")
    void raw(boolean value) {
        options.put("raw", String.valueOf(value));
    }

    @Option(names = "--tile-size", paramLabel = "N", description = "A window's edge. Default: whole blocks.")
    void tileSize(String value) {
        options.put("tile_size", value);
    }

    @Option(names = "--overview", paramLabel = "N", description = "Reads the Nth overview; 0 is full resolution.")
    void overview(String value) {
        options.put("overview", value);
    }

    @Option(names = "--variable", paramLabel = "NAME", description = "The variable of a NetCDF file.")
    void variable(String value) {
        options.put("variable", value);
    }

    @Option(names = "--source-crs", paramLabel = "CRS", description = "The CRS of rasters that have none.")
    void sourceCrs(String value) {
        options.put("source_crs", value);
    }

    @Option(names = "--skip-corrupt", description = "Leaves out scenes with a corrupt or missing file, and lists them.")
    void skipCorrupt(boolean value) {
        options.put("skip_corrupt", String.valueOf(value));
    }

    @Option(names = "--collections", paramLabel = "IDS", description = "STAC: only items of these collections.")
    void collections(String value) {
        options.put("collections", value);
    }

    @Option(names = "--bbox", paramLabel = "W,S,E,N", description = "STAC: only items that meet this box, in degrees.")
    void bbox(String value) {
        options.put("bbox", value);
    }

    @Option(
            names = "--datetime",
            paramLabel = "FROM/TO",
            description = "STAC: only items of these dates, as in 2023-06/2023-08.")
    void datetime(String value) {
        options.put("datetime", value);
    }

    @Option(
            names = "--max-cloud-cover",
            paramLabel = "PERCENT",
            description = "STAC: only items with at most this much cloud.")
    void maxCloudCover(String value) {
        options.put("max_cloud_cover", value);
    }

    @Option(
            names = "--alternate",
            paramLabel = "NAME",
            description = "STAC: reads the assets' other copies, such as s3.")
    void alternate(String value) {
        options.put("alternate", value);
    }

    Dataset<Row> read(SparkSession spark) {
        return spark.read().format("geotiff").options(options).load(paths.toArray(String[]::new));
    }
}
