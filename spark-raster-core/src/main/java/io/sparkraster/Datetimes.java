package io.sparkraster;

import static io.sparkraster.Spelling.spell;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The times of scenes, as users and catalogues write them. */
public final class Datetimes {
    /** The tiles of one overpass are taken within this of each other. */
    public static final Duration OVERPASS = Duration.ofMinutes(2);

    private Datetimes() {}

    /** RFC 3339; but a time without a zone is UTC, and a day alone its midnight. Throws a {@link DateTimeException}. */
    public static Instant instant(String text) {
        String iso = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
        if (!iso.contains("T")) {
            return midnight(LocalDate.parse(iso));
        }
        return OffsetDateTime.parse(iso.matches(".*T.*[Z+-].*") ? iso : iso + "Z")
                .toInstant();
    }

    /** In UTC. */
    public static Instant midnight(LocalDate day) {
        return day.atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    /** The error for a scene without a date. {@code need} completes "which ...", as in "a series needs". */
    public static RasterException missing(@Nullable String scene, String need) {
        return new RasterException(
                "%s: has no date, which %s".formatted(scene == null ? "A tile" : scene, need)
                        + spell(
                                "; take dates from the files' names with {dates}, or give the tiles a column 'datetime'. STAC items, NetCDF steps, our own files and the names of Sentinel-2, Landsat and HLS products bring their own"));
    }
}
