package io.sparkraster.grid;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Makes and tests transforms, with the meanings of the Python package {@code affine}. Where that has a fixed
 * tolerance, the tests here have one relative to the pixel's size, so they hold for pixels of 0.00001 degrees too.
 */
@Api
public final class Affines {
    public static final double TOLERANCE = 1e-5;

    /** Points whose spread across their line is less than about a millionth of that along it are on that line. */
    private static final double COLLINEAR = 1e-12;

    private Affines() {}

    public static Affine translation(double x, double y) {
        return new Affine(1, 0, x, 0, 1, y);
    }

    public static Affine scale(double x, double y) {
        return new Affine(x, 0, 0, 0, y, 0);
    }

    /** Counter-clockwise; exact at right angles. */
    public static Affine rotation(double degrees, Xy pivot) {
        double cos = sin(degrees % 360 + 90);
        double sin = sin(degrees);
        return new Affine(
                cos,
                -sin,
                pivot.x() - pivot.x() * cos + pivot.y() * sin,
                sin,
                cos,
                pivot.y() - pivot.x() * sin - pivot.y() * cos);
    }

    /** Parallel to the x axis by one angle, and to the y axis by the other. */
    public static Affine shear(double xDegrees, double yDegrees) {
        return new Affine(1, tan(xDegrees), 0, tan(yDegrees), 1, 0);
    }

    /** The north-up grid of this many pixels that fills the bounds. Sizes are worked out in decimal arithmetic. */
    public static Affine fromBounds(Bounds bounds, int width, int height) {
        if (width < 1
                || height < 1
                || !Double.isFinite(bounds.xmax() - bounds.xmin() + bounds.ymax() - bounds.ymin())) {
            throw new RasterException("Cannot fill %s with %d x %d pixels".formatted(bounds, width, height));
        }
        return Affine.fromOrigin(
                bounds.xmin(),
                bounds.ymax(),
                step(bounds.xmin(), bounds.xmax(), width),
                step(bounds.ymin(), bounds.ymax(), height));
    }

    /** The least-squares fit. The points are centred first, which keeps it stable for coordinates in the millions. */
    public static Affine fromControlPoints(List<ControlPoint> points) {
        ToDoubleFunction<ControlPoint> col = centred(points, ControlPoint::col);
        ToDoubleFunction<ControlPoint> row = centred(points, ControlPoint::row);
        ToDoubleFunction<ControlPoint> x = centred(points, ControlPoint::x);
        ToDoubleFunction<ControlPoint> y = centred(points, ControlPoint::y);
        double cc = dot(points, col, col);
        double cr = dot(points, col, row);
        double rr = dot(points, row, row);
        double determinant = cc * rr - cr * cr;
        if (points.size() < 3 || determinant <= COLLINEAR * cc * rr) {
            throw new RasterException(
                    "A transform needs three control points that are not on one line, but there are %s"
                            .formatted(points.size() < 3 ? points.size() : points.size() + " on a line"));
        }
        double a = (dot(points, x, col) * rr - dot(points, x, row) * cr) / determinant;
        double b = (dot(points, x, row) * cc - dot(points, x, col) * cr) / determinant;
        double d = (dot(points, y, col) * rr - dot(points, y, row) * cr) / determinant;
        double e = (dot(points, y, row) * cc - dot(points, y, col) * cr) / determinant;
        return new Affine(
                a,
                b,
                mean(points, p -> p.x() - a * p.col() - b * p.row()),
                d,
                e,
                mean(points, p -> p.y() - d * p.col() - e * p.row()));
    }

    /** From the six lines of a world file: a, d, b, e, and the centre of the first pixel. Decimal commas are read. */
    public static Affine fromWorldFile(String text) {
        List<String> words = Pattern.compile("[\\s\\uFEFF]+")
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .limit(7)
                .toList();
        if (words.size() != 6
                || !words.stream()
                        .allMatch(word -> word.matches("[+-]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][+-]?\\d++)?"))) {
            throw new RasterException("A world file has six numbers, one a line, but the text is '%.60s'"
                    .formatted(text.replaceAll("\\s+", " ")));
        }
        double[] n = words.stream()
                .mapToDouble(word -> Double.parseDouble(word.replace(',', '.')))
                .toArray();
        Xy corner = new Grid(new Affine(n[0], n[2], n[4], n[1], n[3], n[5]), 0, 0).position(-0.5, -0.5);
        return new Affine(n[0], n[2], corner.x(), n[1], n[3], corner.y());
    }

    public static String toWorldFile(Affine t) {
        Xy centre = new Grid(t, 0, 0).position(0.5, 0.5);
        return DoubleStream.of(t.a(), t.d(), t.b(), t.e(), centre.x(), centre.y())
                .mapToObj(number ->
                        BigDecimal.valueOf(number).stripTrailingZeros().toPlainString() + "\n")
                .collect(Collectors.joining());
    }

    /** The same corner and directions, with pixels so many times as wide and as high. */
    public static Affine rescale(Affine t, double xFactor, double yFactor) {
        if (!(xFactor > 0 && yFactor > 0 && Double.isFinite(xFactor + yFactor))) {
            throw new RasterException("Factors must be positive, but are %s and %s".formatted(xFactor, yFactor));
        }
        Grid steps = new Grid(new Affine(t.a(), t.b(), 0, t.d(), t.e(), 0), 0, 0);
        Xy across = steps.position(xFactor, 0);
        Xy down = steps.position(0, yFactor);
        return new Affine(across.x(), down.x(), t.c(), across.y(), down.y(), t.f());
    }

    /** A pixel's width and height: the lengths of its edges, however it is turned. */
    public static Xy resolution(Affine t) {
        return new Xy(Math.hypot(t.a(), t.d()), Math.hypot(t.b(), t.e()));
    }

    /** Whether each coefficient is the same, or differs by less than {@code precision}. */
    public static boolean almostEqual(Affine s, Affine t, double precision) {
        if (!(precision >= 0)) {
            throw new RasterException("A precision cannot be " + precision);
        }
        double[] first = s.toGdal();
        double[] second = t.toGdal();
        return IntStream.range(0, first.length)
                .allMatch(i -> first[i] == second[i] || Math.abs(first[i] - second[i]) < precision);
    }

    public static boolean isIdentity(Affine t) {
        return almostEqual(t, Affine.IDENTITY, TOLERANCE);
    }

    /** Whether the edges of pixels run along the axes. */
    public static boolean isRectilinear(Affine t) {
        return (isSlight(t.d(), t.a()) && isSlight(t.b(), t.e())) || (isSlight(t.a(), t.d()) && isSlight(t.e(), t.b()));
    }

    /** Whether the edges of pixels meet at right angles. */
    public static boolean isConformal(Affine t) {
        Xy size = resolution(t);
        return isSlight(t.a() * t.b() + t.d() * t.e(), size.x() * size.y());
    }

    /** Whether it only moves, turns and mirrors. */
    public static boolean isOrthonormal(Affine t) {
        Xy size = resolution(t);
        return isConformal(t) && isSlight(1 - size.x() * size.x(), 1) && isSlight(1 - size.y() * size.y(), 1);
    }

    private static boolean isSlight(double value, double beside) {
        return Math.abs(value) <= TOLERANCE * Math.abs(beside);
    }

    private static double sin(double degrees) {
        double sin = Math.sin(Math.toRadians(degrees % 360));
        return degrees % 90 == 0 ? Math.rint(sin) : sin;
    }

    private static double tan(double degrees) {
        if (Math.abs(degrees % 180) == 90) {
            throw new RasterException("Cannot shear by a right angle, as %s degrees is".formatted(degrees));
        }
        double tan = Math.tan(Math.toRadians(degrees % 180));
        return degrees % 45 == 0 ? Math.rint(tan) : tan;
    }

    private static double step(double from, double to, int count) {
        return BigDecimal.valueOf(to)
                .subtract(BigDecimal.valueOf(from))
                .divide(BigDecimal.valueOf(count), MathContext.DECIMAL128)
                .doubleValue();
    }

    private static double mean(List<ControlPoint> points, ToDoubleFunction<ControlPoint> value) {
        return points.stream().mapToDouble(value).average().orElse(0);
    }

    private static ToDoubleFunction<ControlPoint> centred(
            List<ControlPoint> points, ToDoubleFunction<ControlPoint> value) {
        double mean = mean(points, value);
        return point -> value.applyAsDouble(point) - mean;
    }

    private static double dot(
            List<ControlPoint> points, ToDoubleFunction<ControlPoint> u, ToDoubleFunction<ControlPoint> v) {
        return points.stream()
                .mapToDouble(point -> u.applyAsDouble(point) * v.applyAsDouble(point))
                .sum();
    }
}
