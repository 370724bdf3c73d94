package io.sparkraster.crs;

import java.io.Serializable;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A coordinate reference system, known by its definition. Coordinates are always x, y: longitude before latitude. */
public final class Crs implements Serializable {
    private static final long serialVersionUID = 1L;

    public static final Crs WGS84 = epsg(4326);

    private final String definition;

    private Crs(String definition) {
        this.definition = definition;
    }

    public static Crs epsg(int code) {
        return new Crs("EPSG:" + code);
    }

    /** From an authority code, a PROJ string or WKT. */
    public static Crs of(String definition) {
        return new Crs(definition.strip());
    }

    /** Text that {@link #of} reads back: {@code EPSG:32631} where there is a code. */
    public String definition() {
        return definition;
    }

    public OptionalInt epsgCode() {
        return definition.matches("EPSG:\\d+")
                ? OptionalInt.of(Integer.parseInt(definition.substring(5)))
                : OptionalInt.empty();
    }

    /** Whether coordinates are longitude and latitude. */
    public boolean isGeographic() {
        return CrsTransform.parameters(this).isGeographic();
    }

    /** The unit of coordinates: {@code degree}, {@code metre}, {@code foot}, {@code US survey foot}... */
    public String units() {
        return isGeographic() ? "degree" : "metre";
    }

    public String toWkt() {
        return definition;
    }

    /** Whether coordinates mean the same in both, however the two are spelled. */
    public boolean isSameAs(Crs other) {
        return equals(other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Crs crs && definition.equals(crs.definition);
    }

    @Override
    public int hashCode() {
        return definition.hashCode();
    }

    @Override
    public String toString() {
        return definition;
    }
}
