package io.sparkraster.gdal;

import io.sparkraster.Warnings;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Dates the bands of a NetCDF variable, from the metadata in which GDAL reports its time axis. */
final class TimeSteps {
    private static final String DIMENSION = "NETCDF_DIM_";

    private final String location;
    private final @Nullable String axis;
    private final Map<String, String> metadata;
    private @Nullable CfTime units;
    private boolean warned;

    private TimeSteps(String location, @Nullable String axis, Map<String, String> metadata) {
        this.location = location;
        this.axis = axis;
        this.metadata = metadata;
    }

    /** Of several time axes, as in a forecast, the one called {@code time} counts, else the last. */
    static TimeSteps of(String location, Map<String, String> metadata) {
        String names = metadata.getOrDefault(DIMENSION + "EXTRA", "").replaceAll("[{}]", "");
        String axis = Arrays.stream(names.split(",", -1))
                .filter(name -> attribute(metadata, name, "units")
                        .toLowerCase(Locale.ROOT)
                        .contains(" since "))
                .reduce((earlier, later) -> earlier.equals("time") ? earlier : later)
                .orElse(null);
        return new TimeSteps(location, axis, metadata);
    }

    /** Within a group, GDAL puts the group's path before the name. */
    private static String attribute(Map<String, String> metadata, String variable, String name) {
        String key = variable + "#" + name;
        return metadata.entrySet().stream()
                .filter(item -> item.getKey().equals(key) || item.getKey().endsWith("/" + key))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("");
    }

    /** Null where there is no time axis, or, with a warning, where the step is no date of our calendar. */
    @Nullable
    Instant dateOf(Map<String, String> bandMetadata) {
        String value = axis == null ? null : bandMetadata.get(DIMENSION + axis);
        if (axis == null || value == null) {
            return null;
        }
        try {
            if (units == null) {
                units = new CfTime(attribute(metadata, axis, "units"), attribute(metadata, axis, "calendar"));
            }
            return units.at(new BigDecimal(value));
        } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
            if (!warned) {
                warned = true;
                Warnings.warn("%s: its time steps are read as undated bands, since step %.30s is no date: %.200s"
                        .formatted(location, value, e.getMessage()));
            }
            return null;
        }
    }
}
