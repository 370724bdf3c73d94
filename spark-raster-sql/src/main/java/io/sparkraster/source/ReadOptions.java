package io.sparkraster.source;

import static io.sparkraster.Spelling.spell;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkraster.RasterException;
import io.sparkraster.catalog.granule.Granules;
import io.sparkraster.catalog.stac.ItemQuery;
import io.sparkraster.crs.Crs;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.scene.BandChoice;
import io.sparkraster.scene.DateRule;
import io.sparkraster.scene.PerBand;
import io.sparkraster.scene.SceneOptions;
import io.sparkraster.scene.product.Product;
import io.sparkraster.storage.Storage;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The data source's options. Names are read in any letter case. */
public final class ReadOptions {
    public static final Option<String> PATH = Option.of("path", OptionType.TEXTS)
            .required()
            .asArgument()
            .withoutFlag()
            .help("Files, globs, folders to search, or STAC documents and searches.");
    private static final Option<List<BandChoice>> BANDS = Option.of("bands", OptionType.TEXTS, BandChoice::parseAll)
            .help("B", "Names for files (red=B04.tif,nir=B08.tif), patterns (red=*_B4.TIF) or bands (red=3).");
    private static final Option<String> SCALE = Option.of("scale", OptionType.NUMBER_OR_TEXT)
            .help("S", "Replaces the scale: one number for all bands, or as in 'red=0.1,nir=0.2'.");
    private static final Option<String> OFFSET = Option.of("offset", OptionType.NUMBER_OR_TEXT)
            .help("O", "Replaces the offset: one number, or one for each named band.");
    private static final Option<String> NODATA = Option.of("nodata", OptionType.NUMBER_OR_TEXT)
            .help("V", "Replaces the nodata value: one number, one for each named band, or 'none'.");
    private static final Option<Boolean> RAW =
            Option.bool("raw").orElse(false).help("Stored values, without scale and offset.");
    private static final Option<Integer> TILE_SIZE =
            Option.whole("tile_size", 1, Integer.MAX_VALUE).help("N", "A window's edge. By default, whole blocks.");
    public static final Option<Crs> SOURCE_CRS =
            Option.crs("source_crs").help("CRS", "The CRS of rasters that have none.");
    private static final Option<Boolean> SKIP_CORRUPT = Option.bool("skip_corrupt")
            .orElse(false)
            .help("Leaves out scenes with a corrupt or missing file, and lists them.");
    private static final Option<String> ALTERNATE = Option.text("alternate")
            .help("NAME", "STAC: reads the assets' alternate links of this name, such as 's3'.");

    public static final Option<Boolean> ALLOW_EMPTY = Option.bool("allow_empty")
            .orElse(false)
            .help("A search, pattern or folder without any scene gives an empty result, and no error.");

    /** No user's option: the bands' names between commas, from a caller that knows them, so that no scene is opened to tell. */
    public static final String KNOWN_BANDS = "__known_bands";

    /** In the order of the SQL arguments: a new one goes last. */
    public static final List<Option<?>> OPTIONS = List.of(
            PATH,
            BANDS,
            SCALE,
            OFFSET,
            NODATA,
            RAW,
            TILE_SIZE,
            OpenOptions.OVERVIEW,
            OpenOptions.VARIABLE,
            SOURCE_CRS,
            SKIP_CORRUPT,
            ALTERNATE,
            ItemQuery.COLLECTIONS,
            ItemQuery.BBOX,
            ItemQuery.DATETIME,
            ItemQuery.MAX_CLOUD_COVER,
            DateRule.OPTION,
            Product.OPTION,
            ItemQuery.INTERSECTS,
            ItemQuery.MAX_ITEMS,
            Granules.LATEST,
            ExcludedScenes.OPTION,
            ALLOW_EMPTY);

    /** Set where {@code dates} is given once for several reads, of which some need none. */
    public static final String DATES_MAY_LACK = "__dates_may_lack";

    /** Spark's and Hadoop's own. */
    private static final Pattern FOREIGN =
            Pattern.compile("paths?|.*\\..*|__.*|provider|location|owner|comment|external");

    private final CaseInsensitiveStringMap values;
    private final Settings settings;

    /** A misspelt option is refused: it could leave values silently unscaled. */
    ReadOptions(CaseInsensitiveStringMap values) {
        this.values = values;
        Map<String, String> own = new HashMap<>(values);
        own.keySet().removeIf(FOREIGN.asMatchPredicate());
        this.settings = new Settings(own, OPTIONS);
    }

    /** Refuses bad values without opening anything. Returns the names that {@code bands} gives; none if it is left out. */
    public static List<String> check(Map<String, String> texts) {
        return new ReadOptions(new CaseInsensitiveStringMap(texts))
                .sceneOptions().bands().stream().map(BandChoice::name).toList();
    }

    Map<String, String> asMap() {
        return values.asCaseSensitiveMap();
    }

    List<String> paths() {
        List<String> paths = new ArrayList<>();
        try {
            paths.addAll(List.of(new ObjectMapper().readValue(values.getOrDefault("paths", "[]"), String[].class)));
        } catch (JsonProcessingException e) {
            throw new RasterException("The option 'paths' must be a JSON array of strings");
        }
        Optional.ofNullable(values.get("path")).ifPresent(paths::add);
        if (paths.isEmpty() || paths.stream().anyMatch(String::isBlank)) {
            throw new RasterException("No path was given: name a file, a glob, a folder or a STAC document");
        }
        return paths;
    }

    SceneOptions sceneOptions() {
        Consumer<String> finite = value -> new BigDecimal(value).doubleValue();
        PerBand scale = PerBand.parse(SCALE.toString(), settings.given(SCALE), finite);
        PerBand offset = PerBand.parse(OFFSET.toString(), settings.given(OFFSET), finite);
        PerBand nodata = PerBand.parse(NODATA.toString(), settings.given(NODATA), value -> {
            if (!value.equalsIgnoreCase(SceneOptions.NO_NODATA)) {
                Nodata.parse(Objects.requireNonNull(
                        Encoding.of(CellType.FLOAT64).withNodata(value).nodata()));
            }
        });
        if (settings.get(RAW) && (scale.isSet() || offset.isSet())) {
            throw new RasterException(
                    spell("{raw} means no scale and offset; leave out either it, or {scale} and {offset}"));
        }
        return new SceneOptions(
                Objects.requireNonNullElse(settings.given(BANDS), List.of()),
                Objects.requireNonNullElse(settings.given(TILE_SIZE), 0),
                scale,
                offset,
                nodata,
                settings.get(RAW),
                settings.given(SOURCE_CRS),
                new OpenOptions(settings.get(OpenOptions.OVERVIEW), settings.given(OpenOptions.VARIABLE)),
                settings.given(Product.OPTION));
    }

    FileDates fileDates() {
        return new FileDates(
                settings.given(DateRule.OPTION),
                settings.given(ItemQuery.DATETIME),
                values.containsKey(DATES_MAY_LACK),
                allowsEmpty());
    }

    boolean skipsCorrupt() {
        return settings.get(SKIP_CORRUPT);
    }

    ItemQuery itemQuery(Storage storage) {
        return new ItemQuery(settings, storage);
    }

    boolean keepsLatest() {
        return settings.get(Granules.LATEST);
    }

    boolean allowsEmpty() {
        return settings.get(ALLOW_EMPTY);
    }

    @Nullable
    ExcludedScenes excluded(SparkSession spark) {
        String table = settings.given(ExcludedScenes.OPTION);
        return table == null ? null : new ExcludedScenes(spark, table, asMap());
    }

    /** Empty if they are not known. */
    List<String> knownBands() {
        return values.containsKey(KNOWN_BANDS) ? List.of(values.get(KNOWN_BANDS).split(",")) : List.of();
    }

    Optional<String> alternate() {
        return Optional.ofNullable(settings.given(ALTERNATE));
    }
}
