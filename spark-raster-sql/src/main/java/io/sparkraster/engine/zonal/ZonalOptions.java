package io.sparkraster.engine.zonal;

import static io.sparkraster.Spelling.spell;
import static io.sparkraster.option.SharedOptions.EXPR;
import static io.sparkraster.option.SharedOptions.POINTS;
import static io.sparkraster.option.SharedOptions.TILES;
import static io.sparkraster.option.SharedOptions.WHERE;
import static io.sparkraster.option.SharedOptions.ZONES;

import io.sparkraster.RasterException;
import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.coverage.PixelRule;
import io.sparkraster.coverage.Sampling;
import io.sparkraster.crs.Crs;
import io.sparkraster.engine.raster.TimeOptions;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.statistics.Statistic;
import io.sparkraster.time.Overpasses;
import io.sparkraster.time.TimePeriod;
import io.sparkraster.zonal.GroundBuffer;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options of a zonal or sampling job, checked against the bands at hand. */
public record ZonalOptions(
        ZonalQuery query,
        Merge merge,
        @Nullable String dissolve,
        boolean withGeometry,
        @Nullable String properties,
        LocalDays zone,
        double buffer,
        boolean matchedOnly)
        implements Serializable {
    public static final Option<List<Statistic>> STATS = Option.of("stats", OptionType.TEXTS, Statistic::parseAll)
            .orElse(Statistic.DEFAULTS)
            .help("LIST", "Any of " + Statistic.NAMES + ".");
    public static final Option<Double> MIN_COVERAGE = Option.number("min_coverage", "a share from 0 to 1", 0, 1)
            .orElse(0)
            .checkedBy(ZonalOptions::requireShares)
            .help("S", "Under {pixels=exact}, drops the pixels with a smaller share, from 0 to 1.");
    public static final Option<String> WEIGHTS = Option.text("weights")
            .help("E", "An expression that multiplies each pixel's weight, such as 'pixel_area()'.");
    public static final Option<String> CLASSES =
            Option.text("classes").help("E", "An expression whose whole numbers split each row.");
    public static final Option<Merge> MERGE =
            Option.choice("merge", Merge.DATE, Merge.ALL).help("M", "Takes each day's scenes, or all, as one layer.");
    public static final Option<String> DISSOLVE =
            Option.text("dissolve").help("COLUMN", "Unites the zones that share this column's value.");
    public static final Option<Sampling> RESAMPLING = Option.choice("resampling", Sampling.values())
            .orElse(Sampling.NEAREST)
            .help("M", "How a value is taken at a point.");

    /** The command line sets it where the format of the result needs geometries. */
    public static final Option<Boolean> GEOMETRY =
            Option.bool("geometry").orElse(false).withoutFlag().help("Adds each zone's geometry, as WKB.");

    public static final Option<Boolean> MATCHED_ONLY =
            Option.bool("matched_only").orElse(false).help("Gives no row for a zone or point that meets no scene.");

    /** The command line has it among the flags of the zone file, and Java in {@code Zones.of}. */
    public static final Option<Crs> ZONES_CRS = Option.crs("zones_crs")
            .asArgument()
            .withoutFlag()
            .help("The geometries' CRS. By default that of their column or SRID, else longitude and latitude.");

    public static final List<Option<?>> OF_STATISTICS = List.of(
            TILES,
            ZONES.help("It has a geometry column. Without zones, each scene is taken whole."),
            EXPR,
            WHERE,
            STATS,
            PixelRule.OPTION,
            MIN_COVERAGE,
            WEIGHTS,
            CLASSES,
            MERGE,
            DISSOLVE,
            GEOMETRY,
            ZONES_CRS,
            KeptProperties.OPTION,
            GroundBuffer.OPTION.withoutFlag(),
            TimeOptions.COMPOSITE,
            TimePeriod.OPTION,
            Overpasses.OPTION,
            TimeOptions.TIME_ZONE,
            MATCHED_ONLY);
    public static final List<Option<?>> OF_SAMPLES = List.of(
            TILES,
            POINTS,
            EXPR,
            WHERE,
            RESAMPLING,
            GEOMETRY,
            ZONES_CRS,
            KeptProperties.OPTION,
            TimeOptions.COMPOSITE,
            TimePeriod.OPTION,
            Overpasses.OPTION,
            TimeOptions.TIME_ZONE,
            MATCHED_ONLY);

    static ZonalOptions ofStatistics(Map<String, String> given, List<String> bands) {
        Settings settings = new Settings(given, OF_STATISTICS);

        ZonalQuery query = new ZonalQuery(
                values(settings, bands),
                expression(settings.given(WHERE), bands),
                expression(settings.given(WEIGHTS), bands),
                expression(settings.given(CLASSES), bands),
                settings.get(STATS),
                settings.get(PixelRule.OPTION),
                settings.get(MIN_COVERAGE),
                null);
        return new ZonalOptions(
                query,
                Objects.requireNonNullElse(settings.given(MERGE), Merge.NONE),
                settings.given(DISSOLVE),
                settings.get(GEOMETRY),
                settings.given(KeptProperties.OPTION),
                settings.get(TimeOptions.TIME_ZONE),
                Objects.requireNonNullElse(settings.given(GroundBuffer.OPTION), 0.0),
                settings.get(MATCHED_ONLY));
    }

    private static void requireShares(Settings settings) {
        if (settings.get(MIN_COVERAGE) > 0 && settings.get(PixelRule.OPTION) != PixelRule.EXACT) {
            throw new RasterException(
                    spell("{min_coverage} needs {pixels=exact}, which measures how much of a pixel is covered"));
        }
    }

    static ZonalOptions ofSamples(Map<String, String> given, List<String> bands) {
        Settings settings = new Settings(given, OF_SAMPLES);
        ZonalQuery query = ZonalQuery.atPoints(
                values(settings, bands), expression(settings.given(WHERE), bands), settings.get(RESAMPLING));
        return new ZonalOptions(
                query,
                Merge.NONE,
                null,
                settings.get(GEOMETRY),
                settings.given(KeptProperties.OPTION),
                settings.get(TimeOptions.TIME_ZONE),
                0,
                settings.get(MATCHED_ONLY));
    }

    private static List<PixelExpression> values(Settings settings, List<String> bands) {
        String text = settings.given(EXPR);
        return text == null
                ? bands.stream().map(PixelExpression::band).toList()
                : PixelExpression.parseList(text, bands);
    }

    private static @Nullable PixelExpression expression(@Nullable String text, List<String> bands) {
        return text == null ? null : PixelExpression.parse(text, bands);
    }

    /** For scenes of which some have a time of day, or none does. */
    ZonalOptions among(boolean timesOfDay) {
        return new ZonalOptions(
                query, merge, dissolve, withGeometry, properties, zone.among(timesOfDay), buffer, matchedOnly);
    }

    /** The layer of the result to which a scene belongs. */
    LayerKey layerOf(SceneId scene) {
        return merge.layerOf(scene, zone);
    }

    /** Whether a zone that lies inside one task's area has all its pixels there, and can be sent as plain numbers. */
    boolean finishesInTasks() {
        return merge == Merge.NONE
                && dissolve == null
                && query.statistics().stream().noneMatch(Statistic::isMap);
    }
}
