package io.sparkraster.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PixelScreenTest {
    private static final List<String> BANDS = List.of("other", "q");
    private static final Encoding BYTES = Encoding.of(CellType.UINT8);
    private static final int WIDTH = 1100;
    private static final int STRIDE = 1111;
    private static final int HEIGHT = 64;

    record Case(String where, Encoding encoding, List<Integer> stored, IntPredicate keeps) {}

    static Stream<Case> cases() {
        return Stream.of(
                new Case(
                        "sentinel2_clear(q)",
                        BYTES.withNodata("0"),
                        IntStream.range(0, 12).boxed().toList(),
                        scl -> !Set.of(0, 1, 3, 8, 9, 10).contains(scl)),
                new Case(
                        "landsat_clear(q)",
                        Encoding.of(CellType.UINT16).withNodata("1"),
                        List.of(1, 21_824, 21_952, 22_280, 55_052, 0x0100, 0xFFE0),
                        qa -> (qa & 31) == 0),
                new Case("q < 0", Encoding.of(CellType.INT8).withNodata("-1"), List.of(-128, -1, 0, 127), q -> q < -1),
                new Case(
                        "q > 0 and q <= 10",
                        Encoding.of(CellType.INT16).withScaling(0.5, 5),
                        List.of(-32_768, -10, -9, 10, 11),
                        q -> q > -10 && q <= 10),
                new Case("q is null", BYTES.withNodata("255"), List.of(0, 254, 255), q -> q == 255));
    }

    private static PixelScreen screen(String where) {
        return PixelScreen.of(PixelExpression.parse(where, BANDS), BANDS);
    }

    private static PixelScreen bind(PixelScreen screen, Cells cells) {
        screen.bind(new Cells[] {null, cells});
        return screen;
    }

    /** Each as {@code row * STRIDE + col}. */
    private static List<Integer> pixels(PixelBatch batch) {
        List<Integer> pixels = new ArrayList<>();
        for (int run = 0; run < batch.runCount(); run++) {
            int first = batch.row(run) * STRIDE + batch.col(run);
            IntStream.range(first, first + batch.length(run)).forEach(pixels::add);
        }
        return pixels;
    }

    private static PixelBatch randomBatch(Random random) {
        IntStream.Builder runs = IntStream.builder();
        int longest = 1 << random.nextInt(11);
        for (int left = random.nextBoolean() ? PixelBatch.CAPACITY : 1 + random.nextInt(100); left > 0; ) {
            int length = Math.min(left, 1 + random.nextInt(longest));
            runs.add(random.nextInt(HEIGHT))
                    .add(random.nextInt(WIDTH - length + 1))
                    .add(length);
            left -= length;
        }
        return new PixelBatch(runs.build().toArray());
    }

    /** Stretches and runs of every length, so that a verdict changes at each place in a step and in a run. */
    @ParameterizedTest
    @MethodSource("cases")
    void keepsThePixelsForWhichTheFilterIsTrue(Case filter) {
        Random random = new Random(1);
        int[] stored = new int[STRIDE * HEIGHT];
        for (int at = 0; at < stored.length; ) {
            int end = Math.min(stored.length, at + 1 + random.nextInt(1 << random.nextInt(10)));
            Arrays.fill(
                    stored,
                    at,
                    end,
                    filter.stored().get(random.nextInt(filter.stored().size())));
            at = end;
        }
        CellBuffer buffer = new CellBuffer();
        byte[] data = buffer.reset(filter.encoding().type(), WIDTH, HEIGHT, STRIDE, HEIGHT);
        for (int i = 0; i < stored.length; i++) {
            CellBits.write(buffer.type(), data, i, stored[i]);
        }
        PixelScreen screen = screen(filter.where());

        for (int round = 0; round < 300; round++) {
            PixelBatch batch = randomBatch(random);
            PixelBatch kept =
                    bind(screen, new Cells(filter.encoding(), buffer, null)).kept(batch);

            assertThat(pixels(kept))
                    .isEqualTo(pixels(batch).stream()
                            .filter(pixel -> filter.keeps().test(stored[pixel]))
                            .toList());
        }
    }

    @Test
    void followsTheEncodingOfEachWindow() {
        PixelScreen screen = screen("q > 4");
        PixelBatch row = new PixelBatch(0, 0, 3);

        assertThat(pixels(bind(screen, Pixels.cells(BYTES, null, 3, 5, 7)).kept(row)))
                .containsExactly(1, 2);
        assertThat(pixels(bind(screen, Pixels.cells(BYTES.withNodata("7").withScaling(2, 0), null, 3, 5, 7))
                        .kept(row)))
                .containsExactly(0, 1);
        assertThat(bind(screen, Pixels.cells(Encoding.of(CellType.FLOAT32), null, 3, 5, 7))
                        .kept(row))
                .isNull();
    }

    @Test
    void declinesWhatOneSmallBandDoesNotDecide() {
        PixelBatch row = new PixelBatch(0, 0, 2);

        assertThat(screen("q > other")).isNull();
        assertThat(screen("1 > 0")).isNull();
        assertThat(bind(screen("q > pixel_area()"), Pixels.cells(BYTES, null, 3, 5))
                        .kept(row))
                .isNull();
        assertThat(bind(screen("q > 4"), Pixels.cells(BYTES, new byte[] {1, 0}, 3, 5))
                        .kept(row))
                .isNull();
    }

    @Test
    void givesUpASpeckledWindowButNotTheNext() {
        Cells speckled = Pixels.cells(
                BYTES, null, IntStream.range(0, 640).mapToDouble(i -> i % 2).toArray());
        PixelBatch row = new PixelBatch(0, 0, 640);
        PixelScreen screen = bind(screen("q = 1"), speckled);

        assertThat(screen.kept(row).size()).isEqualTo(320);
        assertThat(screen.kept(row)).isNull();
        assertThat(bind(screen, speckled).kept(row).size()).isEqualTo(320);
    }
}
