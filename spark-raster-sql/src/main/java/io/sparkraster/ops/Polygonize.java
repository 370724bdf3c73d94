package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.Settings;
import io.sparkraster.crs.Crs;
import io.sparkraster.ops.toolbox.PolygonizeJob;
import io.sparkraster.regions.Connectivity;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Makes a polygon of each connected region of equal value. See docs/toolbox.md. */
@Api
public final class Polygonize extends RasterOperation<Polygonize> {
    private Polygonize(Dataset<Row> tiles, Map<String, String> options) {
        super(tiles, options);
    }

    /** For tiles of one band, or with an {@link #expr} that gives one. */
    public static Polygonize of(Dataset<Row> tiles) {
        return new Polygonize(tiles, Map.of());
    }

    /** As {@link Sieve#connectivity}. */
    public Polygonize connectivity(int neighbours) {
        return with("connectivity", neighbours);
    }

    /** The CRS of the polygons. By default, that of the rasters. */
    public Polygonize crs(String definition) {
        return with("crs", definition);
    }

    @Override
    Polygonize withOptions(Map<String, String> all) {
        return new Polygonize(tiles, all);
    }

    /** Rows of {@code scene}, {@code datetime}, {@code value} and {@code geometry} (WKB), which serve as zones. */
    public Dataset<Row> compute() {
        Settings settings = settings("connectivity", "crs");
        String crs = settings.text("crs");
        return PolygonizeJob.run(input(), Connectivity.read(settings), crs == null ? null : Crs.of(crs));
    }
}
