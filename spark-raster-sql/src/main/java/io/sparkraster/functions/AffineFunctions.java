package io.sparkraster.functions;

import static org.apache.spark.sql.functions.call_function;

import io.sparkraster.Api;
import org.apache.spark.sql.Column;

/** The {@code affine} functions of docs/sql-reference.md, for columns. What {@link RasterFunctions} says holds here too. */
@Api
public final class AffineFunctions {
    private AffineFunctions() {}

    public static Column affine(Column a, Column b, Column c, Column d, Column e, Column f) {
        return call_function("affine", a, b, c, d, e, f);
    }

    public static Column affine_identity() {
        return call_function("affine_identity");
    }

    public static Column affine_translation(Column x, Column y) {
        return call_function("affine_translation", x, y);
    }

    /** Optional: {@code y}. */
    public static Column affine_scale(Column x, Column... optional) {
        return Calls.withMore("affine_scale", optional, x);
    }

    /** Optional: {@code pivot}. */
    public static Column affine_rotation(Column angle, Column... optional) {
        return Calls.withMore("affine_rotation", optional, angle);
    }

    /** Optional: {@code x_angle}, {@code y_angle}. */
    public static Column affine_shear(Column... optional) {
        return Calls.withMore("affine_shear", optional);
    }

    public static Column affine_from_origin(Column west, Column north, Column xsize, Column ysize) {
        return call_function("affine_from_origin", west, north, xsize, ysize);
    }

    public static Column affine_from_bounds(
            Column west, Column south, Column east, Column north, Column width, Column height) {
        return call_function("affine_from_bounds", west, south, east, north, width, height);
    }

    public static Column affine_from_gcps(Column gcps) {
        return call_function("affine_from_gcps", gcps);
    }

    public static Column affine_from_gdal(Column geotransform) {
        return call_function("affine_from_gdal", geotransform);
    }

    public static Column affine_to_gdal(Column transform) {
        return call_function("affine_to_gdal", transform);
    }

    public static Column affine_from_world_file(Column text) {
        return call_function("affine_from_world_file", text);
    }

    public static Column affine_to_world_file(Column transform) {
        return call_function("affine_to_world_file", transform);
    }

    public static Column affine_apply(Column transform, Column x, Column y) {
        return call_function("affine_apply", transform, x, y);
    }

    public static Column affine_multiply(Column s, Column t) {
        return call_function("affine_multiply", s, t);
    }

    public static Column affine_invert(Column transform) {
        return call_function("affine_invert", transform);
    }

    public static Column affine_determinant(Column transform) {
        return call_function("affine_determinant", transform);
    }

    /** Optional: {@code y_factor}. */
    public static Column affine_rescale(Column transform, Column xFactor, Column... optional) {
        return Calls.withMore("affine_rescale", optional, transform, xFactor);
    }

    /** Optional: {@code precision}. */
    public static Column affine_almost_equals(Column s, Column t, Column... optional) {
        return Calls.withMore("affine_almost_equals", optional, s, t);
    }

    public static Column affine_is_identity(Column transform) {
        return call_function("affine_is_identity", transform);
    }

    public static Column affine_is_rectilinear(Column transform) {
        return call_function("affine_is_rectilinear", transform);
    }

    public static Column affine_is_conformal(Column transform) {
        return call_function("affine_is_conformal", transform);
    }

    public static Column affine_is_orthonormal(Column transform) {
        return call_function("affine_is_orthonormal", transform);
    }

    public static Column affine_is_degenerate(Column transform) {
        return call_function("affine_is_degenerate", transform);
    }
}
