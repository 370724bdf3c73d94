package io.sparkraster.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CellsTest {
    private static double[] values(CellType type, String nodata, int... bits) {
        byte[] data = new byte[bits.length * type.bytes()];
        for (int i = 0; i < bits.length; i++) {
            CellBits.write(type, data, i, bits[i]);
        }
        return new Cells(Encoding.of(type).withNodata(nodata), CellBuffer.wrap(type, bits.length, 1, data), null)
                .values();
    }

    @Test
    void smallCellsKeepTheirSigns() {
        assertThat(values(CellType.UINT8, null, 0, 127, 128, 255)).containsExactly(0, 127, 128, 255);
        assertThat(values(CellType.INT8, "-1", 0, 127, 128, 255)).containsExactly(0, 127, -128, Double.NaN);
        assertThat(values(CellType.UINT16, null, 0x7FFF, 0x8000, 0xFFFF)).containsExactly(32_767, 32_768, 65_535);
        assertThat(values(CellType.INT16, "-1", 0x7FFF, 0x8000, 0xFFFF)).containsExactly(32_767, -32_768, Double.NaN);
    }

    @Test
    void theNodataOfOneBandIsAValueOfTheNext() {
        assertThat(values(CellType.UINT16, "0", 0, 65_535)).containsExactly(Double.NaN, 65_535);
        assertThat(values(CellType.UINT16, "65535", 0, 65_535)).containsExactly(0, Double.NaN);
        assertThat(values(CellType.UINT16, null, 0, 65_535)).containsExactly(0, 65_535);
    }

    /** Runs of every length up to a row's, among them those that end the buffer and those that fill the batch. */
    @ParameterizedTest
    @EnumSource(CellType.class)
    void runsComeOutSideBySide(CellType type) {
        int width = 120;
        byte[] data = new byte[2 * width * type.bytes()];
        for (int i = 0; i < 2 * width; i++) {
            CellBits.write(type, data, i, CellBits.fromDouble(type, i % width));
        }
        Cells cells = new Cells(Encoding.of(type), CellBuffer.wrap(type, width, 2, data), null);
        Random random = new Random(1);
        for (int round = 0; round < 50; round++) {
            IntStream.Builder runs = IntStream.builder();
            double[] expected = new double[PixelBatch.CAPACITY];
            for (int at = 0; at < expected.length; ) {
                int col = random.nextInt(width);
                int length = Math.min(expected.length - at, 1 + random.nextInt(width - col));
                runs.add(random.nextInt(2)).add(col).add(length);
                for (int i = 0; i < length; i++) {
                    expected[at++] = col + i;
                }
            }
            double[] gathered = new double[PixelBatch.CAPACITY];

            cells.gather(new PixelBatch(runs.build().toArray()), gathered);

            assertThat(gathered).isEqualTo(expected);
        }
    }
}
