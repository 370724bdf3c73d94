package io.sparkraster.sink.table;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class DecimalsTest {
    private final TextBuffer text = new TextBuffer();

    @Test
    void spellsNumbersAsPeopleExpect() {
        assertThat(DoubleStream.of(0, -0.0, 12, -0.5, 0.1 + 0.2, 1e-5, 9.9e-6, 2.4e9, 1e15 + 0.125, 1e16, Double.NaN)
                        .mapToObj(this::written))
                .containsExactly(
                        "0.0",
                        "-0.0",
                        "12.0",
                        "-0.5",
                        "0.30000000000000004",
                        "0.00001",
                        "9.9E-6",
                        "2400000000.0",
                        "1000000000000000.1",
                        "1.0E16",
                        "NaN");
    }

    @Test
    void givesTheDigitsThatJacksonGives() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 100_000; i++) {
            int exponent = random.nextInt(-20, 56);
            assertSameDigits(Math.scalb(random.nextDouble(-2, 2), exponent));
            assertSameDigits(Math.scalb((double) random.nextInt(1 << 20), exponent - 20));
            assertSameDigits(random.nextInt(1_000_000) / Math.pow(10, random.nextInt(12)));
        }
        for (int exponent = -20; exponent < 56; exponent++) {
            for (double edge : new double[] {Math.scalb(1.0, exponent), Double.parseDouble("1e" + exponent / 3)}) {
                DoubleStream.of(edge, Math.nextUp(edge), Math.nextDown(edge)).forEach(this::assertSameDigits);
            }
        }
    }

    @Test
    void writesWholeNumbersOfEveryLength() {
        for (long power = 1; power < Long.MAX_VALUE / 10; power *= 10) {
            for (long value : new long[] {power - 1, power, -power, 7 * power + power / 3}) {
                text.clear();
                assertThat(text.whole(value)).hasToString(Long.toString(value));
            }
        }
    }

    private void assertSameDigits(double value) {
        String expected = NumberOutput.toString(value, true);
        String written = written(value);
        if (new BigDecimal(written).compareTo(new BigDecimal(expected)) != 0 || written.matches(".*\\.\\d+0")) {
            throw new AssertionError(written + " should have the digits of " + expected);
        }
    }

    private String written(double value) {
        text.clear();
        return text.number(value).toString();
    }
}
