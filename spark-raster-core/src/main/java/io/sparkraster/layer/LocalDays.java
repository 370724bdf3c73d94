package io.sparkraster.layer;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.projection.Projector;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Xy;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says on which day a scene was taken.
 *
 * @param zone null for solar time: UTC plus an hour for each 15 degrees that the scene's centre lies east
 * @param movesMidnight whether the times are known to be times of day, though those at hand may all fall on midnight
 */
public record LocalDays(@Nullable ZoneId zone, boolean movesMidnight) implements Serializable {
    public static final LocalDays UTC = new LocalDays(ZoneOffset.UTC);

    public static final Option<LocalDays> OPTION = Option.of(
                    "time_zone",
                    OptionType.TEXT,
                    "solar, or a zone such as UTC, Australia/Sydney or +10:00",
                    LocalDays::parse)
            .orElse("UTC")
            .help(
                    "ZONE",
                    "Where days begin, for periods and matching: a zone such as Australia/Sydney, or 'solar' for each scene's own longitude.");

    private static final int SECONDS_PER_DEGREE = 240;

    public LocalDays(@Nullable ZoneId zone) {
        this(zone, false);
    }

    private static @Nullable LocalDays parse(String text) {
        try {
            return new LocalDays(
                    text.strip().equalsIgnoreCase("solar")
                            ? null
                            : ZoneId.of(text.strip().replaceFirst("(?i)^utc$", "UTC"))
                                    .normalized());
        } catch (DateTimeException unknown) {
            return null;
        }
    }

    /** Times that all fall on midnight UTC are bare dates, as those from names and periods are. No zone moves those. */
    public LocalDays forTimes(Stream<Instant> times) {
        return movesMidnight || times.anyMatch(LocalDays::isTimeOfDay) ? this : UTC;
    }

    public static boolean isTimeOfDay(@Nullable Instant time) {
        return time != null && !time.equals(time.truncatedTo(ChronoUnit.DAYS));
    }

    /** For some of the scenes of a layer, given whether any of them all has a {@link #isTimeOfDay time of day}. */
    public LocalDays among(boolean timesOfDay) {
        return new LocalDays(zone, timesOfDay);
    }

    /** The zone in which a scene's days are counted. */
    public ZoneId at(@Nullable String scene, Grid grid, @Nullable Crs crs) {
        if (zone != null) {
            return zone;
        }
        Xy centre = grid.position(grid.width() / 2.0, grid.height() / 2.0);
        double[] lonLat = {centre.x(), centre.y()};
        if (crs == null || !Projector.of(crs).inverse(lonLat)) {
            throw new RasterException(spell(
                            "%s: has no longitude, which {time_zone=solar} needs; name a zone, or a CRS with {source_crs}")
                    .formatted(scene == null ? "A tile" : scene));
        }
        return ZoneOffset.ofTotalSeconds((int) Math.round(Math.IEEEremainder(lonLat[0], 360) * SECONDS_PER_DEGREE));
    }

    public ZoneId at(LayerInfo scene) {
        return at(scene.scene(), scene.grid(), scene.crs());
    }
}
