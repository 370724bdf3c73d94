package io.sparkraster.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.TestSpark;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.functions.Sql;
import io.sparkraster.source.Scans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Composites and series as users make them. All expected values are worked out by hand. */
class ThroughTimeTest {
    @TempDir
    Path folder;

    private Path scenes;

    @BeforeEach
    void writeScenes() {
        scenes = folder.resolve("scenes");
        RasterFixtures.write(scenes.resolve("v_2024-01-01.tif"), "10 1");
        RasterFixtures.write(scenes.resolve("v_2024-01-11.tif"), "99 2");
        RasterFixtures.write(scenes.resolve("v_2024-01-31.tif"), "40 6");
        RasterFixtures.write(scenes.resolve("v_2024-03-01.tif"), "50 99");
    }

    private Dataset<Row> tiles(String... options) {
        DataFrameReader reader = TestSpark.session()
                .read()
                .format("geotiff")
                .option("dates", "auto")
                .option("bands", "v=1")
                .option("tile_size", 1);
        for (int i = 0; i < options.length; i += 2) {
            reader = reader.option(options[i], options[i + 1]);
        }
        return reader.load(scenes.toString());
    }

    /** The scene and the sum of its pixels. */
    private static List<String> sums(Dataset<Row> tiles) {
        return Sql.rows(ZonalStats.of(tiles).stats("sum").compute().select("scene", "sum"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyPeriodIsGivenFromFilesOrFromRows(boolean shuffles) {
        Dataset<Row> tiles = shuffles ? tiles().repartition(3) : tiles();
        Dataset<Row> monthly = Composite.of(tiles)
                .expr("median(v)")
                .where("v < 99")
                .by("month")
                .compute();
        assertThat(sums(monthly)).containsExactly("2024-01 | 27", "2024-02 | null", "2024-03 | 50");
        assertThat(sums(monthly.where("datetime >= '2024-03-01'"))).containsExactly("2024-03 | 50");
        assertThat(sums(Series.of(tiles)
                        .expr("interpolate(v)")
                        .where("v < 99")
                        .compute()
                        .where("scene <> '2024-01-31'")))
                .containsExactly("2024-01-01 | 11", "2024-01-11 | 22", "2024-03-01 | 50");
    }

    @Test
    void zonalAndSampleWorkOnAComposite() throws IOException {
        assertThat(CommandRun.csv(
                                "zonal",
                                scenes,
                                "--dates",
                                "auto",
                                "--where",
                                "band_1 < 99",
                                "--composite",
                                "max(band_1) as top",
                                "--by",
                                "month",
                                "--expr",
                                "top * 2",
                                "--stats",
                                "sum")
                        .ends(1))
                .containsExactly("92.0", "", "100.0");
        Path point = Files.writeString(folder.resolve("point.csv"), "x,y\n500005,3999995\n");
        assertThat(CommandRun.csv(
                                "sample",
                                scenes,
                                "--dates",
                                "auto",
                                "--zones",
                                point,
                                "--zones-crs",
                                "EPSG:32631",
                                "--composite",
                                "max_by(day_of_year(), band_1)")
                        .ends(1))
                .containsExactly("11.0");
    }

    @Test
    void aSeriesOfCompositesFillsAnEmptyMonthAndItsFilesKeepTheirDates() {
        Path out = folder.resolve("filled");
        CommandRun run = CommandRun.of(
                "series",
                scenes,
                "--dates",
                "auto",
                "--where",
                "band_1 < 99",
                "--composite",
                "min(band_1) as low",
                "--by",
                "month",
                "--expr",
                "interpolate(low)",
                "--out",
                out + "/");
        assertThat(run.exit()).as(run.err()).isZero();
        // 1 February is 31 of the 60 days from 1 January to 1 March.
        assertThat(Sql.rows(ZonalStats.of(RasterFixtures.tiles(out))
                        .stats("max")
                        .compute()
                        .selectExpr("month(datetime + INTERVAL 1 DAY)", "round(max, 3)")))
                .containsExactly("1 | 10", "2 | 30.667", "3 | 50");
    }

    @Test
    void plotDrawsAComposite() {
        Path picture = folder.resolve("map.png");
        CommandRun run = CommandRun.of(
                "plot", scenes, "--dates", "auto", "--composite", "mean(band_1)", "--by", "month", "--out", picture);
        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(picture).isNotEmptyFile();
    }

    @Test
    void datetimeChoosesAmongFilesBeforeTheyAreOpened() throws IOException {
        Files.writeString(scenes.resolve("v_2023-12-01.tif"), "not a TIFF");
        assertThat(sums(Composite.of(tiles("datetime", "2024-01-05/2024-01"))
                        .expr("sum(v)")
                        .compute()))
                .containsExactly("composite | 147");
        assertThatThrownBy(() -> tiles("datetime", "2030").count()).hasMessageContaining("widen");
    }

    @Test
    void periodsOnUndatedScenesNameTheFlagThatDatesThem() {
        assertThat(CommandRun.of("zonal", scenes, "--composite", "sum(band_1)", "--by", "year")
                        .err())
                .contains("--dates");
        assertThat(CommandRun.csv(
                                "zonal",
                                scenes,
                                "--dates",
                                "yyyy-MM-dd",
                                "--composite",
                                "sum(band_1)",
                                "--by",
                                "year",
                                "--stats",
                                "sum")
                        .ends(1))
                .containsExactly("307.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "v | all | series",
                "mean(v) over (month) | all | series",
                "mean(v) | fortnight | dekad",
                "previous(v) | all | series"
            })
    void aWrongCompositeIsRefusedBeforeAnyPixelIsRead(String expr, String by, String wayOut) {
        assertThatThrownBy(() -> Composite.of(tiles()).expr(expr).by(by).compute())
                .hasMessageContaining(wayOut);
    }

    @Test
    void aTimeZoneKeepsOnePassInOneDay() {
        Path pass = folder.resolve("pass");
        // The scenes lie at 3 degrees east, where solar time is 12 minutes ahead.
        RasterFixtures.write(pass.resolve("20240101T235500.tif"), "1");
        RasterFixtures.write(pass.resolve("20240102T000500.tif"), "2");
        for (String zone : List.of("UTC", "solar", "Australia/Sydney")) {
            boolean splits = zone.equals("UTC");
            assertThat(CommandRun.csv(
                                    "zonal",
                                    pass,
                                    "--dates",
                                    "auto",
                                    "--time-zone",
                                    zone,
                                    "--composite",
                                    "sum(band_1)",
                                    "--by",
                                    "day",
                                    "--stats",
                                    "sum")
                            .ends(1))
                    .isEqualTo(splits ? List.of("1.0", "2.0") : List.of("3.0"));
            assertThat(CommandRun.csv(
                                    "zonal",
                                    pass,
                                    "--dates",
                                    "auto",
                                    "--time-zone",
                                    zone,
                                    "--merge",
                                    "date",
                                    "--stats",
                                    "sum")
                            .ends(2))
                    .isEqualTo(splits ? List.of("2024-01-01,1.0", "2024-01-02,2.0") : List.of("2024-01-02,1.0"));
        }
    }

    @Test
    void anyExpressionSeesItsScenesTime() {
        Stream.of(tiles(), tiles().repartition(2)).forEach(tiles -> {
            assertThat(Sql.rows(ZonalStats.of(tiles)
                            .expr("day_of_year()")
                            .where("v > 0")
                            .stats("max")
                            .compute()
                            .select("max")))
                    .containsExactly("1", "11", "31", "61");
            assertThat(Sql.rows(ZonalStats.of(Calc.of(tiles)
                                    .expr("v * (date() >= '2024-01-31')")
                                    .compute())
                            .stats("sum")
                            .compute()
                            .select("sum")))
                    .containsExactly("0", "0", "46", "149");
        });
    }

    private Object[] hourly(String command, String... flags) {
        for (int hour : new int[] {0, 3, 6, 12, 23}) {
            RasterFixtures.write(
                    folder.resolve("hours/rain_20240611_%02d.tif".formatted(hour)),
                    "" + (hour == 3 || hour == 12 ? 99 : 1 + hour));
        }
        return Stream.concat(Stream.of(command, folder.resolve("hours"), "--where", "band_1 < 99"), Stream.of(flags))
                .toArray();
    }

    @Test
    void hourlyFilesThatAreDatedByDayDrawAWarning() {
        String[] sum = {"--composite", "sum(band_1)", "--stats", "sum", "--format", "csv"};
        Function<String[], CommandRun> run = more -> CommandRun.of(
                Stream.concat(Stream.of(hourly("zonal", sum)), Stream.of(more)).toArray());

        assertThat(run.apply(new String[] {"--dates", "auto"}).err())
                .contains("count as one observation", "--overpass none");
        for (String[] advice : new String[][] {{"--dates", "auto", "--overpass", "none"}, {"--dates", "yyyyMMdd_HH"}}) {
            CommandRun advised = run.apply(advice);
            assertThat(advised.err()).doesNotContain("warning");
            assertThat(advised.out().strip()).endsWith(",32.0");
        }
    }

    @Test
    void aFractionOfADayLimitsAGapByTheClock() {
        Path out = folder.resolve("filled");
        CommandRun.of(
                hourly("series", "--dates", "yyyyMMdd_HH", "--expr", "interpolate(band_1, 0.25)", "--out", out + "/"));

        assertThat(Sql.rows(ZonalStats.of(RasterFixtures.tiles(out))
                        .stats("sum")
                        .compute()
                        .selectExpr("round(sum, 4)")))
                .containsExactly("1", "4", "7", "null", "24");
    }

    @Test
    void theCompositeOfASeriesIsMadeOnItsGrid() {
        Dataset<Row> series = Series.of(tiles())
                .options(Map.of("composite", "max(v) as v", "by", "year"))
                .expr("v")
                .resolution(20)
                .resampling("average")
                .compute();

        // The days' means are 5.5, 50.5, 23 and 74.5. The mean of the pixels' own maxima is 99.
        assertThat(sums(series)).containsExactly("2024-01-01 | 74.5");
    }

    @Test
    void aWarpOfADeepStackKeepsLargeWindows() {
        Path deep = folder.resolve("deep");
        for (int day = 0; day < 100; day++) {
            Scans.counting(256, 256).write(deep.resolve(LocalDate.of(2024, 1, 1).plusDays(day) + ".tif"));
        }
        Dataset<Row> stack = TestSpark.session()
                .read()
                .format("geotiff")
                .option("dates", "auto")
                .load(deep.toString());

        assertThat(Warp.of(Composite.of(stack).expr("median(band_1)").compute())
                        .resolution(20)
                        .compute()
                        .count())
                .isOne();
    }
}
