package io.sparkraster.ops;

import static io.sparkraster.ops.ZonalFixtures.*;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestTiff;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However the work or the layer is split, the numbers are the same. */
class ZonalSplittingTest {
    private static final int WIDTH = 37;
    private static final int HEIGHT = 29;
    private static final List<String> RULES = List.of("center", "all-touched", "exact");

    @TempDir
    Path folder;

    private static double[] randomBand(Random random, int distinct) {
        return TestTiff.band(WIDTH, HEIGHT, (col, row) -> random.nextInt(8) == 0 ? NONE : random.nextInt(distinct));
    }

    private static String[] randomPolygons(Random random) {
        return Stream.generate(() -> randomPolygon(random, WIDTH, HEIGHT))
                .limit(20)
                .toArray(String[]::new);
    }

    /** Each seed has its own rule; the later ones add weights, classes, and zones that are finished in their tasks. */
    private static Map<String, String> options(int seed) {
        Map<String, String> options = new HashMap<>(Map.of("expr", "band_1", "pixels", RULES.get(seed % 3)));
        options.put("stats", seed % 2 == 0 ? EVERY_STATISTIC : "count,mean,stddev,median,nodata");
        if (seed >= 3) {
            options.put(seed == 4 ? "weights" : "classes", "band_2");
        }
        return options;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void tileSizePartitionsAndZoneCountChangeNothing(int seed) {
        Random random = new Random(seed);
        for (String name : List.of("a.tif", "b.tif")) {
            TestTiff.of(WIDTH, HEIGHT, randomBand(random, 12), randomBand(random, 3))
                    .write(folder.resolve(name));
        }
        Dataset<Row> zones = zones(randomPolygons(random));
        Function<Dataset<Row>, Dataset<Row>> job =
                tiles -> ZonalStats.of(tiles, zones).options(options(seed)).compute();
        Supplier<Dataset<Row>> cut = () -> read(folder, "tile_size", String.valueOf(random.nextInt(2, 17)));

        List<List<Object>> whole = cells(job.apply(read(folder, "tile_size", "64")));
        assertThat(whole).hasSizeGreaterThan(30);
        assertSame(cells(job.apply(cut.get())), whole);
        assertSame(cells(job.apply(shuffled(cut.get(), random.nextInt(1, 6)))), whole);
        assertSame(cells(withShuffledZones(() -> job.apply(cut.get()))), whole);
        assertSame(cells(withShuffledZones(() -> job.apply(shuffled(cut.get(), 3)))), whole);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void overlappingFilesMergeIntoTheUncutRaster(int seed) {
        Random random = new Random(100 + seed);
        double[][] bands = {randomBand(random, 12), randomBand(random, 3)};
        Path uncut = TestTiff.of(WIDTH, HEIGHT, bands).write(folder.resolve("uncut.tif"));
        int col = random.nextInt(8, WIDTH - 8);
        int row = random.nextInt(8, HEIGHT - 8);
        IntSupplier overlap = () -> random.nextInt(7);
        List<Window> parts = new ArrayList<>(List.of(
                Window.between(0, 0, col + overlap.getAsInt(), row + overlap.getAsInt()),
                Window.between(col - overlap.getAsInt(), 0, WIDTH, row + overlap.getAsInt()),
                Window.between(0, row - overlap.getAsInt(), col + overlap.getAsInt(), HEIGHT),
                Window.between(col - overlap.getAsInt(), row - overlap.getAsInt(), WIDTH, HEIGHT)));
        Collections.shuffle(parts, random);
        for (int i = 0; i < parts.size(); i++) {
            write(bands, parts.get(i), (c, r) -> false, "parts/" + 2 * i + ".tif");
        }
        // Among them, a scene with holes that the others fill.
        write(bands, new Window(col - 7, row - 7, 14, 14), (c, r) -> (c + r) % 3 == 0, "parts/3.tif");
        Dataset<Row> zones = zones(randomPolygons(random));
        Function<Dataset<Row>, Dataset<Row>> job = tiles ->
                ZonalStats.of(tiles, zones).options(options(seed)).merge("all").compute();
        Dataset<Row> tiles = read(folder.resolve("parts"), "tile_size", String.valueOf(random.nextInt(3, 12)));

        List<List<Object>> whole = cells(ZonalStats.of(read(uncut), zones)
                .options(options(seed))
                .compute()
                .drop("scene", "datetime"));
        assertSame(cells(job.apply(tiles)), whole);
        assertSame(cells(job.apply(shuffled(tiles, 3))), whole);
        assertSame(cells(withShuffledZones(() -> job.apply(tiles))), whole);
    }

    private void write(double[][] bands, Window part, BiPredicate<Integer, Integer> isHole, String name) {
        double[][] cut = new double[bands.length][];
        Arrays.setAll(
                cut,
                band -> TestTiff.band(
                        part.width(),
                        part.height(),
                        (col, row) -> band == 0 && isHole.test((int) col, (int) row)
                                ? NONE
                                : bands[band][(part.rowOff() + (int) row) * WIDTH + part.colOff() + (int) col]));
        TestTiff.of(part.width(), part.height(), cut)
                .transform(new Grid(TestTiff.DEFAULT_TRANSFORM, WIDTH, HEIGHT)
                        .subgrid(part)
                        .transform())
                .write(folder.resolve(name));
    }
}
