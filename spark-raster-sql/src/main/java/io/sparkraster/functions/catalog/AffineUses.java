package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.framework.ArgumentType.NUMBER;
import static io.sparkraster.functions.framework.ArgumentType.TRANSFORM;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.Result;
import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Affines;
import io.sparkraster.grid.Xy;
import java.util.List;

/** The functions that apply, combine and test affine transforms. */
final class AffineUses {
    private static final Parameter T = TRANSFORM.named("transform");

    static final List<SqlFunction> ALL = List.of(
            function("affine_apply", "Where a transform takes a point. For a grid, x is the column and y the row.")
                    .takes(T, NUMBER.named("x"), NUMBER.named("y"))
                    .example("SELECT affine_apply(affine(1, 2, 3, 4, 5, 6), 10, 100)", "{x: 213, y: 546}")
                    .scalar(Result.XY, in -> apply(in.transform("transform"), in.number("x"), in.number("y"))),
            function("affine_multiply", "The transform that applies t first, and then s.")
                    .takes(TRANSFORM.named("s"), TRANSFORM.named("t"))
                    .example(
                            "SELECT affine_multiply(affine_scale(2), affine_translation(1, 3))",
                            "{a: 2, b: 0, c: 2, d: 0, e: 2, f: 6}")
                    .scalar(Result.TRANSFORM, in -> in.transform("s").multiply(in.transform("t"))),
            function("affine_invert", "The inverse. A degenerate transform has none, and is an error.")
                    .takes(T)
                    .example(
                            "SELECT affine_invert(affine(10, 0, 100, 0, -10, 200))",
                            "{a: 0.1, b: 0, c: -10, d: 0, e: -0.1, f: 20}")
                    .scalar(Result.TRANSFORM, in -> in.transform("transform").invert()),
            function("affine_determinant", "A pixel's area in map units, negative for a north-up grid.")
                    .takes(T)
                    .example("SELECT affine_determinant(affine(1, 2, 3, 4, 5, 6))", "-3")
                    .scalar(Result.NUMBER, in -> in.transform("transform").determinant()),
            function("affine_rescale", "The grid with the same corner, and pixels so many times as wide and as high.")
                    .takes(
                            T,
                            NUMBER.named("x_factor"),
                            NUMBER.named("y_factor").optional().means("By default the same as x_factor."))
                    .example(
                            "SELECT affine_rescale(affine(10, 0, 100, 0, -10, 200), 2)",
                            "{a: 20, b: 0, c: 100, d: 0, e: -20, f: 200}")
                    .scalar(
                            Result.TRANSFORM,
                            in -> Affines.rescale(
                                    in.transform("transform"),
                                    in.number("x_factor"),
                                    in.number(in.has("y_factor") ? "y_factor" : "x_factor"))),
            function("affine_almost_equals", "Whether each coefficient differs by less than a precision.")
                    .takes(
                            TRANSFORM.named("s"),
                            TRANSFORM.named("t"),
                            NUMBER.named("precision")
                                    .orElse(Affines.TOLERANCE)
                                    .means("In map units; lower it for grids in degrees."))
                    .example("SELECT affine_almost_equals(affine_scale(2), affine_scale(2.000001))", "true")
                    .scalar(
                            Result.BOOLEAN,
                            in -> Affines.almostEqual(in.transform("s"), in.transform("t"), in.number("precision"))),
            function("affine_is_identity", "Whether it changes nothing, to within 0.00001.")
                    .takes(T)
                    .example(
                            "SELECT affine_is_identity(affine_rotation(360)), affine_is_identity(affine_scale(2))",
                            "true | false")
                    .scalar(Result.BOOLEAN, in -> Affines.isIdentity(in.transform("transform"))),
            function(
                            "affine_is_rectilinear",
                            "Whether pixel edges run along the axes, to within 0.00001 of their length.")
                    .takes(T)
                    .example(
                            "SELECT affine_is_rectilinear(affine_rotation(90)), affine_is_rectilinear(affine_rotation(30))",
                            "true | false")
                    .scalar(Result.BOOLEAN, in -> Affines.isRectilinear(in.transform("transform"))),
            function("affine_is_conformal", "Whether pixel edges meet at right angles, to within 0.00001 radians.")
                    .takes(T)
                    .example(
                            "SELECT affine_is_conformal(affine_scale(2, 3)), affine_is_conformal(affine_shear(10))",
                            "true | false")
                    .scalar(Result.BOOLEAN, in -> Affines.isConformal(in.transform("transform"))),
            function("affine_is_orthonormal", "Whether it only moves, turns and mirrors, to within 0.00001.")
                    .takes(T)
                    .example(
                            "SELECT affine_is_orthonormal(affine_rotation(30)), affine_is_orthonormal(affine_scale(2))",
                            "true | false")
                    .scalar(Result.BOOLEAN, in -> Affines.isOrthonormal(in.transform("transform"))),
            function("affine_is_degenerate", "Whether the determinant is exactly 0.")
                    .takes(T)
                    .example(
                            "SELECT affine_is_degenerate(affine_scale(1, 0)), affine_is_degenerate(affine_scale(1e-9))",
                            "true | false")
                    .scalar(Result.BOOLEAN, in -> in.transform("transform").isDegenerate()));

    private AffineUses() {}

    private static Xy apply(Affine t, double x, double y) {
        return new Xy(t.x(x, y), t.y(x, y));
    }
}
