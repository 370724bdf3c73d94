package io.sparkraster.ops;

import static io.sparkraster.ops.ZonalFixtures.*;

import io.sparkraster.TestTiff;
import io.sparkraster.tile.CellType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cloud mask may be applied before the values are worked out, or after. Both agree with a plain loop. */
class ZonalMaskTest {
    private static final int WIDTH = 150;
    private static final int HEIGHT = 80;
    private static final int FIRST_SPECKLED_ROW = 50;
    private static final Set<Double> CLOUDY = Set.of(0., 1., 3., 8., 9., 10.);

    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private final double[] red = TestTiff.band(WIDTH, HEIGHT, (col, row) -> random.nextInt(20));
    private final double[] classes = TestTiff.band(
            WIDTH,
            HEIGHT,
            (col, row) -> row < FIRST_SPECKLED_ROW ? Math.floor((col + 2 * row) / 19) % 12 : random.nextInt(12));

    @ParameterizedTest
    @CsvSource({
        "UINT8,center,1,256",
        "UINT8,center,1,40",
        "UINT8,exact,0.75,256",
        "UINT16,all-touched,1,64",
        "INT16,exact,0.75,40",
        "FLOAT32,center,1,256"
    })
    void cloudyPixelsAreNodata(CellType type, String rule, double edgeShare, String tileSize) {
        Path file =
                TestTiff.of(WIDTH, HEIGHT, red, classes).type(type).nodata(0).write(folder.resolve("scene.tif"));
        Dataset<Row> tiles = read(file, "bands", "red=1,scl=2", "tile_size", tileSize);
        List<Object> expected = new ArrayList<>(byPlainLoop(value -> value, edgeShare));
        expected.addAll(byPlainLoop(value -> Double.isNaN(value) ? 7 : value * value, edgeShare));

        for (Dataset<Row> input : List.of(tiles, shuffled(tiles, 3))) {
            Dataset<Row> result = ZonalStats.of(input, zones(box(3.25, 0, WIDTH, HEIGHT)))
                    .expr("red, coalesce(red * red, 7) as squared")
                    .where("sentinel2_clear(scl)")
                    .pixels(rule)
                    .stats("count,sum,nodata")
                    .compute();

            assertSame(cells(result.drop("name", "zone", "scene", "datetime")), List.of(expected));
        }
    }

    /** Count, sum and nodata from column 3 on, which counts for {@code edgeShare}. */
    private List<Double> byPlainLoop(DoubleUnaryOperator expression, double edgeShare) {
        double count = 0;
        double sum = 0;
        double nodata = 0;
        for (int i = 0; i < red.length; i++) {
            double share = i % WIDTH < 3 ? 0 : i % WIDTH == 3 ? edgeShare : 1;
            double value = expression.applyAsDouble(red[i] == 0 ? NONE : red[i]);
            if (CLOUDY.contains(classes[i]) || Double.isNaN(value)) {
                nodata += share;
            } else {
                count += share;
                sum += share * value;
            }
        }
        return List.of(count, sum, nodata);
    }
}
