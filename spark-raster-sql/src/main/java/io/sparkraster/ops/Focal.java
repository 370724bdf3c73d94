package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.focal.FocalLayer;
import io.sparkraster.focal.FocalOperation;
import io.sparkraster.focal.FocalOperations;
import io.sparkraster.focal.Kernel;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Works out each pixel from those around it: a statistic, a weighted sum, or slope, aspect or hillshade. See
 * docs/toolbox.md.
 *
 * <pre>{@code
 * Focal.of(tiles).op("median").size(5).compute();
 * }</pre>
 */
@Api
public final class Focal extends RasterOperation<Focal> {
    private Focal(Dataset<Row> tiles, Map<String, String> options) {
        super(tiles, options);
    }

    public static Focal of(Dataset<Row> tiles) {
        return new Focal(tiles, Map.of());
    }

    /** One of mean, min, max, sum, stddev, median, slope, aspect and hillshade. */
    public Focal op(String name) {
        return with("op", name);
    }

    /** The edge of a statistic's square, in pixels: odd, and by default 3. */
    public Focal size(int pixels) {
        return with("size", pixels);
    }

    /** In place of {@link #op}: the weights of a sum, top row first. They are neither flipped nor normalised. */
    public Focal kernel(double[][] weights) {
        return with("kernel", Kernel.text(weights));
    }

    /** Turns heights into the unit of the CRS, or into metres where that is degrees. By default 1. */
    public Focal zFactor(double factor) {
        return with("z_factor", factor);
    }

    /** Where a hillshade's light comes from, in degrees clockwise from north. By default 315. */
    public Focal azimuth(double degrees) {
        return with("azimuth", degrees);
    }

    /** The light's height above the horizon, in degrees. By default 45. */
    public Focal altitude(double degrees) {
        return with("altitude", degrees);
    }

    @Override
    Focal withOptions(Map<String, String> all) {
        return new Focal(tiles, all);
    }

    /** Tiles with the input's windows and band names. Pixels are read when the result is used. */
    public Dataset<Row> compute() {
        FocalOperation operation = FocalOperations.read(settings(FocalOperations.OPTIONS.toArray(String[]::new)));
        return input().map(layer -> new FocalLayer(layer, operation)).toFrame();
    }
}
