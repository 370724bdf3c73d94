package io.sparkraster.focal;

import io.sparkraster.RasterException;
import io.sparkraster.Settings;
import java.util.List;
import java.util.Objects;

/** Finds a focal operation by the options that users give. One that the operation would ignore is refused. */
public final class FocalOperations {
    public static final List<String> OPTIONS = List.of("op", "size", "kernel", "z_factor", "azimuth", "altitude");

    private static final String NAMES = "mean, min, max, sum, stddev, median, slope, aspect or hillshade";

    private FocalOperations() {}

    public static FocalOperation read(Settings settings) {
        String kernel = settings.text("kernel");
        String op = settings.text("op");
        if (kernel != null) {
            allowOnly(settings, "--kernel", "kernel");
            return Kernel.parse(kernel);
        }
        if (op == null) {
            throw new RasterException("Give --kernel, or --op as " + NAMES);
        }
        int size = settings.whole("size", 3, 1, Integer.MAX_VALUE);
        for (FocalStatistic.Kind kind : FocalStatistic.Kind.values()) {
            if (kind.name().equalsIgnoreCase(op.strip())) {
                allowOnly(settings, op, "op", "size");
                return new FocalStatistic(kind, size);
            }
        }
        for (Terrain.Kind kind : Terrain.Kind.values()) {
            if (kind.name().equalsIgnoreCase(op.strip())) {
                if (size != 3) {
                    throw settings.invalid("size", "3 for " + op + " (to smooth the ground, take the mean first)");
                }
                if (kind != Terrain.Kind.HILLSHADE) {
                    allowOnly(settings, op, "op", "size", "z_factor");
                }
                return new Terrain(
                        kind,
                        Objects.requireNonNullElse(settings.number("z_factor"), 1.0),
                        Objects.requireNonNullElse(settings.number("azimuth"), 315.0),
                        Objects.requireNonNullElse(settings.number("altitude"), 45.0));
            }
        }
        throw settings.invalid("op", NAMES);
    }

    private static void allowOnly(Settings settings, String operation, String... allowed) {
        for (String name : OPTIONS) {
            if (settings.text(name) != null && !List.of(allowed).contains(name)) {
                throw new RasterException(
                        "--%s has no meaning with %s; leave it out".formatted(name.replace('_', '-'), operation));
            }
        }
    }
}
