package io.sparkraster.ops;

import static io.sparkraster.ops.ToolboxFixtures.texts;
import static io.sparkraster.ops.ToolboxFixtures.tiff;
import static io.sparkraster.ops.ToolboxFixtures.tiles;
import static io.sparkraster.ops.ToolboxFixtures.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestRaster;
import io.sparkraster.TestSpark;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.sink.TableOutput;
import io.sparkraster.source.zones.ZoneFrame;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Through Spark, no result depends on the size of tiles, or on whether they come from a file or from rows. */
class ToolboxSplittingTest {
    private static final int WHOLE = 64;

    @TempDir
    Path folder;

    /** The seed of a raster of some size, and a size of tiles. */
    static Stream<Arguments> cases() {
        PrimitiveIterator.OfLong seeds = new Random(1)
                .longs()
                .filter(seed -> TestRaster.classes(seed).extent().pixels() > 400)
                .iterator();
        return IntStream.of(2, 5, 7, 16).mapToObj(tileSize -> Arguments.of(seeds.nextLong(), tileSize));
    }

    private Dataset<Row> split(TestRaster raster, int tileSize) {
        Dataset<Row> tiles = tiles(tiff(raster), folder, tileSize);
        return tileSize % 2 == 0 ? tiles : tiles.repartition(3);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void focalAndFill(long seed, int tileSize) {
        TestRaster raster = TestRaster.heights(seed, 100);
        List<UnaryOperator<Dataset<Row>>> operations =
                List.of(tiles -> Focal.of(tiles).op("median").size(7).compute(), tiles -> Focal.of(
                                Fill.of(tiles).maxDistance(9).compute())
                        .op("slope")
                        .compute());
        for (UnaryOperator<Dataset<Row>> operation : operations) {
            double[] whole = values(operation.apply(tiles(tiff(raster), folder, WHOLE)));
            assertThat(DoubleStream.of(whole).filter(Double::isFinite).count()).isPositive();
            assertThat(values(operation.apply(split(raster, tileSize)))).isEqualTo(whole);
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void sieve(long seed, int tileSize) {
        TestRaster raster = TestRaster.classes(seed);
        UnaryOperator<Dataset<Row>> sieve = tiles ->
                Sieve.of(tiles).size(6).connectivity(tileSize > 5 ? 8 : 4).compute();
        assertThat(values(sieve.apply(split(raster, tileSize))))
                .isEqualTo(values(sieve.apply(tiles(tiff(raster), folder, WHOLE))))
                .isNotEqualTo(raster.values());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void polygonsAreTheSameAndGiveTheRasterBack(long seed, int tileSize) {
        TestRaster raster = TestRaster.classes(seed);
        Dataset<Row> whole = tiles(tiff(raster), folder, WHOLE);
        int connectivity = tileSize > 5 ? 8 : 4;
        Dataset<Row> polygons = Polygonize.of(split(raster, tileSize))
                .connectivity(connectivity)
                .compute();
        assertThat(texts(polygons))
                .isEqualTo(texts(Polygonize.of(whole).connectivity(connectivity).compute()));
        String rule = tileSize % 2 == 0 ? "center" : "all-touched";
        assertThat(values(Rasterize.of(polygons, "value")
                        .like(whole)
                        .pixels(rule)
                        .tileSize(tileSize)
                        .compute()))
                .isEqualTo(raster.values());
    }

    /** The grid is several blocks wide, and the blocks change with the size of tiles. */
    @Test
    void rasterize() {
        Random random = new Random(1);
        String[] shapes = Stream.generate(() -> ZonalFixtures.randomPolygon(random, 30, 30))
                .limit(40)
                .toArray(String[]::new);
        Rasterize job = Rasterize.of(ToolboxFixtures.valued("zone", shapes).repartition(3), "v")
                .resolution(0.4);
        double[] whole = values(job.tileSize(4096).compute());
        assertThat(whole.length).isGreaterThan(1200 * 1200);
        assertThat(Arrays.mismatch(values(job.tileSize(300).compute()), whole)).isEqualTo(-1);
    }

    /** Over several blocks, and in the zones' CRS or another. */
    @ParameterizedTest
    @CsvSource({"center, EPSG:32631", "all-touched, EPSG:32631", "center, EPSG:3035"})
    void theZonesOfASmallFileAreBurntAlikeWithNoShuffle(String rule, String crs) {
        Random random = new Random(3);
        String[] shapes = Stream.concat(
                        Stream.generate(() -> ZonalFixtures.randomPolygon(random, 30, 30))
                                .limit(40),
                        Stream.of("POINT(3 4)", "LINESTRING(0 0, 30 29)", null))
                .toArray(String[]::new);
        Dataset<Row> zones = ToolboxFixtures.valued("nullif(zone, 7)", shapes);
        String file = folder.resolve("zones.gpkg").toString();
        TableOutput.to(file).write(zones.orderBy("zone").drop("zone"));
        Dataset<Row> shuffled =
                Rasterize.of(zones, "v").crs(crs).resolution(0.4).pixels(rule).compute();

        Dataset<Row> held = Rasterize.of(Zones.read(TestSpark.session(), file), "v")
                .like(shuffled)
                .pixels(rule)
                .compute();

        assertThat(Arrays.mismatch(values(held), values(shuffled))).isEqualTo(-1);
        assertThat(shuffles(held, 512)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "nearest"})
    void interpolate(String method) {
        Random random = new Random(2);
        String[] points = Stream.generate(() -> "POINT(%s %s)".formatted(random.nextDouble(30), random.nextDouble(30)))
                .limit(50)
                .toArray(String[]::new);
        Interpolate job = Interpolate.of(ToolboxFixtures.valued("sin(zone)", points), "v")
                .method(method)
                .resolution(10);
        assertThat(values(job.tileSize(4).compute())).isEqualTo(values(job.compute()));
    }

    /** A writer has them work in its own blocks, and so needs no shuffle of their pixels. */
    @ParameterizedTest
    @ValueSource(ints = {48, 512})
    void rasterizeAndSieveGiveAWriterItsBlocks(int edge) {
        Random random = new Random(edge);
        String[] shapes = Stream.generate(() -> ZonalFixtures.randomPolygon(random, 30, 30))
                .limit(40)
                .toArray(String[]::new);
        Dataset<Row> burnt = Rasterize.of(ToolboxFixtures.valued("zone", shapes), "v")
                .resolution(0.4)
                .tileSize(300)
                .compute();
        double[] pixels = values(burnt);
        Path file = folder.resolve("burnt.tif");
        burnt.write().format("geotiff").option("block_size", edge).save(file.toString());
        Dataset<Row> written = ZonalFixtures.read(file, "tile_size", "300");
        assertThat(Arrays.mismatch(values(written), pixels)).isEqualTo(-1);

        Dataset<Row> sieved = Sieve.of(written).size(3000).compute();
        double[] expected = values(sieved);
        Path second = folder.resolve("sieved.tif");
        sieved.write().format("geotiff").option("block_size", edge).save(second.toString());
        assertThat(Arrays.mismatch(expected, pixels)).isNotEqualTo(-1);
        assertThat(Arrays.mismatch(values(ZonalFixtures.read(second)), expected))
                .isEqualTo(-1);

        // The zones go to their blocks; the rims go to one task, and its verdicts back.
        assertThat(shuffles(burnt, edge)).isEqualTo(shuffles(ToolboxFixtures.valued("zone", shapes)) + 1);
        assertThat(shuffles(sieved, edge)).isEqualTo(2);
    }

    private static int shuffles(Dataset<Row> tiles, int edge) {
        return shuffles(LayerSet.of(tiles).blocks(edge).rdd());
    }

    private static int shuffles(Dataset<Row> zones) {
        return shuffles(ZoneFrame.of(zones).rows().rdd());
    }

    private static int shuffles(org.apache.spark.rdd.RDD<?> rdd) {
        return scala.jdk.javaapi.CollectionConverters.asJava(rdd.dependencies()).stream()
                .mapToInt(on -> (on instanceof org.apache.spark.ShuffleDependency ? 1 : 0) + shuffles(on.rdd()))
                .sum();
    }
}
