package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.focal.FocalLayer;
import io.sparkraster.focal.FocalOperation;
import io.sparkraster.focal.InverseDistanceFill;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Fills missing pixels from the nearest valid ones, by inverse distance. See docs/toolbox.md. */
@Api
public final class Fill extends RasterOperation<Fill> {
    private static final double DEFAULT_DISTANCE = 100;

    private Fill(Dataset<Row> tiles, Map<String, String> options) {
        super(tiles, options);
    }

    public static Fill of(Dataset<Row> tiles) {
        return new Fill(tiles, Map.of());
    }

    /** A pixel with no valid one this near stays missing. By default 100. */
    public Fill maxDistance(double pixels) {
        return with("max_distance", pixels);
    }

    @Override
    Fill withOptions(Map<String, String> all) {
        return new Fill(tiles, all);
    }

    /** Tiles with the input's windows and band names. Pixels are read when the result is used. */
    public Dataset<Row> compute() {
        Double distance = settings("max_distance").number("max_distance");
        FocalOperation fill = new InverseDistanceFill(Objects.requireNonNullElse(distance, DEFAULT_DISTANCE));
        return input().map(layer -> new FocalLayer(layer, fill)).toFrame();
    }
}
