package io.sparkraster.io.tiff;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortSumsTest {
    /** Lengths around a word, and around the most that one pass takes. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 4, 5, 257, 1024, 4095, 4096, 4097, 10_980})
    void givesBackTheCellsThatWereDifferenced(int cells) {
        Random random = new Random(cells);
        ShortSums sums = new ShortSums();
        for (int start = 0; start < 9; start++) {
            byte[] original = new byte[start + 2 * cells + 9];
            random.nextBytes(original);
            ByteBuffer values = ByteBuffer.wrap(original).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer differences = ByteBuffer.wrap(original.clone()).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = start + 2; at < start + 2 * cells; at += 2) {
                differences.putShort(at, (short) (values.getShort(at) - values.getShort(at - 2)));
            }

            sums.apply(differences.array(), start, start + 2 * cells);

            assertThat(differences.array()).isEqualTo(original);
        }
    }
}
