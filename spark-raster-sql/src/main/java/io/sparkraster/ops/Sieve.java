package io.sparkraster.ops;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.Settings;
import io.sparkraster.ops.toolbox.SieveJob;
import io.sparkraster.regions.Connectivity;
import io.sparkraster.regions.RegionSieve;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Gives each small region of a classified raster the value of its largest neighbour. See docs/toolbox.md. */
@Api
public final class Sieve extends RasterOperation<Sieve> {
    private Sieve(Dataset<Row> tiles, Map<String, String> options) {
        super(tiles, options);
    }

    public static Sieve of(Dataset<Row> tiles) {
        return new Sieve(tiles, Map.of());
    }

    /** Regions of fewer pixels than this are replaced. Required. */
    public Sieve size(int pixels) {
        return with("size", pixels);
    }

    /** 4 (the default) joins pixels that share an edge, and 8 also those that share a corner. */
    public Sieve connectivity(int neighbours) {
        return with("connectivity", neighbours);
    }

    @Override
    Sieve withOptions(Map<String, String> all) {
        return new Sieve(tiles, all);
    }

    /** Tiles with the input's windows and bands. Pixels are read when the result is used. */
    public Dataset<Row> compute() {
        Settings settings = settings("size", "connectivity");
        if (settings.text("size") == null) {
            throw new RasterException("Give --size: regions of fewer pixels than that are replaced");
        }
        RegionSieve sieve =
                new RegionSieve(settings.whole("size", 1, 1, Integer.MAX_VALUE), Connectivity.read(settings));
        return SieveJob.run(input(), sieve).toFrame();
    }
}
