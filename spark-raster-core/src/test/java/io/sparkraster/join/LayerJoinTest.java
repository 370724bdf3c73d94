package io.sparkraster.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestRaster;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.layer.TestLayer;
import io.sparkraster.tile.Regridding;
import io.sparkraster.warp.Resampling;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayerJoinTest {
    private static List<Layer> join(
            List<Layer> scenes,
            List<Layer> others,
            Resampling resampling,
            DateMatch match,
            LayerJoin.Side side,
            LocalDays zone) {
        return new LayerJoin(resampling, match, side, zone, "o_")
                .apply(scenes, others, List.of("v"), new LayerJoin.Dates(false, false, false));
    }

    private static double[] joined(Layer layer, int tileSize) {
        return TestLayer.values(layer.select(List.of("o_v")), tileSize);
    }

    private static Layer dated(String time, String row) {
        return new TestLayer(
                TestRaster.of(row),
                TestLayer.grid(0, 0, 1, 0, 0).transform(),
                TestLayer.UTM,
                time == null ? null : Instant.parse(time));
    }

    @Property(tries = 60, seed = "1")
    void theResultIsTheSameForAnyTileSizeAndHoweverTheLayerIsCut(
            @ForAll long seed, @ForAll Resampling resampling, @ForAll LayerJoin.Side side) {
        Random random = new Random(seed);
        TestRaster whole = TestRaster.heights(seed, 100);
        boolean inDegrees = random.nextBoolean();
        double size = (0.3 + 2 * random.nextDouble()) * (inDegrees ? 1e-4 : 10);
        // The scene's corner is at 3 degrees east and 36.14472 north.
        Grid grid = new Grid(
                Affine.fromOrigin(
                        (inDegrees ? 3 : 500_000) - 2.3 * size,
                        (inDegrees ? 36.14472 : 4_000_000) + 1.6 * size,
                        size,
                        size),
                whole.width(),
                whole.height());
        Crs crs = inDegrees ? Crs.WGS84 : TestLayer.UTM;
        List<Layer> files = whole.extent().split(1 + random.nextInt(12), 1 + random.nextInt(12)).stream()
                .<Layer>map(part -> {
                    double[] values = whole.values(part);
                    return new TestLayer(
                            new TestRaster(part.width(), part.height(), i -> values[i]),
                            grid.subgrid(part).transform(),
                            crs,
                            null);
                })
                .toList();
        List<Layer> scene = List.of(TestLayer.of(new TestRaster(14, 11, i -> i)));

        double[] ofWhole = joined(
                join(
                                scene,
                                List.of(new TestLayer(whole, grid.transform(), crs, null)),
                                resampling,
                                DateMatch.DAY,
                                side,
                                LocalDays.UTC)
                        .get(0),
                1000);
        double[] ofFiles = joined(
                join(scene, files, resampling, DateMatch.DAY, side, LocalDays.UTC)
                        .get(0),
                1 + random.nextInt(14));
        assertThat(DoubleStream.of(ofFiles)
                        .map(value -> Double.isNaN(value) ? -1 : value)
                        .toArray())
                .containsExactly(
                        DoubleStream.of(ofWhole)
                                .map(value -> Double.isNaN(value) ? -1 : value)
                                .toArray(),
                        within(0.02));
    }

    @Test
    void aLayerIsResampledOnceForAllScenesOfAGrid() {
        TestLayer coarse =
                new TestLayer(TestRaster.of("7"), TestLayer.grid(0, 0, 2, 0, 0).transform(), TestLayer.UTM, null);
        List<Layer> scenes = List.of(dated("2024-01-01T10:00:00Z", "1 2 3"), dated("2024-01-02T10:00:00Z", "4 5 6"));
        for (Layer scene :
                join(scenes, List.of(coarse), Resampling.NEAREST, DateMatch.DAY, LayerJoin.Side.LEFT, LocalDays.UTC)) {
            assertThat(joined(scene, 10)).isEqualTo(TestRaster.of("7 7 .").values());
            assertThat(scene.info().band("o_v").regridding()).isEqualTo(Regridding.JOINED);
        }
        assertThat(coarse.read).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "TIME,     UTC,    2024-03-10T06:00:00Z, 2",
        "TIME,     UTC,    2024-03-10T06:00:01Z, .",
        "DAY,      UTC,    2024-03-10T23:00:00Z, 2",
        "DAY,      +10:00, 2024-03-09T23:00:00Z, 2",
        "DAY,      UTC,    2024-03-09T23:00:00Z, .",
        "MONTH,    UTC,    2024-04-30T12:00:00Z, 3",
        "YEAR,     UTC,    2023-01-01T12:00:00Z, 1",
        "NEAREST,  UTC,    2024-03-31T12:00:00Z, 3",
        "PREVIOUS, UTC,    2024-03-31T12:00:00Z, 2",
        "PREVIOUS, UTC,    2020-01-01T12:00:00Z, .",
        "NONE,     UTC,    2020-01-01T12:00:00Z, 3"
    })
    void eachMatchTakesItsDate(DateMatch match, String zone, String time, String value) {
        List<Layer> others = List.of(
                dated("2024-04-02T06:00:00Z", "3"),
                dated("2023-12-31T06:00:00Z", "1"),
                dated("2024-03-10T06:00:00Z", "2"));
        Layer scene = join(
                        List.of(dated(time, "0")),
                        others,
                        Resampling.NEAREST,
                        match,
                        LayerJoin.Side.LEFT,
                        LocalDays.OPTION.read(zone))
                .get(0);
        assertThat(joined(scene, 1)).isEqualTo(TestRaster.of(value).values());
    }

    @Test
    void aBareDateIsNotMovedByATimeZone() {
        List<Layer> days = List.of(dated("2024-03-10T00:00:00Z", "10"), dated("2024-03-11T00:00:00Z", "11"));
        Layer evening = join(
                        List.of(dated("2024-03-11T01:00:00Z", "0")),
                        days,
                        Resampling.NEAREST,
                        DateMatch.DAY,
                        LayerJoin.Side.LEFT,
                        LocalDays.OPTION.read("America/Denver"))
                .get(0);
        assertThat(joined(evening, 1)).containsExactly(10);
    }
}
