package io.sparkraster.zonal;

import io.sparkraster.RasterException;
import java.util.Locale;

/** Which pixels belong to a polygon. Points and lines take the pixels that they cross, under every rule. */
public enum PixelRule {
    /** Those whose centre is inside. A centre on an edge between two zones goes to just one of them. */
    CENTER,
    /** Those that it overlaps by more than zero area. */
    ALL_TOUCHED,
    /** The same, each weighted by the share that is covered. */
    EXACT;

    public static PixelRule named(String name) {
        for (PixelRule rule : values()) {
            if (rule.toString().equalsIgnoreCase(name.strip().replace('_', '-'))) {
                return rule;
            }
        }
        throw new RasterException("--pixels must be center, all-touched or exact, not '%s'".formatted(name));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
