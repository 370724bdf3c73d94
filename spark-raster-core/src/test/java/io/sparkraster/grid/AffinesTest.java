package io.sparkraster.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class AffinesTest {
    private static final Xy ORIGIN = new Xy(0, 0);

    @Test
    void rightAnglesAreExactWhateverTheTurn() {
        assertThat(Affines.rotation(-270, ORIGIN)).isEqualTo(new Affine(0, -1, 0, 1, 0, 0));
        assertThat(Affines.rotation(3780, new Xy(1, 2))).isEqualTo(new Affine(-1, 0, 2, 0, -1, 4));
        assertThat(Affines.rotation(30, ORIGIN).toGdal())
                .containsExactly(new double[] {0, Math.sqrt(0.75), -0.5, 0, 0.5, Math.sqrt(0.75)}, within(1e-15));
    }

    @Test
    void shearsAreExactAt45DegreesAndRefusedAt90() {
        assertThat(Affines.shear(180, -45)).isEqualTo(new Affine(1, 0, 0, -1, 1, 0));
        assertThatThrownBy(() -> Affines.shear(0, -90)).hasMessageContaining("right angle");
    }

    @Test
    void sizesComeOutInDecimals() {
        assertThat(Affines.fromBounds(new Bounds(163.95, -49.05, 180.05, -31.95), 161, 171))
                .isEqualTo(new Affine(0.1, 0, 163.95, 0, -0.1, -31.95));
        assertThat(Affines.rescale(new Affine(0.1, 1, 5, 2, -0.1, 6), 3, 7))
                .isEqualTo(new Affine(0.3, 7, 5, 6, -0.7, 6));
    }

    @Test
    void controlPointsAreFittedByLeastSquares() {
        // One corner is off by 4 in x: each slope takes half of that, and the origin gives back a quarter.
        List<ControlPoint> points = List.of(
                new ControlPoint(0, 0, 5e6, 9e6), new ControlPoint(0, 1, 5e6 + 10, 9e6 + 1),
                new ControlPoint(1, 0, 5e6, 9e6 - 10), new ControlPoint(1, 1, 5e6 + 14, 9e6 - 9));

        assertThat(Affines.fromControlPoints(points)).isEqualTo(new Affine(12, 2, 5e6 - 1, 1, -10, 9e6));
    }

    @Test
    void controlPointsOnALineAreRefused() {
        List<ControlPoint> line = DoubleStream.of(0.1, 0.2, 0.7)
                .mapToObj(i -> new ControlPoint(i, 3 * i, i, i * i))
                .toList();

        assertThatThrownBy(() -> Affines.fromControlPoints(line)).hasMessageContaining("3 on a line");
        assertThatThrownBy(() -> Affines.fromControlPoints(List.of())).hasMessageContaining("there are 0");
    }

    @Test
    void worldFilesPlaceTheFirstCentre() {
        Affine rotated = new Affine(0.1, 0.02, 163.95, 0.04, -0.1, -31.95);

        assertThat(Affines.toWorldFile(rotated)).isEqualTo("0.1\n0.04\n0.02\n-0.1\n164.01\n-31.98\n");
        assertThat(Affines.fromWorldFile("\uFEFF0,1\r\n4e-2\r\n.02\r\n-0.1\r\n\r\n164.01\r\n-31.98"))
                .isEqualTo(rotated);
        assertThatThrownBy(() -> Affines.fromWorldFile("1 0 0 1 0")).hasMessageContaining("six numbers");
    }

    @Test
    void testsHoldForTinyAndHugePixels() {
        for (double size : new double[] {1e-7, 1e7}) {
            Affine turned = Affines.rotation(30, ORIGIN).multiply(Affines.scale(size, -size));

            assertThat(Affines.isRectilinear(turned)).isFalse();
            assertThat(Affines.isConformal(turned)).isTrue();
            assertThat(Affines.isConformal(Affines.shear(10, 0).multiply(Affines.scale(size, size))))
                    .isFalse();
        }
    }
}
