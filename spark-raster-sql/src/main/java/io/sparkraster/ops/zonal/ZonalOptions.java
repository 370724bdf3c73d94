package io.sparkraster.ops.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.zonal.PixelRule;
import io.sparkraster.zonal.Sampling;
import io.sparkraster.zonal.Statistic;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** The options of a zonal or sampling job, checked against the bands at hand. */
record ZonalOptions(ZonalQuery query, Merge merge, @Nullable String dissolve, boolean withGeometry)
        implements Serializable {
    private static final List<String> OF_STATISTICS = List.of(
            "expr", "where", "stats", "pixels", "min_coverage", "weights", "classes", "merge", "dissolve", "geometry");
    private static final List<String> OF_SAMPLES = List.of("expr", "where", "resampling", "geometry");

    static ZonalOptions ofStatistics(Map<String, String> given, List<String> bands) {
        requireKnown(given, OF_STATISTICS);
        PixelRule rule = PixelRule.named(given.getOrDefault("pixels", "center"));
        ZonalQuery query = new ZonalQuery(
                values(given, bands),
                expression(given, "where", bands),
                expression(given, "weights", bands),
                expression(given, "classes", bands),
                Statistic.parseAll(given.getOrDefault("stats", Statistic.DEFAULTS)),
                rule,
                minCoverage(given.get("min_coverage"), rule),
                null);
        return new ZonalOptions(query, Merge.named(given.get("merge")), given.get("dissolve"), withGeometry(given));
    }

    static ZonalOptions ofSamples(Map<String, String> given, List<String> bands) {
        requireKnown(given, OF_SAMPLES);
        Sampling sampling = Sampling.named(given.getOrDefault("resampling", "nearest"));
        ZonalQuery query = ZonalQuery.atPoints(values(given, bands), expression(given, "where", bands), sampling);
        return new ZonalOptions(query, Merge.NONE, null, withGeometry(given));
    }

    private static void requireKnown(Map<String, String> given, List<String> known) {
        for (String name : given.keySet()) {
            if (!known.contains(name)) {
                throw new RasterException(
                        "Unknown option '%s'. Choose from: %s".formatted(name, String.join(", ", known)));
            }
        }
    }

    private static List<PixelExpression> values(Map<String, String> given, List<String> bands) {
        String text = given.get("expr");
        return text == null
                ? bands.stream().map(PixelExpression::band).toList()
                : PixelExpression.parseList(text, bands);
    }

    private static @Nullable PixelExpression expression(Map<String, String> given, String name, List<String> bands) {
        String text = given.get(name);
        return text == null ? null : PixelExpression.parse(text, bands);
    }

    private static double minCoverage(@Nullable String text, PixelRule rule) {
        if (text == null) {
            return 0;
        }
        double share = NumberUtils.toDouble(text, Double.NaN);
        if (!(share >= 0 && share <= 1)) {
            throw new RasterException("--min-coverage must be a share from 0 to 1, not '%s'".formatted(text));
        }
        if (share > 0 && rule != PixelRule.EXACT) {
            throw new RasterException(
                    "--min-coverage needs --pixels exact, which measures how much of a pixel is covered");
        }
        return share;
    }

    private static boolean withGeometry(Map<String, String> given) {
        String text = given.getOrDefault("geometry", "false");
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new RasterException("The option geometry must be true or false, not '%s'".formatted(text));
        }
        return Boolean.parseBoolean(text);
    }

    /** Whether a zone that lies inside one task's area has all its pixels there, and can be sent as plain numbers. */
    boolean finishesInTasks() {
        return merge == Merge.NONE
                && dissolve == null
                && query.statistics().stream().noneMatch(Statistic::isMap);
    }
}
