package io.sparkraster.render;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class RenderTest {
    @Test
    void theStretchRunsFromThe2ndToThe98thPercentileOfFiniteValues() {
        double[] values = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> i == 100 ? 1e9 : i)
                .toArray();
        assertThat(Stretch.of(List.of(values, new double[] {Double.NaN, Double.NEGATIVE_INFINITY})))
                .isEqualTo(new Stretch(2, 98));
    }

    @Test
    void rareValuesAndFlatRastersStillGetAScale() {
        double[] values = new double[1000];
        assertThat(Stretch.of(List.of(values))).isEqualTo(new Stretch(-0.5, 0.5));
        values[3] = 7;
        assertThat(Stretch.of(List.of(values))).isEqualTo(new Stretch(0, 7));
    }

    @Test
    void ticksAreRoundNumbersWithinTheScale() {
        assertThat(new Stretch(-0.25, 0.89).ticks(6))
                .extracting(Stretch::label)
                .containsExactly("−0.2", "0.0", "0.2", "0.4", "0.6", "0.8");
        assertThat(new Stretch(-Double.MAX_VALUE, Double.MAX_VALUE).ticks(6)).hasSize(7);
    }

    @Test
    void aRampClampsAndLeavesMissingPixelsTransparent() throws IOException {
        byte[] png =
                Colouring.ramp("v", ColorMap.GRAY, new Stretch(0, 10)).toPng(2, new double[] {-5, 2, Double.NaN, 50});
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
        assertThat(image.getRGB(0, 0, 2, 2, null, 0, 2)).containsExactly(0xFF000000, 0xFF333333, 0, 0xFFFFFFFF);
    }

    @Test
    void threeBandsAreRedGreenAndBlue() {
        Colouring colouring = Colouring.channels(List.of("a", "b", "c"), Collections.nCopies(3, new Stretch(0, 255)));
        assertThat(colouring.colours(new double[][] {{1, 1}, {2, Double.NaN}, {3, 3}}))
                .containsExactly(0xFF010203, 0);
    }

    @Test
    void wholeNumbersGetBinsOfEquallyMany() {
        double[] values = IntStream.range(0, 150).asDoubleStream().toArray();
        Histogram histogram = Histogram.over(Histogram.Span.of(values), 1);
        histogram.add(0, values);
        Histogram other = Histogram.over(Histogram.Span.of(values), 1);
        other.add(0, new double[] {0, Double.NaN, 900});
        long[] expected = LongStream.range(0, 75).map(bin -> bin == 0 ? 3 : 2).toArray();
        assertThat(histogram.merge(other).counts(0)).containsExactly(expected);
    }

    @Test
    void theLargestFractionFallsInTheLastBin() {
        double[] values = {0.5, 1.003, 1.5};
        Histogram histogram = Histogram.over(Histogram.Span.of(values), 1);
        histogram.add(0, values);
        assertThat(IntStream.range(0, 100).filter(bin -> histogram.counts(0)[bin] == 1))
                .containsExactly(0, 50, 99);
    }
}
