package io.sparkraster.cli;

import io.sparkraster.ops.Polygonize;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "polygonize", description = "A polygon for each connected region of equal value.", sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the mixins
final class PolygonizeCommand implements Runnable {
    private final Map<String, String> options = new HashMap<>();

    @Mixin
    private RasterFlags rasters;

    @Mixin
    private ExpressionFlags expressions;

    @Mixin
    private TableFlags table;

    @Mixin
    private SparkFlags sparkFlags;

    @Option(
            names = "--connectivity",
            paramLabel = "4|8",
            description = "4 (the default) joins pixels that share an edge, 8 also a corner.")
    void connectivity(String value) {
        options.put("connectivity", value);
    }

    @Option(
            names = "--crs",
            paramLabel = "CRS",
            description = "The polygons' CRS. Default: the rasters'. GeoJSON is always in degrees.")
    void crs(String value) {
        options.put("crs", value);
    }

    @Override
    public void run() {
        table.check();
        table.write(Polygonize.of(rasters.read(sparkFlags.session()))
                .options(expressions.options())
                .options(options)
                .compute());
    }
}
