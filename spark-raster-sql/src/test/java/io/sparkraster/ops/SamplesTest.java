package io.sparkraster.ops;

import static io.sparkraster.ops.ZonalFixtures.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.TestTiff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SamplesTest {
    @TempDir
    Path folder;

    private static Dataset<Row> points(double... xy) {
        return zones(IntStream.range(0, xy.length / 2)
                .mapToObj(i -> "POINT(%s %s)".formatted(xy[2 * i], xy[2 * i + 1]))
                .toArray(String[]::new));
    }

    @Test
    void bilinearReproducesAPlaneAcrossBlockEdges() {
        DoubleBinaryOperator plane = (x, y) -> 3 * x - 7 * y + x * y;
        Path file = TestTiff.of(40, 40, TestTiff.band(40, 40, (col, row) -> plane.applyAsDouble(col + 0.5, row + 0.5)))
                .tiles(16, 16)
                .write(folder.resolve("plane.tif"));
        double[] xy = {16, 16, 15.9, 16.2, 31.75, 3.5, 0.5, 32.25, 20.3, 20.9};
        List<List<Object>> expected = IntStream.range(0, 5)
                .mapToObj(i -> row(plane.applyAsDouble(xy[2 * i], xy[2 * i + 1])))
                .toList();
        for (Dataset<Row> tiles : List.of(read(file, "tile_size", "16"), shuffled(read(file, "tile_size", "4"), 3))) {
            Samples samples = Samples.of(tiles, points(xy)).resampling("bilinear");
            assertSame(cells(samples.compute(), "band_1"), expected);
            assertSame(cells(withShuffledZones(samples::compute), "band_1"), expected);
        }
    }

    @Test
    void edgesAndMissingPixels() {
        Dataset<Row> tiles = read(
                TestTiff.of(3, 1, new double[] {10, 20, NONE}).write(folder.resolve("line.tif")), "tile_size", "1");
        Samples samples = Samples.of(tiles, points(0, 0, 1, 0.5, 1.9, 0.1, 2.1, 0.5, 3, 0.5, -0.1, 0.5));
        Object off = null;
        assertSame(
                cells(samples.compute(), "band_1"),
                List.of(row(10.), row(20.), row(20.), row(off), row(off), row(off)));
        assertSame(
                cells(samples.resampling("bilinear").compute(), "band_1"),
                List.of(row(10.), row(15.), row(20.), row(off), row(off), row(off)));
    }

    @Test
    void readsOnlyTheBlocksUnderThePoints() throws IOException {
        byte[] file = TestTiff.of(64, 16, TestTiff.band(64, 16, (col, row) -> col))
                .tiles(16, 16)
                .deflate()
                .bytes();
        Arrays.fill(file, file.length - 30, file.length, (byte) 0xFF);
        Dataset<Row> tiles = read(Files.write(folder.resolve("last-block-broken.tif"), file), "tile_size", "16");
        assertThat(cells(
                        Samples.of(tiles, points(47.5, 3))
                                .resampling("bilinear")
                                .compute(),
                        "band_1"))
                .containsExactly(row(47.));
        assertThatThrownBy(() -> Samples.of(tiles, points(48.5, 3)).compute().collect())
                .hasMessageContaining("last-block-broken.tif");
    }

    @Test
    void aPolygonIsRefused() {
        Dataset<Row> tiles = read(TestTiff.of(1, 1, new double[] {1}).write(folder.resolve("one.tif")));
        assertThatThrownBy(() ->
                        Samples.of(tiles, zones(box(0, 0, 1, 1))).compute().collect())
                .hasMessageContaining("zone 0: it is a Polygon");
    }
}
