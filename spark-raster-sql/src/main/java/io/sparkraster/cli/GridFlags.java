package io.sparkraster.cli;

import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags of every command that makes a new grid. */
final class GridFlags {
    private final Map<String, String> options = new HashMap<>();

    @Option(names = "--like", paramLabel = "FILE", description = "A raster whose grid and CRS the result takes.")
    void like(String value) {
        options.put("like", value);
    }

    @Option(names = "--crs", paramLabel = "CRS", description = "The result's CRS, such as EPSG:3857.")
    void crs(String value) {
        options.put("crs", value);
    }

    @Option(
            names = "--resolution",
            paramLabel = "R",
            description = "A pixel's size in the unit of the CRS, or width,height.")
    void resolution(String value) {
        options.put("resolution", value);
    }

    @Option(
            names = "--bounds",
            paramLabel = "BOX",
            description = "The result's extent in its CRS: xmin,ymin,xmax,ymax.")
    void bounds(String value) {
        options.put("bounds", value);
    }

    @Option(names = "--align", description = "Puts the edges of pixels on multiples of --resolution.")
    void align(boolean value) {
        options.put("align", String.valueOf(value));
    }

    Map<String, String> options() {
        return options;
    }
}
