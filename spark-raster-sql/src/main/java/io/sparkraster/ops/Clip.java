package io.sparkraster.ops;

import static java.util.Objects.requireNonNull;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.Settings;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Bounds;
import io.sparkraster.layer.ClipLayer;
import io.sparkraster.layer.Cutline;
import io.sparkraster.ops.raster.Cutlines;
import io.sparkraster.ops.raster.GridOptions;
import io.sparkraster.zonal.PixelRule;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Keeps the pixels inside zones or a box, on the raster's own grid. See docs/raster-operations.md. */
@Api
public final class Clip extends RasterOperation<Clip> {
    private final @Nullable Dataset<Row> zones;

    private Clip(Dataset<Row> tiles, @Nullable Dataset<Row> zones, Map<String, String> options) {
        super(tiles, options);
        this.zones = zones;
    }

    /** By the union of the zones: any DataFrame with a geometry column. */
    public static Clip of(Dataset<Row> tiles, Dataset<Row> zones) {
        return new Clip(tiles, requireNonNull(zones, "zones"), Map.of());
    }

    /** By a box, which {@link #bounds} gives. */
    public static Clip of(Dataset<Row> tiles) {
        return new Clip(tiles, null, Map.of());
    }

    /** In the CRS of each raster, unless {@link #boundsCrs} names another. */
    public Clip bounds(double xmin, double ymin, double xmax, double ymax) {
        return withNumbers("bounds", xmin, ymin, xmax, ymax);
    }

    public Clip boundsCrs(String crs) {
        return with("bounds_crs", crs);
    }

    /** Which pixels are inside: {@code center} (the default) or {@code all-touched}. */
    public Clip pixels(String rule) {
        return with("pixels", rule);
    }

    /** Keeps the raster's extent, instead of cropping it to the shapes. */
    public Clip noCrop() {
        return with("crop", false);
    }

    /** Keeps the pixels outside instead, and the raster's extent. */
    public Clip invert() {
        return with("invert", true);
    }

    @Override
    Clip withOptions(Map<String, String> all) {
        return new Clip(tiles, zones, all);
    }

    /** Tiles like those of a scan. Fails if the shapes miss every scene. */
    public Dataset<Row> compute() {
        Settings settings = settings("bounds", "bounds_crs", "pixels", "crop", "invert");
        String pixels = Objects.requireNonNullElse(settings.text("pixels"), "center");
        if (!pixels.strip().matches("(?i)center|all[-_]touched")) {
            throw settings.invalid("pixels", "center or all-touched");
        }
        boolean invert = settings.flag("invert", false);
        Cutlines.Rule rule = new Cutlines.Rule(
                PixelRule.named(pixels),
                invert ? ClipLayer.Keep.OUTSIDE : ClipLayer.Keep.INSIDE,
                settings.flag("crop", !invert));
        Cutline cutline = cutline(settings);
        return Cutlines.clip(input(), cutline, rule).toFrame();
    }

    private Cutline cutline(Settings settings) {
        Bounds bounds = GridOptions.bounds(settings);
        String crs = settings.text("bounds_crs");
        if (bounds != null && zones == null) {
            return Cutline.of(bounds, crs == null ? null : Crs.of(crs));
        }
        if (zones == null || bounds != null || crs != null) {
            throw new RasterException(
                    "clip needs either --zones FILE, or --bounds xmin,ymin,xmax,ymax (with --bounds-crs, if that is not the raster's)");
        }
        return Cutlines.of(zones);
    }
}
