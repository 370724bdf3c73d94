package io.sparkraster.cli;

import io.sparkraster.RasterException;
import io.sparkraster.ops.zones.ZoneSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that reads zones. */
final class ZoneFlags {
    @Option(
            names = "--zones",
            paramLabel = "FILE",
            description = "GeoJSON, a Shapefile (or a zip of one), a GeoPackage, GeoParquet or CSV.")
    private @Nullable String path;

    @Option(
            names = "--zones-crs",
            paramLabel = "CRS",
            description = "The CRS of the zones, such as EPSG:32631. Default: the file's, else longitude and latitude.")
    private @Nullable String crs;

    @Option(names = "--layer", paramLabel = "NAME", description = "The layer of a GeoPackage or zip that has several.")
    private @Nullable String layer;

    @Option(
            names = "--zones-encoding",
            paramLabel = "NAME",
            description = "The code page of the zones' text, such as windows-1250. Default: the file's, else UTF-8.")
    private @Nullable String encoding;

    private @Nullable ZoneSource source;

    boolean isGiven() {
        if (path == null && !options().isEmpty()) {
            throw new RasterException("--zones-crs, --layer and --zones-encoding need --zones");
        }
        return path != null;
    }

    /** Starts to parse the file, if one is given, while Spark starts. */
    void prefetch() {
        if (isGiven()) {
            source().prefetch();
        }
    }

    Dataset<Row> read(SparkSession spark) {
        return source().read(spark);
    }

    private ZoneSource source() {
        if (path == null) {
            throw new RasterException("this command needs --zones FILE");
        }
        if (source == null) {
            source = ZoneSource.of(path, options());
        }
        return source;
    }

    private Map<String, String> options() {
        Map<String, String> options = new HashMap<>();
        options.put("crs", crs);
        options.put("layer", layer);
        options.put("encoding", encoding);
        options.values().removeIf(Objects::isNull);
        return options;
    }
}
