package io.sparkraster.crs;

import io.sparkraster.RasterException;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** A projection method with its parameters, in one form however a file spells them. */
record Conversion(Method method, Map<Role, Double> values) {
    static final Conversion FOREIGN = new Conversion(Method.FOREIGN, Map.of());

    /** Picks the variant of {@code method} that the values imply. A value that it has no use for makes it foreign. */
    static Conversion of(Method method, Map<Role, Double> given) {
        Map<Role, Double> values = new EnumMap<>(Role.class);
        values.putAll(given);
        Method variant = variant(method, values);
        Conversion conversion = new Conversion(variant, values);
        for (Role role : Role.values()) {
            double value = conversion.value(role);
            boolean isLatitude = role == Role.LATITUDE || role == Role.PARALLEL_1 || role == Role.PARALLEL_2;
            double limit = isLatitude ? 90 + role.tolerance : role.isAngle() ? 720 : Double.MAX_VALUE;
            if (!(Math.abs(value) <= limit) || (role == Role.SCALE && value <= 0 && variant.has(role))) {
                throw new RasterException(
                        "the projection's %s cannot be %s".formatted(role.name().toLowerCase(Locale.ROOT), value));
            }
            if (!variant.has(role) && value != FOREIGN.value(role)) {
                return FOREIGN;
            }
        }
        return variant == Method.FOREIGN ? FOREIGN : conversion;
    }

    static Conversion utm(int zone, char hemisphere) {
        if (zone < 1 || zone > 60) {
            throw new RasterException("there is no UTM zone " + zone);
        }
        return of(
                Method.TRANSVERSE_MERCATOR,
                Map.of(
                        Role.LONGITUDE,
                        zone * 6 - 183.0,
                        Role.SCALE,
                        0.9996,
                        Role.EASTING,
                        5e5,
                        Role.NORTHING,
                        hemisphere == 'S' ? 1e7 : 0));
    }

    private static Method variant(Method method, Map<Role, Double> values) {
        double latitude = values.getOrDefault(Role.LATITUDE, 0.0);
        double parallel = values.getOrDefault(Role.PARALLEL_1, 0.0);
        boolean isAtPole = Math.abs(Math.abs(latitude) - 90) < Role.LATITUDE.tolerance;
        switch (method) {
            case MERCATOR_A, MERCATOR_B -> {
                // Old writers put the standard parallel in the latitude of origin.
                if (parallel == 0 && latitude != 0) {
                    values.remove(Role.LATITUDE);
                    values.put(Role.PARALLEL_1, latitude);
                }
                return parallel == 0 && latitude == 0 ? Method.MERCATOR_A : Method.MERCATOR_B;
            }
            case LAMBERT_2SP -> {
                values.putIfAbsent(Role.PARALLEL_2, parallel);
                if (parallel == latitude && values.remove(Role.PARALLEL_2, parallel)) {
                    values.remove(Role.PARALLEL_1);
                    return Method.LAMBERT_1SP;
                }
            }
            case POLAR_A, POLAR_B, STEREOGRAPHIC -> {
                return method == Method.STEREOGRAPHIC && !isAtPole
                        ? method
                        : polar(values, parallel == 0 ? latitude : parallel);
            }
            case HOTINE_A, HOTINE_B -> values.putIfAbsent(Role.SKEW, values.getOrDefault(Role.AZIMUTH, 0.0));
            default -> {}
        }
        return method;
    }

    private static Method polar(Map<Role, Double> values, double trueScale) {
        values.remove(Role.LATITUDE);
        values.remove(Role.PARALLEL_1);
        boolean isAtPole = Math.abs(Math.abs(trueScale) - 90) < Role.LATITUDE.tolerance;
        values.put(isAtPole ? Role.LATITUDE : Role.PARALLEL_1, trueScale);
        return isAtPole ? Method.POLAR_A : Method.POLAR_B;
    }

    double value(Role role) {
        return values.getOrDefault(role, role == Role.SCALE ? 1.0 : 0.0);
    }

    double radians(Role role) {
        return Math.toRadians(value(role));
    }

    /** As files have it: lengths in the unit of coordinates. */
    double valueIn(Unit unit, Role role) {
        return role.isLength() ? value(role) / unit.size() : value(role);
    }

    boolean isSameAs(Conversion other) {
        if (method != other.method || method == Method.FOREIGN) {
            return false;
        }
        for (Role role : Role.values()) {
            double difference = sorted(role) - other.sorted(role);
            boolean isDirection = role == Role.AZIMUTH || role == Role.SKEW;
            if (Math.abs(isDirection ? Longitudes.near(difference, 0) : difference) > role.tolerance) {
                return false;
            }
        }
        return true;
    }

    /** The order of two standard parallels means nothing. */
    private double sorted(Role role) {
        return switch (role) {
            case PARALLEL_1 -> Math.min(value(Role.PARALLEL_1), value(Role.PARALLEL_2));
            case PARALLEL_2 -> Math.max(value(Role.PARALLEL_1), value(Role.PARALLEL_2));
            default -> value(role);
        };
    }
}
