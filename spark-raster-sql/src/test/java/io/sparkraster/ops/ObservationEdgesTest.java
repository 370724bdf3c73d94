package io.sparkraster.ops;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import io.sparkraster.source.Scans;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where dates, tiles and filters meet. All expected values are worked out by hand. */
class ObservationEdgesTest {
    private static final String BY_MINUTE = "yyyyMMdd_HHmm";

    @TempDir
    Path folder;

    private void scene(String name, int col, String... rows) {
        RasterFixtures.write(folder.resolve(name + ".tif"), col, 1, rows);
    }

    private Dataset<Row> read(String path, String... options) {
        return Scans.read(folder.resolve(path), options);
    }

    private static List<String> sums(Dataset<Row> tiles, String expr) {
        return Scans.column(ZonalStats.of(tiles).expr(expr).stats("sum").compute(), "CAST(sum AS INT)");
    }

    @Test
    void theNearestDateIsNotThatOfAFileBesideTheScene() {
        scene("scenes/20240610", 0, "0 0");
        scene("other/a_20240605", 0, "1 1");
        scene("other/b_20240609", 2, "7 7");
        assertThat(sums(
                        Join.of(read("scenes", "dates", "auto"), read("other", "dates", "auto", "bands", "o=1"))
                                .match("nearest")
                                .compute(),
                        "o"))
                .containsExactly("2");
    }

    @Test
    void aMidnightAmongOtherHoursIsMovedByTheTimeZone() {
        scene("hours/20240601_2300", 0, "1");
        scene("hours/20240602_0000", 1, "2");
        scene("days/20240601", 0, "10 10");
        scene("days/20240602", 0, "20 20");
        Dataset<Row> hours = read("hours", "dates", BY_MINUTE);
        Map<String, String> denver = Map.of("time_zone", "America/Denver");

        for (Dataset<Row> tiles : List.of(hours, hours.repartition(2))) {
            assertThat(Scans.column(
                            ZonalStats.of(tiles).merge("date").options(denver).compute(), "concat_ws(' ', date, mean)"))
                    .containsExactly("2024-06-01 1.5");
        }
        Dataset<Row> midnight = hours.where("datetime = timestamp'2024-06-02T00:00:00Z'");
        assertThat(Scans.column(
                        Composite.of(midnight)
                                .expr("max(band_1)")
                                .by("day")
                                .options(denver)
                                .compute(),
                        "scene"))
                .containsExactly("2024-06-01");
        assertThat(Scans.column(Mosaic.of(midnight).by("day").options(denver).compute(), "scene"))
                .containsExactly("2024-06-01");
        Dataset<Row> joined = Join.of(hours, read("days", "dates", "auto", "bands", "o=1"))
                .options(denver)
                .compute();
        assertThat(sums(joined.where("datetime = timestamp'2024-06-02T00:00:00Z'"), "o"))
                .containsExactly("10");
    }

    @Test
    void aFilledDateTakesPartWithItsOwnTime() {
        scene("in/20240101", 0, "10");
        scene("in/20240111", 0, "99");
        scene("in/20240121", 0, "30");
        // The filled values are 10, 20 and 30, and the second is the nearest to 19.
        Dataset<Row> days = Series.of(read("in", "dates", "auto"))
                .expr("min_by(day_of_year(), abs(interpolate(band_1) - 19)) as day")
                .where("band_1 < 99")
                .compute();
        assertThat(sums(days, "day")).containsExactly("11", "11", "11");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void eachTileOfAnOverpassMeetsAConditionAtItsOwnTime(int tileSize) {
        scene("in/20240601_2359", 0, "1 1");
        scene("in/20240602_0000", 2, "5 5");
        Dataset<Row> composite = Composite.of(read("in", "dates", BY_MINUTE))
                .expr("sum(band_1) as total")
                .where("day_of_year() = 154")
                .options(Map.of("tile_size", "" + tileSize))
                .compute();
        assertThat(sums(composite, "total")).containsExactly("10");
    }

    @Test
    void anAveragedOverpassTakesAllBandsFromOneTile() {
        scene("in/a_20240601/red", 0, "10 10", "10 10");
        scene("in/a_20240601/nir", 0, ". .", ". .");
        scene("in/b_20240601/red", 0, "30 30", "30 30");
        scene("in/b_20240601/nir", 0, "50 50", "50 50");
        Dataset<Row> tiles = read("in", "dates", "auto", "bands", "red=red.tif,nir=nir.tif");
        assertThat(sums(coarse(tiles, "mean(nir - red) as d"), "d")).containsExactly("20");
    }

    private static Dataset<Row> coarse(Dataset<Row> tiles, String expr) {
        return Composite.of(tiles)
                .expr(expr)
                .resolution(20)
                .resampling("average")
                .compute();
    }

    @Test
    void resampledScenesWithoutDatesKeepTheirOrder() {
        scene("in/a", 0, "1 1 1 1", "1 1 1 1");
        scene("in/b", 2, "10 10 10 10", "10 10 10 10");
        scene("in/c", 4, "100 100 100 100", "100 100 100 100");
        assertThat(sums(coarse(read("in"), "first(band_1) as v"), "v")).containsExactly("112");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sum(band_1 = 4)",
                "count(band_1) filter (where band_1 in (4, 5))",
                "sentinel2_clear(first(band_1))"
            })
    void classesAreNotTestedOnceTheyAreBlended(String expr) {
        scene("in/a", 0, "2 2", "8 8");
        assertThat(Scans.refusal(() -> coarse(read("in"), expr).count())).contains("would blend the classes");
    }

    @Test
    void aCachedResultIsNotTakenForOneOnAnotherTemplate() {
        scene("in/a", 0, "1 2 4");
        scene("template", 0, "0");
        Supplier<Dataset<Row>> warp = () -> Warp.of(read("in"))
                .like(folder.resolve("template.tif").toString())
                .compute();
        Dataset<Row> cached = warp.get().cache();
        try {
            assertThat(sums(cached, "band_1")).containsExactly("1");
            scene("template", 1, "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
            assertThat(sums(warp.get(), "band_1")).containsExactly("6");
        } finally {
            cached.unpersist();
        }
    }

    @Test
    void eachActionReadsATableOfZonesAnew() {
        Scans.flat(1).write(folder.resolve("in.tif"));
        Dataset<Row> zone = Scans.zone(0, 0, 1, 1);
        zone.write().option("path", folder.resolve("zones").toString()).saveAsTable("growing_zones");
        try {
            Dataset<Row> stats = ZonalStats.of(
                            read("in.tif"), TestSpark.session().table("growing_zones"))
                    .compute();
            assertThat(stats.count()).isEqualTo(1);
            zone.write().insertInto("growing_zones");
            assertThat(stats.count()).isEqualTo(2);
        } finally {
            TestSpark.session().sql("DROP TABLE growing_zones");
        }
    }

    @Test
    void aSpanWithoutFilesMayBeEmpty() {
        scene("in/20240101", 0, "1");
        assertThat(read("in", "dates", "auto", "datetime", "2030-01-01", "allow_empty", "true")
                        .count())
                .isZero();
    }
}
