package io.sparkraster.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.algebra.PixelExpression;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What to compute for each zone.
 *
 * @param sampling set where the zones are points, and the one statistic, the mean, is the value there
 */
public record ZonalQuery(
        List<PixelExpression> values,
        @Nullable PixelExpression where,
        @Nullable PixelExpression weights,
        @Nullable PixelExpression classes,
        List<Statistic> statistics,
        PixelRule rule,
        double minCoverage,
        @Nullable Sampling sampling)
        implements Serializable {

    public static ZonalQuery atPoints(
            List<PixelExpression> values, @Nullable PixelExpression where, Sampling sampling) {
        return new ZonalQuery(values, where, null, null, Statistic.parseAll("mean"), PixelRule.CENTER, 0, sampling);
    }

    /** The bands that it reads, in the order in which the kernel takes their cells. */
    public List<String> bands() {
        return expressions()
                .flatMap(e -> e.bands().stream())
                .distinct()
                .sorted()
                .toList();
    }

    public Stream<PixelExpression> expressions() {
        return Stream.concat(values.stream(), Stream.of(where, weights, classes).filter(Objects::nonNull));
    }

    public boolean asksFor(Statistic.Kind kind) {
        return statistics.stream().anyMatch(statistic -> statistic.kind() == kind);
    }

    public boolean needsValueCounts() {
        return statistics.stream().anyMatch(Statistic::needsValueCounts);
    }

    public boolean needsGroundArea() {
        return asksFor(Statistic.Kind.AREA) || expressions().anyMatch(PixelExpression::usesPixelArea);
    }

    /** An empty tally; {@link Tally#fresh} makes more. */
    public Tally tally() {
        boolean weighted = weights != null || rule == PixelRule.EXACT;
        return new Tally(this, weighted ? Accumulator.weighted(statistics) : Accumulator.unweighted(statistics));
    }

    /** Refuses, or warns of, a result that these coarser bands of a scene would distort. */
    public void checkRepeated(@Nullable String scene, Set<String> repeated) {
        for (PixelExpression value : values) {
            String band = value.bands().stream()
                    .filter(repeated::contains)
                    .findFirst()
                    .orElse(null);
            if (band == null) {
                continue;
            }
            String cause = "the band '%s' is coarser than the finest named band, so each of its pixels is repeated"
                    .formatted(band);
            if (sampling == Sampling.BILINEAR) {
                Warnings.warn("Bilinear values are interpolated on the scene's grid, but %s. Name it alone in --bands"
                                .formatted(cause)
                        + " to interpolate between its own pixels");
            } else if (asksFor(Statistic.Kind.SUM) && weights == null && !value.usesPixelArea()) {
                if (value.bareBand() != null) {
                    throw new RasterException(("%s: cannot sum '%s': %s, and the sum would be too large. Name it alone"
                                    + " in --bands, or give --weights")
                            .formatted(scene == null ? "A tile" : scene, band, cause));
                }
                Warnings.warn("The sum of %s may be too large: %s".formatted(value.name(), cause));
            }
        }
    }
}
