package io.sparkraster.cli;

import io.sparkraster.sink.demo.DemoScenes;
import java.nio.file.Path;
import java.util.List;

/** Runs the commonest commands in the working folder, so that the launcher can archive the classes that they load. */
final class ClassArchiveRun {
    private static final String QUERY =
            """
            CREATE TEMP VIEW tiles AS SELECT * FROM raster_read('%s', bands => '%s');
            CREATE TEMP VIEW fields AS SELECT * FROM raster_read_zones('%s');
            SELECT * FROM raster_zonal_stats('tiles', 'fields', expr => 'ndvi(nir, red)') WHERE count > 0 ORDER BY mean
            """
                    .formatted(DemoScenes.SCENES, DemoScenes.BANDS, DemoScenes.FIELDS);

    /** Unlike the other, this one has Spark generate code, and shuffle rows. */
    private static final String AGGREGATE =
            "SELECT scene, raster_agg_stats(raster_ndvi(nir, red)).mean FROM tiles GROUP BY scene";

    private ClassArchiveRun() {}

    /** In the order that {@link ClassPreloader} counts on. */
    public static void main(String[] args) {
        DemoScenes.writeTo(Path.of("."));
        Main.runAndExit(List.of(
                List.of(
                        "zonal",
                        DemoScenes.SCENES,
                        "--bands",
                        DemoScenes.BANDS,
                        "--zones",
                        DemoScenes.FIELDS,
                        "--expr",
                        "ndvi(nir, red)",
                        "--out",
                        "zonal.csv"),
                List.of(
                        "rasterize",
                        "--zones",
                        DemoScenes.FIELDS,
                        "--value",
                        "zone",
                        "--resolution",
                        "0.001",
                        "--out",
                        "zones.tif"),
                List.of("sql", QUERY, "--out", "result.csv"),
                List.of("sql", AGGREGATE),
                List.of("focal", DemoScenes.PEOPLE, "--op", "slope", "--out", "slope.tif"),
                List.of("sieve", DemoScenes.FLOOD, "--size", "4", "--out", "sieved.tif"),
                List.of("demo", "--out", "demo")));
    }
}
