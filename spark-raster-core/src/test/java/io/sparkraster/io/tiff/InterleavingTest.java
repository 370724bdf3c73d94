package io.sparkraster.io.tiff;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterleavingTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void everySampleOfRowsOfEveryLength(int bytes) {
        Random random = new Random(bytes);
        for (int samples = 1; samples <= 5; samples++) {
            for (int pixels = 1; pixels <= 27; pixels++) {
                byte[] row = new byte[pixels * samples * bytes];
                random.nextBytes(row);
                for (int sample = 0; sample < samples; sample++) {
                    byte[] expected = new byte[pixels * bytes];
                    for (int pixel = 0; pixel < pixels; pixel++) {
                        System.arraycopy(row, (pixel * samples + sample) * bytes, expected, pixel * bytes, bytes);
                    }
                    byte[] plane = new byte[expected.length];
                    Interleaving.pick(row, sample * bytes, samples, bytes, plane, 0, pixels);
                    assertThat(plane).isEqualTo(expected);
                }
            }
        }
    }
}
