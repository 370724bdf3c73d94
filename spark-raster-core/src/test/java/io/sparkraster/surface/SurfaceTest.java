package io.sparkraster.surface;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestRaster;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Window;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class SurfaceTest {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final Affine UTM = Affine.fromOrigin(500_000, 5_800_000, 0.3, 0.5);
    private static final Window EXTENT = new Window(0, 0, 40, 30);

    /** Scattered, or for even seeds on pixel centres, where many lie on one line or circle. */
    private static Coordinate[] points(long seed, DoubleBinaryOperator value) {
        Random random = new Random(seed);
        Coordinate[] points = new Coordinate[8 + random.nextInt(300)];
        Arrays.setAll(points, i -> {
            double col = seed % 2 == 0 ? 2 * random.nextInt(20) + 0.5 : 44 * random.nextDouble() - 2;
            double row = seed % 2 == 0 ? 2 * random.nextInt(15) + 0.5 : 34 * random.nextDouble() - 2;
            return new Coordinate(UTM.x(col, row), UTM.y(col, row), value.applyAsDouble(col, row));
        });
        return points;
    }

    private static Sites sites(Coordinate... points) {
        return Sites.of(Stream.of(points)
                .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.getZ()))
                .toArray());
    }

    private static Coordinate centre(int pixel) {
        int row = pixel / EXTENT.width();
        return new Coordinate(UTM.x(pixel % EXTENT.width() + 0.5, 0), UTM.y(0, row + 0.5));
    }

    @Property(tries = 60, seed = "1")
    void neitherWindowsNorTheOrderOfPointsMatter(@ForAll long seed, @ForAll @IntRange(min = 2, max = 17) int tileSize) {
        Coordinate[] points = points(seed, (col, row) -> Math.sin(col * row));
        Sites sites = sites(points);
        Collections.shuffle(Arrays.asList(points), new Random(seed));
        for (BiFunction<Sites, Affine, Surface> method :
                List.<BiFunction<Sites, Affine, Surface>>of(LinearSurface::of, NearestSurface::new)) {
            Surface surface = method.apply(sites, UTM);
            assertThat(TestRaster.byWindow(
                            EXTENT, tileSize, w -> surface.within(w).values(w)))
                    .isEqualTo(method.apply(sites(points), UTM).values(EXTENT));
        }
    }

    @Property(tries = 150, seed = "2")
    void linearGivesBackAPlaneOnAllOfTheHullAndNothingBeyond(@ForAll long seed) {
        Coordinate[] points = points(seed, (col, row) -> 3 * col - 2 * row);
        Geometry hull = new ConvexHull(points, FACTORY).getConvexHull();
        double[] values = LinearSurface.of(sites(points), UTM).values(EXTENT);
        for (int i = 0; i < values.length; i++) {
            int row = i / EXTENT.width();
            double plane = 3 * (i % EXTENT.width() + 0.5) - 2 * (row + 0.5);
            boolean inside = hull.isWithinDistance(FACTORY.createPoint(centre(i)), 1e-7);
            assertThat(values[i]).isCloseTo(inside ? plane : Double.NaN, within(1e-6));
        }
    }

    /** Rounding leaves the points of a turned lattice nearly, but not quite, on lines and circles. */
    @Property(tries = 300, seed = "4")
    void linearFollowsTheCellsOfAnyLattice(@ForAll long seed) {
        Random random = new Random(seed);
        double angle = random.nextInt(3) == 0 ? 0 : random.nextDouble();
        double size = Math.pow(10, -random.nextInt(4));
        double origin = random.nextBoolean() ? 0 : 1e4 * size * random.nextInt(99);
        double cos = size * Math.cos(angle);
        double sin = size * Math.sin(angle);
        Affine turned = new Affine(cos, sin, origin, sin, -cos, origin);
        DoubleStream.Builder triples = DoubleStream.builder();
        for (int col = 0; col <= 20; col += 2) {
            for (int row = 0; row <= 20; row += 2) {
                triples.add(turned.x(col + 0.5, row + 0.5)).add(turned.y(col + 0.5, row + 0.5));
                triples.add(col * col + row * row);
            }
        }
        double[] values =
                LinearSurface.of(Sites.of(triples.build().toArray()), turned).values(new Window(0, 0, 21, 21));
        for (int col = 0; col <= 20; col++) {
            for (int row = 0; row <= 20; row++) {
                // Midway between n - 1 and n + 1, the mean of their squares is n * n + 1.
                assertThat(values[21 * row + col]).isCloseTo(col * col + col % 2 + row * row + row % 2, within(1e-6));
            }
        }
    }

    @Test
    void linearSplitsAKiteAlongItsShortDiagonal() {
        Sites kite = Sites.of(new double[] {-10, 0, 100, 10, 0, 100, 0, 2, 0, 0, -2, 4});
        assertThat(LinearSurface.of(kite, Affine.fromOrigin(-2.5, 0.5, 5, 1)).values(new Window(0, 0, 2, 1)))
                .containsExactly(new double[] {2, 51}, within(1e-12));
    }

    @Property(tries = 40, seed = "3")
    void nearestIsThePointAtTheLeastDistanceOnTheMap(@ForAll long seed) {
        Coordinate[] points = points(seed | 1, (col, row) -> col);
        double[] values = new NearestSurface(sites(points), UTM).values(EXTENT);
        for (int i = 0; i < values.length; i++) {
            assertThat(values[i])
                    .isEqualTo(Collections.min(List.of(points), Comparator.comparingDouble(centre(i)::distance))
                            .getZ());
        }
    }

    @Test
    void pointsAtOnePlaceCountAsTheirMean() {
        Sites twice = Sites.of(new double[] {0, 0, 1, 5, 0, 9, 0, 0, 2});
        assertThat(new NearestSurface(twice, Affine.IDENTITY).values(new Window(0, 0, 4, 1)))
                .containsExactly(1.5, 1.5, 1.5, 9);
    }

    @Test
    void linearRefusesPointsOnOneLine() {
        Sites line = Sites.of(new double[] {0, 0, 1, 1, 1, 2, 2, 2, 3, 5, 5, 4});
        assertThatThrownBy(() -> LinearSurface.of(line, Affine.IDENTITY)).hasMessageContaining("not on one line");
    }
}
