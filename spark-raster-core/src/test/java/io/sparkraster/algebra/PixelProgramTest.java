package io.sparkraster.algebra;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PixelProgramTest {
    private static final Encoding BYTES = Encoding.of(CellType.UINT8);
    private static final Encoding SHORTS = Encoding.of(CellType.UINT16);

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            textBlock =
                    """
            a + b * 2 - 1; 10
            10 - a - b; 1
            -a * -b; 14
            a / b / 2; 1.75
            a / (b - 2); NaN
            a % b; 1
            -a % 4; -3
            a % 0; NaN
            a & 5 = 5; 1
            a >> 1 & 0b10; 2
            b | 0x10; 18
            a / b & 1; NaN
            a > b and not b >= 3; 1
            a < b or b <> 2; 0
            a <= 7 and a >= 7 and a == 7; 1
            a in (1, 7); 1
            a not in (b, 3); 1
            a in (1, null); NaN
            a between b and 7; 1
            a not between 1 and 6 and b; 1
            gap > 1; NaN
            gap > 1 and a < 0; 0
            gap > 1 and a > 0; NaN
            gap > 1 or a > 0; 1
            gap > 1 or a < 0; NaN
            not gap; NaN
            gap in (1, 2); NaN
            gap is null and a is not null; 1
            gap * 0; NaN
            pow(gap, 0); NaN
            max(a, gap); NaN
            if(gap > 0, 1, 0); NaN
            if(a > b, a, gap); 7
            if(a - 7, gap, b); 2
            coalesce(gap, null, b, a); 2
            nullif(a, 7); NaN
            nullif(a, gap); 7
            min(a, b, 3) + greatest(a, 9); 11
            clamp(a, 0, 5); 5
            round(a / 2) + round(-b - 0.5) * 10; -26
            floor(-a / 2) * ceil(a / 2); -16
            sqrt(-a); NaN
            ln(b - 2); NaN
            exp(ln(a)) + log10(b * 50) + log2(b * 4) + sqrt(a + b); 15
            abs(b - a) * sign(b - a); -5
            pow(b, a); 128
            degrees(atan2(b, b)) + sin(radians(a + 23)) + cos(pi()); 44.5
            tan(atan(a)) + degrees(asin(1 / b) + acos(1 / b)); 97
            classify(a, 1, 7, 9) + 10 * classify(b, 3); 2
            classify(gap, 0); NaN
            pixel_area() * A; 700
            2 * (3 + 4); 14
            """)
    void evaluates(String expression, double expected) {
        assertValues(new Pixels().with("a", 7).with("b", 2).with("gap", NaN).evaluate(expression), expected);
        Pixels bytes = new Pixels().with("a", BYTES, 7).with("b", BYTES, 2).with("gap", BYTES.withNodata("9"), 9);
        assertValues(bytes.evaluate(expression), expected);
        Pixels shorts = new Pixels().with("a", SHORTS, 7).with("b", SHORTS, 2).with("gap", SHORTS.withNodata("9"), 9);
        assertValues(shorts.evaluate(expression), expected);
    }

    @Test
    void arithmeticIsNeverInTheStorageType() {
        Pixels pixels = new Pixels().with("nir", SHORTS, 1000, 60000).with("red", SHORTS, 3000, 40000);
        assertValues(pixels.evaluate("ndvi(nir, red)"), -0.5, 0.2);
        assertValues(pixels.evaluate("nir - red"), -2000, 20000);
    }

    @Test
    void indicesFollowTheirFormulas() {
        Pixels pixels = new Pixels().with("n", 0.5).with("r", 0.1).with("b", 0.04);
        assertValues(pixels.evaluate("evi(n, r, b)"), 1 / 1.8);
        assertValues(pixels.evaluate("savi(n, r)"), 0.6 / 1.1);
        assertValues(pixels.evaluate("savi(n, r, 1)"), 0.5);
        for (String index : List.of("ndvi", "ndwi", "ndmi", "nbr", "normalized_difference")) {
            assertValues(pixels.evaluate(index + "(n, r)"), 2.0 / 3);
        }
    }

    @Test
    void normalisedDifferenceIsMissingForNegativeInputsAndZeroSums() {
        Pixels pixels = new Pixels().with("x", 0.3, -1e-30, 0, 0, 3e-20, NaN).with("y", -0.01, 1, 0, 2, 1e-20, 1);
        assertValues(pixels.evaluate("ndvi(x, y)"), NaN, NaN, NaN, -1, 0.5, NaN);
    }

    @Test
    void aSumThatIsOnlyRoundingErrorIsZero() {
        Encoding scaled = SHORTS.withScaling(0.1, -0.3);
        assertValues(
                new Pixels().with("x", scaled, 3, 6).with("y", scaled, 3, 4).evaluate("ndvi(x, y)"), NaN, 0.5);
        Pixels raw = new Pixels().with("x", SHORTS, 3, 6).with("y", SHORTS, 3, 4);
        assertValues(raw.evaluate("ndvi(x * 0.1 - 0.3, y * 0.1 - 0.3)"), NaN, 0.5);
    }

    @ParameterizedTest
    @EnumSource(names = {"UINT8", "UINT16", "FLOAT32"})
    void masksAndBitsSeeStoredValues(CellType type) {
        Pixels pixels = new Pixels().with("q", Encoding.of(type).withScaling(0.5, 7), 0, 1, 2, 3, 4, 8, 10, 11, 16, 64);
        assertValues(pixels.evaluate("sentinel2_clear(q)"), 0, 0, 1, 0, 1, 0, 0, 1, 1, 1);
        assertValues(pixels.evaluate("landsat_clear(q)"), 1, 0, 0, 0, 0, 0, 0, 0, 0, 1);
        assertValues(pixels.evaluate("hls_clear(q)"), 1, 1, 0, 0, 0, 0, 0, 0, 1, 1);
        assertValues(pixels.evaluate("floor(q / 2) & 1"), 0, 0, 1, 1, 0, 0, 1, 1, 0, 0);
        assertValues(pixels.evaluate("(q > 8) & (q < 12)"), 0, 0, 0, 1, 1, 1, 0, 0, 0, 0);
    }

    @Test
    void tablesKnowSignsNodataAndMasks() {
        Encoding signed = Encoding.of(CellType.INT8).withNodata("-128");
        Pixels pixels = new Pixels().with("x", Pixels.cells(signed, new byte[] {1, 1, 0}, -5, -128, 3));
        assertValues(pixels.evaluate("coalesce(x * 2, 99)"), -10, 99, 99);
    }

    @Test
    void tablesForTwoBytesKnowThemToo() {
        Encoding signed = Encoding.of(CellType.INT16).withNodata("-32768").withScaling(0.5, 0);
        Pixels pixels =
                new Pixels().with("x", Pixels.cells(signed, new byte[] {1, 1, 1, 1, 0}, -1, -3005, 32767, -32768, 3));

        assertValues(pixels.evaluate("coalesce(x % 1000, 99)"), -0.5, -502.5, 383.5, 99, 99);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 8, 13})
    void classifyCountsTheBreaksReached(int count) {
        double[] halves = IntStream.range(-2, 30).mapToDouble(i -> i / 2.0).toArray();
        String breaks = IntStream.range(0, count).mapToObj(String::valueOf).collect(Collectors.joining(", "));

        assertValues(
                new Pixels().with("x", halves).evaluate("classify(x, " + breaks + ")"),
                DoubleStream.of(halves)
                        .map(x -> Math.min(count, Math.floor(x) + 1))
                        .toArray());
    }

    @Test
    void foldingFactorsIntoSumsChangesNoDigit() {
        double[] x = new Random(1).doubles(500).toArray();
        double[] y = new Random(2).doubles(500).toArray();

        assertThat(new Pixels()
                        .with("x", x)
                        .with("y", y)
                        .evaluate("0.3 * x - 7.1 * (y * 0.6) + 1e3 - 0.7 + (x * 3 + 1 - y)"))
                .containsExactly(IntStream.range(0, 500)
                        .mapToDouble(i -> 0.3 * x[i] - 7.1 * (y[i] * 0.6) + 1e3 - 0.7 + (x[i] * 3 + 1 - y[i]))
                        .toArray());
    }

    @Test
    void whereMakesEveryOutputMissing() {
        Pixels pixels = new Pixels().with("x", 1, 2, 3, 4).with("land", BYTES.withNodata("9"), 1, 0, 9, 5);
        double[][] values = pixels.evaluate("x, coalesce(land, 0), 8", "land and x < 9");
        assertValues(values[0], 1, NaN, NaN, 4);
        assertValues(values[1], 1, NaN, NaN, 5);
        assertValues(values[2], 8, NaN, NaN, 8);
        assertValues(pixels.evaluate("x", "land = 7")[0], NaN, NaN, NaN, NaN);
        assertValues(pixels.evaluate("x", "false")[0], NaN, NaN, NaN, NaN);
        assertValues(pixels.evaluate("x", "true")[0], 1, 2, 3, 4);
    }

    @Test
    void sharedValuesOutliveTheirFirstUse() {
        double[][] values =
                new Pixels().with("x", 5).with("y", 3).evaluate("(x-y) * (x-y) + (x+y) / (x-y), x-y, y", "x-y > 0");
        assertThat(values).isDeepEqualTo(new double[][] {{8}, {2}, {3}});
    }

    @Test
    void followsTheEncodingOfEachWindow() {
        List<String> names = List.of("unused", "x");
        PixelProgram program = PixelProgram.compile(PixelExpression.parseList("x + 1", names), null, names);
        List<Double> results = new ArrayList<>();
        for (Encoding encoding : List.of(BYTES, BYTES.withScaling(2, 0), SHORTS, BYTES.withNodata("4"))) {
            program.bind(new Cells[] {null, Pixels.cells(encoding, null, 4)}, null);
            results.add(program.evaluate(new PixelBatch(0, 0, 1))[0][0]);
        }
        assertThat(results).containsExactly(5.0, 9.0, 5.0, NaN);
    }

    private static void assertValues(double[] actual, double... expected) {
        assertThat(actual)
                .usingElementComparator((x, y) -> Math.abs(x - y) < 1e-12 ? 0 : Double.compare(x, y))
                .containsExactly(expected);
    }
}
