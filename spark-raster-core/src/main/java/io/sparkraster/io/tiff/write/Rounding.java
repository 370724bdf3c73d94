package io.sparkraster.io.tiff.write;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.tile.CellType;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What storing a band as integers did to it.
 *
 * @param happened whether any fraction was lost
 * @param largest the largest magnitude among the values
 */
public record Rounding(String band, CellType type, boolean happened, double largest) implements Serializable {
    /** Warns of fractions that were lost, and refuses where they were all that a band had in all these parts. */
    public static void check(String place, Stream<Rounding> parts) {
        parts.collect(Collectors.toMap(Rounding::band, part -> part, Rounding::and, LinkedHashMap::new))
                .values()
                .forEach(band -> band.check(place));
    }

    private Rounding and(Rounding other) {
        return new Rounding(band, type, happened || other.happened, Math.max(largest, other.largest));
    }

    private void check(String place) {
        String subject = "%s: band '%s'".formatted(place, band);
        if (happened && largest <= 1) {
            throw new RasterException(
                    spell("%s has fractions between -1 and 1, which %s cannot hold; use {out_type=float32},"
                                    + " set {out_scale}, or round() them")
                            .formatted(subject, type));
        } else if (happened) {
            Warnings.warn("%s has fractions, which were rounded to fit %s".formatted(subject, type));
        }
    }
}
