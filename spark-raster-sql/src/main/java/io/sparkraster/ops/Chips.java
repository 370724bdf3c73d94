package io.sparkraster.ops;

import static io.sparkraster.Spelling.spell;
import static io.sparkraster.option.SharedOptions.EXPR;
import static io.sparkraster.option.SharedOptions.OVERWRITE;
import static io.sparkraster.option.SharedOptions.TILES;
import static io.sparkraster.option.SharedOptions.WHERE;
import static io.sparkraster.option.SharedOptions.ZONES;
import static java.util.Objects.requireNonNull;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.coverage.PixelRule;
import io.sparkraster.engine.OperationPlan;
import io.sparkraster.engine.RasterStep;
import io.sparkraster.engine.chips.ChipOptions;
import io.sparkraster.engine.chips.ChipsJob;
import io.sparkraster.engine.zonal.ZonalOptions;
import io.sparkraster.option.Option;
import io.sparkraster.option.Settings;
import io.sparkraster.sink.raster.ChipFiles;
import io.sparkraster.sink.raster.FileNames;
import io.sparkraster.source.relation.ResultTable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Cuts squares of one size, over whole scenes or around zones, with a band of labels if wanted. See docs/models.md.
 *
 * <pre>{@code
 * Chips.of(tiles, fields).size(64).label("crop_code").minValid(0.9).write("chips");
 * }</pre>
 */
@Api
public final class Chips extends RasterOperation<Chips> {
    static final Option<String> PATH =
            Option.text("path").withFlag("--out").help("DIR", "A folder for a GeoTIFF of each chip, and index.csv.");
    static final List<Option<?>> OPTIONS = Stream.concat(
                    Stream.<Option<?>>of(
                            TILES,
                            ZONES,
                            ChipOptions.SIZE,
                            ChipOptions.STRIDE,
                            ChipOptions.PLACE,
                            ChipOptions.LABEL,
                            ChipOptions.BACKGROUND,
                            PixelRule.WHOLE_PIXELS,
                            ChipOptions.MIN_VALID,
                            EXPR,
                            WHERE,
                            ZonalOptions.ZONES_CRS,
                            PATH,
                            OVERWRITE),
                    ChipFiles.OPTIONS.stream())
            .toList();

    private final @Nullable Dataset<Row> zones;

    private Chips(Dataset<Row> tiles, @Nullable Dataset<Row> zones, Map<String, String> options) {
        super(tiles, options);
        this.zones = zones;
    }

    /** Over whole scenes. */
    public static Chips of(Dataset<Row> tiles) {
        return new Chips(tiles, null, Map.of());
    }

    /** Around zones, or with their labels: any DataFrame with a geometry column. */
    public static Chips of(Dataset<Row> tiles, Dataset<Row> zones) {
        return new Chips(tiles, requireNonNull(zones, "zones"), Map.of());
    }

    /** The edge of a chip. By default 256. */
    public Chips size(int pixels) {
        return with(ChipOptions.SIZE, pixels);
    }

    /** The step from one chip to the next. By default, the size. */
    public Chips stride(int pixels) {
        return with(ChipOptions.STRIDE, pixels);
    }

    /** {@code centered} on each zone; or on the scene's lattice, {@code touching} a zone or {@code everywhere}. */
    public Chips place(String place) {
        return with(ChipOptions.PLACE, place);
    }

    /** Burns this column of the zones into a last band, {@code label}. */
    public Chips label(String column) {
        return with(ChipOptions.LABEL, column);
    }

    /** The label outside all zones. By default it is missing. */
    public Chips background(double value) {
        return with(ChipOptions.BACKGROUND, value);
    }

    /** As {@link Rasterize#pixels}. */
    public Chips pixels(String rule) {
        return with(PixelRule.WHOLE_PIXELS, rule);
    }

    /** Drops the chips of which a smaller share is valid in all bands. */
    public Chips minValid(double share) {
        return with(ChipOptions.MIN_VALID, share);
    }

    /** Lets {@link #write} replace the files in a folder. */
    public Chips overwrite() {
        return with(OVERWRITE, true);
    }

    @Override
    Chips withOptions(Map<String, String> all) {
        return new Chips(tiles, zones, all);
    }

    /** Writes a GeoTIFF of each chip into a folder, and index.csv. Returns the rows of that index. */
    public Dataset<Row> write(String folder) {
        Dataset<Row> index = with(PATH, folder).compute();
        return Frames.create(tiles.sparkSession(), Frames.rows(index), index.schema());
    }

    /** A row of tiles for each chip. With the option {@code path}, the index instead; using that writes the files. */
    public Dataset<Row> compute() {
        Settings settings = settings(OPTIONS);
        ChipOptions chosen = ChipOptions.of(settings, zones != null);
        SparkSession spark = tiles.sparkSession();
        OperationPlan input =
                plan(call("chips").with("zones", zones), RasterStep.of(RasterStep.Scope.PIXEL, layers -> layers));
        ChipsJob job = new ChipsJob(spark, input, zones, chosen, options, FileNames::of);
        String path = settings.given(PATH);
        if (path == null) {
            ChipFiles.OPTIONS.stream().filter(settings::has).findFirst().ifPresent(option -> {
                throw new RasterException("%s is for files; name their folder with %s".formatted(option, PATH));
            });
            return job.toFrame();
        }
        if (chosen.label() != null && (options.containsKey("out_scale") || options.containsKey("out_offset"))) {
            throw new RasterException(
                    spell(
                            "{out_scale} and {out_offset} would change the labels too; leave them out, and scale the bands in {expr}"));
        }
        ChipFiles files = new ChipFiles(path, settings.get(OVERWRITE), options, chosen.size());
        return ResultTable.frame(
                spark, input.call().unique(), job.indexSchema(), input::describe, () -> files.write(spark, job)
                        .rdd());
    }
}
