package io.sparkraster.functions.catalog;

import static io.sparkraster.functions.framework.ArgumentType.CONTROL_POINTS;
import static io.sparkraster.functions.framework.ArgumentType.NUMBER;
import static io.sparkraster.functions.framework.ArgumentType.NUMBERS;
import static io.sparkraster.functions.framework.ArgumentType.POINT;
import static io.sparkraster.functions.framework.ArgumentType.TEXT;
import static io.sparkraster.functions.framework.ArgumentType.TRANSFORM;
import static io.sparkraster.functions.framework.ArgumentType.WHOLE;
import static io.sparkraster.functions.framework.Declaration.function;

import io.sparkraster.functions.framework.Parameter;
import io.sparkraster.functions.framework.Result;
import io.sparkraster.functions.framework.SqlFunction;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Affines;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Xy;
import java.util.List;
import java.util.stream.Stream;

/** The functions that make affine transforms, and that write them in other tools' forms. */
final class AffineMakers {
    static final List<SqlFunction> ALL = List.of(
            function("affine", "The transform x = a * col + b * row + c, y = d * col + e * row + f.")
                    .takes(Stream.of("a", "b", "c", "d", "e", "f")
                            .map(NUMBER::named)
                            .toArray(Parameter[]::new))
                    .example("SELECT affine(10, 0, 500, 0, -10, 900)", "{a: 10, b: 0, c: 500, d: 0, e: -10, f: 900}")
                    .scalar(
                            Result.TRANSFORM,
                            in -> new Affine(
                                    in.number("a"),
                                    in.number("b"),
                                    in.number("c"),
                                    in.number("d"),
                                    in.number("e"),
                                    in.number("f"))),
            function("affine_identity", "The transform that changes nothing.")
                    .example("SELECT affine_identity()", "{a: 1, b: 0, c: 0, d: 0, e: 1, f: 0}")
                    .scalar(Result.TRANSFORM, in -> Affine.IDENTITY),
            function("affine_translation", "A shift by x and y.")
                    .takes(NUMBER.named("x"), NUMBER.named("y"))
                    .example("SELECT affine_translation(5, -2)", "{a: 1, b: 0, c: 5, d: 0, e: 1, f: -2}")
                    .scalar(Result.TRANSFORM, in -> Affines.translation(in.number("x"), in.number("y"))),
            function("affine_scale", "A scaling from the origin.")
                    .takes(NUMBER.named("x"), NUMBER.named("y").optional().means("By default the same as x."))
                    .example("SELECT affine_scale(30, -30)", "{a: 30, b: 0, c: 0, d: 0, e: -30, f: 0}")
                    .scalar(Result.TRANSFORM, in -> Affines.scale(in.number("x"), in.number(in.has("y") ? "y" : "x"))),
            function("affine_rotation", "A counter-clockwise rotation. It is exact at right angles.")
                    .takes(
                            NUMBER.named("angle").means("In degrees."),
                            POINT.named("pivot").optional().means("By default the origin."))
                    .example(
                            "SELECT affine_rotation(90, pivot => array(1, 2))", "{a: 0, b: -1, c: 3, d: 1, e: 0, f: 1}")
                    .scalar(
                            Result.TRANSFORM,
                            in -> Affines.rotation(
                                    in.number("angle"), in.has("pivot") ? in.point("pivot") : new Xy(0, 0))),
            function("affine_shear", "A shear parallel to the x axis and to the y axis, by angles in degrees.")
                    .takes(
                            NUMBER.named("x_angle").orElse(0),
                            NUMBER.named("y_angle").orElse(0))
                    .example("SELECT affine_shear(45)", "{a: 1, b: 1, c: 0, d: 0, e: 1, f: 0}")
                    .scalar(Result.TRANSFORM, in -> Affines.shear(in.number("x_angle"), in.number("y_angle"))),
            function("affine_from_origin", "A north-up grid, from its upper left corner and positive pixel sizes.")
                    .takes(NUMBER.named("west"), NUMBER.named("north"), NUMBER.named("xsize"), NUMBER.named("ysize"))
                    .example("SELECT affine_from_origin(100, 200, 10, 5)", "{a: 10, b: 0, c: 100, d: 0, e: -5, f: 200}")
                    .scalar(
                            Result.TRANSFORM,
                            in -> Affine.fromOrigin(
                                    in.number("west"), in.number("north"), in.number("xsize"), in.number("ysize"))),
            function("affine_from_bounds", "The north-up grid of width by height pixels that fills a box.")
                    .takes(
                            NUMBER.named("west"),
                            NUMBER.named("south"),
                            NUMBER.named("east"),
                            NUMBER.named("north"),
                            WHOLE.named("width"),
                            WHOLE.named("height"))
                    .example(
                            "SELECT affine_from_bounds(0, 40, 10, 50, 100, 20)",
                            "{a: 0.1, b: 0, c: 0, d: 0, e: -0.5, f: 50}")
                    .scalar(
                            Result.TRANSFORM,
                            in -> Affines.fromBounds(
                                    new Bounds(
                                            in.number("west"),
                                            in.number("south"),
                                            in.number("east"),
                                            in.number("north")),
                                    in.whole("width"),
                                    in.whole("height"))),
            function("affine_from_gcps", "The least-squares fit to three or more ground control points.")
                    .takes(CONTROL_POINTS.named("gcps").means("Row 0, column 0 is the first pixel's outer corner."))
                    .example(
                            """
                            SELECT affine_from_gcps(collect_list(struct(*)))
                            FROM VALUES (0, 0, 100, 200), (0, 3, 130, 200), (3, 0, 100, 170) AS gcps(row, col, x, y)""",
                            "{a: 10, b: 0, c: 100, d: 0, e: -10, f: 200}")
                    .scalar(Result.TRANSFORM, in -> Affines.fromControlPoints(in.controlPoints("gcps"))),
            function("affine_from_gdal", "The transform of a GDAL geotransform, whose order is c, a, b, f, d, e.")
                    .takes(NUMBERS.named("geotransform"))
                    .example(
                            "SELECT affine_from_gdal(array(100, 10, 0, 200, 0, -10))",
                            "{a: 10, b: 0, c: 100, d: 0, e: -10, f: 200}")
                    .scalar(Result.TRANSFORM, in -> Affine.fromGdal(in.numbers("geotransform"))),
            function("affine_to_gdal", "The coefficients in GDAL's order.")
                    .takes(TRANSFORM.named("transform"))
                    .example("SELECT affine_to_gdal(affine(1, 2, 3, 4, 5, 6))", "[3, 1, 2, 6, 4, 5]")
                    .scalar(Result.NUMBERS, in -> in.transform("transform").toGdal()),
            function("affine_from_world_file", "The transform in a world file, which places the first pixel's centre.")
                    .takes(TEXT.named("text").means("The file's six numbers."))
                    .example(
                            "SELECT affine_from_world_file('10 0 0 -10 105 195')",
                            "{a: 10, b: 0, c: 100, d: 0, e: -10, f: 200}")
                    .scalar(Result.TRANSFORM, in -> Affines.fromWorldFile(in.text("text"))),
            function("affine_to_world_file", "The six lines of a world file.")
                    .takes(TRANSFORM.named("transform"))
                    .example("SELECT split(affine_to_world_file(affine(10, 2, 100, 4, -10, 200)), '\\n')[4]", "106")
                    .scalar(Result.TEXT, in -> Affines.toWorldFile(in.transform("transform"))));

    private AffineMakers() {}
}
