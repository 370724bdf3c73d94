package io.sparkraster.sink.resume;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import io.sparkraster.TestTiff;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.functions.RasterFunctions;
import io.sparkraster.grid.Affine;
import io.sparkraster.io.RasterFile;
import io.sparkraster.ops.DryRun;
import io.sparkraster.ops.Join;
import io.sparkraster.ops.ZonalStats;
import io.sparkraster.ops.Zones;
import io.sparkraster.source.Scans;
import io.sparkraster.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scene N is flat at N, so each row's mean says which scene it is of. */
class ResumeTest {
    private static final String ZONES =
            """
        name,wkt
        near,"POLYGON((500000 5000000,500020 5000000,500020 4999980,500000 4999980,500000 5000000))"
        east,"POLYGON((501000 5000000,501020 5000000,501020 4999980,501000 4999980,501000 5000000))"
        """;

    @TempDir
    Path folder;

    private final SparkSession spark = TestSpark.session();
    private Path in;
    private Path out;
    private Path zones;

    @BeforeEach
    void prepare() throws IOException {
        in = Files.createDirectory(folder.resolve("in"));
        out = folder.resolve("out [1]");
        zones = Files.writeString(folder.resolve("zones.csv"), ZONES);
    }

    private Path scene(int value) {
        return Scans.flat(value).write(in.resolve("s%02d.tif".formatted(value)));
    }

    private static TestTiff inTheEast(int value) {
        return Scans.flat(value).transform(Affine.fromOrigin(501_000, 5_000_000, 10, 10));
    }

    private Path dated(TestTiff tiff, String tile, String day) {
        return tiff.write(in.resolve("S2A_%s_2021%s_0_L2A/B04.tif".formatted(tile, day)));
    }

    private CommandRun run(String command, Object... more) {
        return CommandRun.of(Stream.concat(Stream.of(command, in, "--out", out, "--resume"), Stream.of(more))
                .toArray());
    }

    private CommandRun zonal(Object... more) {
        return run(
                "zonal",
                Stream.concat(
                                Stream.of("--zones", zones, "--zones-crs", "EPSG:32631", "--stats", "mean"),
                                Stream.of(more))
                        .toArray());
    }

    private static void succeeds(CommandRun run, String saying) {
        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.err()).contains(saying);
    }

    private List<String> rows() {
        return Scans.column(
                spark.read().parquet(out.toString().replace("[", "\\[")), "concat_ws(' ', name, CAST(mean AS INT))");
    }

    private List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(out)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private double firstPixel(String file) {
        try (RasterFile raster = RasterFile.open(out.resolve(file))) {
            return raster.values(1)[0];
        }
    }

    @Test
    void doesOnlyWhatIsNotThereAndOpensNoFinishedScene() throws IOException {
        List<Path> finished = List.of(scene(1), scene(2), scene(3));
        succeeds(zonal("--batch-size", 2), "Wrote 2 files");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2", "near 3", "east");
        for (Path file : finished) {
            Files.writeString(file, "no longer a TIFF");
        }
        succeeds(zonal(), "Nothing was left to do");
        assertThat(files())
                .containsExactly("_resume", "part-000001.parquet", "part-000002.parquet", "unmatched.parquet");

        inTheEast(4).write(in.resolve("s04.tif"));
        // The same archive, by another path.
        in = in.resolve("../in");
        succeeds(zonal(), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2", "near 3", "east 4");

        Files.delete(out.resolve("part-000002.parquet"));
        scene(3);
        succeeds(zonal(), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2", "near 3", "east 4");
    }

    @Test
    void refusesOtherZonesOptionsAndFolders() throws IOException {
        scene(1);
        // A run that gave nothing binds the folder to nothing.
        assertThat(zonal("--bands", "red=2").exit()).isOne();
        succeeds(zonal("--matched-only"), "Wrote 1 file");
        assertThat(zonal().err()).contains("another job: matched_only of zonal_stats was 'true', and is now not given");
        assertThat(zonal("--matched-only", "--scale", "2").err())
                .contains("scale of read was not given, and is now '2'");
        assertThat(run("calc").err()).contains("another job");
        assertThat(zonal("--overwrite").err()).contains("leave one out");
        assertThat(zonal("--format", "csv").err()).contains("folder of Parquet");
        for (String changed : List.of(ZONES.replace("near", "west"), ZONES.replace("501020", "501030"))) {
            Files.writeString(zones, changed);
            assertThat(zonal("--matched-only").err()).contains("checksum of the zones");
        }
        zones = Files.writeString(folder.resolve("moved.csv"), ZONES);
        succeeds(zonal("--matched-only", "--skip-corrupt"), "Nothing was left");
        assertThat(rows()).containsExactly("near 1");
        out = in;
        assertThat(zonal().err()).contains("not written with --resume");
    }

    @Test
    void aSkippedSceneIsTriedAgain() throws IOException {
        scene(1);
        Path bad = Scans.counting(64, 16).deflate().write(in.resolve("s02.tif"));
        Scans.spoil(bad);
        succeeds(run("zonal", "--skip-corrupt"), "skipped the scene");
        assertThat(spark.read()
                        .json(Files.copy(out.resolve("_resume/skipped.json"), folder.resolve("list.json"))
                                .toString())
                        .first()
                        .<String>getAs("scene"))
                .isEqualTo(bad.toString());
        scene(2);
        succeeds(run("zonal", "--skip-corrupt"), "Wrote 1 file");
        assertThat(out.resolve("_resume/skipped.json")).isEmptyFile();
        assertThat(Scans.column(spark.read().parquet(out.toString().replace("[", "\\[")), "mean"))
                .containsExactlyInAnyOrder("1.0", "2.0");
    }

    @Test
    void aFolderIsATableBeforeTheFirstScene() {
        succeeds(zonal("--allow-empty", "--matched-only"), "Nothing was left");
        assertThat(rows()).isEmpty();
        scene(1);
        succeeds(zonal("--allow-empty", "--matched-only"), "Wrote 1 file");
        assertThat(rows()).containsExactly("near 1");
        assertThat(out.resolve("unmatched.parquet")).doesNotExist();
    }

    @Test
    void aMergedDayIsDoneAgainWhenItGrows() throws IOException {
        Path first = dated(Scans.flat(1), "31UFU", "0601");
        Path second = dated(Scans.flat(2), "31UFU", "0602");
        succeeds(zonal("--merge", "date"), "Wrote 2 files");
        Files.writeString(first, "no longer a TIFF");
        dated(inTheEast(3), "31UGU", "0602");
        succeeds(zonal("--merge", "date"), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2", "east 3");
        Files.delete(second);
        dated(inTheEast(4), "31UHU", "0602");
        assertThat(zonal("--merge", "date").err())
                .contains("part-2021-06-02.parquet: has new scenes", "delete the file");
        Files.delete(out.resolve("part-2021-06-02.parquet"));
        succeeds(zonal("--merge", "date"), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "east 3");
    }

    @Test
    void rastersKeepTheirFiles() throws IOException {
        Path first = Scans.flat(1).write(in.resolve("a/x.tif"));
        succeeds(run("calc", "--expr", "10 * band_1"), "Wrote 1 file");
        Files.writeString(first, "no longer a TIFF");
        Scans.flat(2).write(in.resolve("b/x.tif"));
        Scans.flat(3).write(in.resolve("c/x.tif"));
        succeeds(run("calc", "--expr", "10 * band_1"), "Wrote 2 files");
        Files.delete(out.resolve("b_x.tif"));
        succeeds(run("calc", "--expr", "10 * band_1"), "Wrote 1 file");
        assertThat(files()).containsExactly("_resume", "b_x.tif", "c_x.tif", "x.tif");
        assertThat(Stream.of("x.tif", "b_x.tif", "c_x.tif").map(this::firstPixel))
                .containsExactly(10.0, 20.0, 30.0);
        assertThat(run("calc", "--expr", "10 * band_1", "--out-type", "int16").err())
                .contains("out_type of write");
        assertThat(Scans.read(out).count()).isEqualTo(3);
    }

    @Test
    void aMonthsMosaicIsMadeAgainWhenItGrows() {
        dated(Scans.flat(1), "31UFU", "0501");
        dated(Scans.flat(2), "31UFU", "0601");
        Object[] flags = {"--by", "month", "--method", "mean"};
        succeeds(run("mosaic", flags), "Wrote 2 files");
        succeeds(run("mosaic", flags), "Nothing was left");
        dated(Scans.flat(6), "31UFU", "0611");
        succeeds(run("mosaic", flags), "Wrote 1 file");
        assertThat(Stream.of("2021-05.tif", "2021-06.tif").map(this::firstPixel))
                .containsExactly(1.0, 4.0);
        // All months are on one grid, which has now grown.
        dated(inTheEast(7), "31UGU", "0701");
        succeeds(run("mosaic", flags), "Wrote 3 files");
    }

    @Test
    void javaAndSqlResumeTheSameFolder() {
        RasterFunctions.register(spark);
        scene(1);
        Supplier<Dataset<Row>> stats =
                () -> ZonalStats.of(Scans.read(in), Zones.read(spark, zones.toString(), Map.of("crs", "EPSG:32631")))
                        .stats("mean")
                        .compute();
        assertThat(ResumedTable.to(out.toString()).write(stats.get())).containsExactly(out + "/part-000001.parquet");
        scene(2);
        stats.get().createOrReplaceTempView("nightly");
        assertThat(Scans.column(
                        spark.sql("SELECT * FROM raster_dry_run('nightly', resume => '%s')".formatted(out)), "scenes"))
                .containsExactly("1");
        assertThat(Scans.column(spark.sql("SELECT * FROM raster_resume('nightly', '%s')".formatted(out)), "path"))
                .containsExactly(out + "/part-000002.parquet");
        succeeds(zonal(), "Nothing was left");
        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2", "east");
        assertThat(Scans.refusal(
                        () -> ResumedTable.to(out.toString()).write(stats.get().where("mean > 1"))))
                .contains("just as they are computed");
        assertThat(Scans.refusal(() -> ResumedTable.to(out.toString())
                        .write(ZonalStats.of(Scans.read(in).repartition(2)).compute())))
                .contains("come from files");

        String rasters = folder.resolve("rasters").toString();
        Scans.read(in)
                .write()
                .format("geotiff")
                .option("resume", true)
                .option("compress", "lzw")
                .save(rasters);
        scene(3);
        assertThat(Scans.column(DryRun.ofResumed(Scans.read(in), rasters), "scenes"))
                .containsExactly("1");
        assertThat(Scans.column(
                        spark.sql(
                                "SELECT * FROM raster_write(TABLE(SELECT * FROM raster_read('%s')), '%s', compress => 'lzw', resume => true)"
                                        .formatted(in, rasters)),
                        "path"))
                .containsExactly(rasters + "/s03.tif");
    }

    @Test
    void aLaterRunTakesTheFolderOver() throws IOException {
        Storage storage = Storage.of(spark, Map.of());
        try (Ledger earlier = Ledger.open(spark, out.toString(), storage, Map.of("a", "b"));
                Ledger later = Ledger.open(spark, out.toString(), storage, Map.of("a", "b"))) {
            later.record(List.of());
            assertThat(Scans.refusal(() -> {
                        try {
                            earlier.record(List.of());
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    }))
                    .contains("another run has taken over");
        }
    }

    @Test
    void compositesAndJoinedLayersResume() {
        dated(Scans.flat(1), "31UFU", "0501");
        dated(Scans.flat(2), "31UFU", "0701");
        Path weight = Scans.flat(10).write(folder.resolve("weight.tif"));
        Object[] flags = {"--with", "w=" + weight, "--composite", "sum(w * band_1)", "--by", "month", "--matched-only"};
        succeeds(zonal(flags), "Wrote 3 files");
        assertThat(rows()).containsExactlyInAnyOrder("near 10", "near", "near 20");
        succeeds(zonal(flags), "Nothing was left");
        dated(Scans.flat(3), "31UFU", "0615");
        succeeds(zonal(flags), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 10", "near 30", "near 20");
        flags[1] = "w=" + Scans.flat(20).write(folder.resolve("other.tif"));
        assertThat(zonal(flags).err()).contains("another job", "other.tif");

        out = folder.resolve("anomalies");
        succeeds(run("series", "--expr", "band_1 - mean(band_1)"), "Wrote 3 files");
        dated(Scans.flat(6), "31UFU", "0801");
        succeeds(run("series", "--expr", "band_1 - mean(band_1)"), "Wrote 4 files");
        assertThat(Scans.column(ZonalStats.of(Scans.read(out)).compute(), "mean"))
                .containsExactlyInAnyOrder("-2.0", "-1.0", "0.0", "3.0");
    }

    @Test
    void aNightWithoutNewScenesOpensNoneOfAComposite() throws IOException {
        Path may = dated(Scans.flat(1), "31UFU", "0501");
        dated(Scans.flat(2), "31UFU", "0601");
        Object[] flags = {"--expr", "median(band_1)", "--by", "month"};
        succeeds(run("composite", flags), "Wrote 2 files");
        Files.delete(out.resolve("2021-06.tif"));
        succeeds(run("composite", flags), "Wrote 1 file");
        assertThat(firstPixel("2021-06.tif")).isEqualTo(2);

        Files.writeString(may, "no longer a TIFF");
        succeeds(run("composite", flags), "Nothing was left");
    }

    @Test
    void skipCorruptDecodesOnlyThePeriodsThatAreMadeAgain() throws IOException {
        Path may = dated(noiseAfter(1), "31UFU", "0501");
        dated(noiseAfter(2), "31UFU", "0601");
        Object[] flags = {"--expr", "mean(band_1)", "--by", "month", "--skip-corrupt"};
        succeeds(run("composite", flags), "Wrote 2 files");

        Scans.spoil(may);
        Scans.spoil(dated(noiseAfter(9), "31UFU", "0606"));
        dated(noiseAfter(4), "31UFU", "0611");
        CommandRun second = run("composite", flags);
        succeeds(second, "Wrote 1 file");
        assertThat(second.err()).contains("20210606").doesNotContain("20210501");
        assertThat(Stream.of("2021-05.tif", "2021-06.tif").map(this::firstPixel))
                .containsExactly(1.0, 3.0);
    }

    private static TestTiff noiseAfter(int firstPixel) {
        Random random = new Random(1);
        return TestTiff.of(
                        64,
                        64,
                        TestTiff.band(64, 64, (col, row) -> col + row == 0 ? firstPixel : 1 + random.nextInt(200)))
                .deflate();
    }

    @Test
    void aClipThatMissesTheNewScenesOpensNoFinishedOne() throws IOException {
        Path finished = scene(1);
        Object[] flags = {"--bounds", "500000,4999980,500020,5000000"};
        succeeds(run("clip", flags), "Wrote 1 file");
        Files.writeString(finished, "no longer a TIFF");
        inTheEast(2).write(in.resolve("s02.tif"));
        succeeds(run("clip", flags), "Nothing was left");
    }

    @Test
    void aCompositeOfAllIsReplacedOnceItHasTwoDates() throws IOException {
        dated(Scans.flat(1), "31UFU", "0501");
        Object[] flags = {"--composite", "mean(band_1)", "--matched-only"};
        succeeds(zonal(flags), "Wrote 1 file");
        dated(Scans.flat(5), "31UFU", "0601");
        succeeds(zonal(flags), "Wrote 1 file");
        assertThat(rows()).containsExactly("near 3");
    }

    @Test
    void anItemIsNotTakenForAnotherWithItsId() throws IOException {
        for (int year : List.of(2022, 2023)) {
            Path tiff = Scans.flat(year).write(folder.resolve(year + ".tif"));
            in = Files.writeString(
                    folder.resolve("item.json"),
                    """
    {"type": "Feature", "stac_version": "1.0.0", "id": "tile", "collection": "%d",
     "properties": {"datetime": "%d-01-01T00:00:00Z"}, "assets": {"v": {"href": "%s"}}}"""
                            .formatted(year, year, tiff.getFileName()));
            succeeds(zonal("--bands", "v", "--matched-only"), "Wrote 1 file");
        }
        assertThat(rows()).containsExactlyInAnyOrder("near 2022", "near 2023");
    }

    @Test
    void aMergedFileLosesNoSceneToAnotherSpanOfTime() {
        for (int month : List.of(1, 2)) {
            // What we write has its date in its header, and so is listed whatever the span.
            Path named = Scans.flat(month).write(folder.resolve("2023-0%d-10.tif".formatted(month)));
            succeeds(CommandRun.of("calc", named, "--dates", "auto", "--out", in.resolve(month + ".tif")), "Read");
        }
        succeeds(zonal("--merge", "all", "--datetime", "2023-01"), "Wrote 1 file");
        assertThat(zonal("--merge", "all", "--datetime", "2023-02").err()).contains("1.tif is no longer among");
        succeeds(zonal("--merge", "all", "--datetime", "2023-01/2023-02"), "Wrote 1 file");
    }

    @Test
    void aJoinedLayerThatLagsIsNamed() {
        for (String day : List.of("0601", "0602", "0603")) {
            dated(Scans.flat(1), "31UFU", day);
        }
        Path rain = folder.resolve("rain");
        Scans.flat(5).write(rain.resolve("20210601.tif"));
        Scans.flat(6).write(rain.resolve("20210602.tif"));
        Object[] flags = {
            "--with", "rain=" + rain, "--dates", "auto", "--expr", "rain", "--matched-only", "--datetime", "2021"
        };
        succeeds(zonal(flags), "end --datetime at 2021-06-02");

        out = folder.resolve("advised");
        flags[8] = "../2021-06-02";
        assertThat(zonal(flags).err()).doesNotContain("warning");
        Scans.flat(7).write(rain.resolve("20210603.tif"));
        flags[8] = "../2021-06-03";
        succeeds(zonal(flags), "Wrote 1 file");
        assertThat(rows()).containsExactlyInAnyOrder("near 5", "near 6", "near 7");
    }

    @Test
    void anotherChoiceFromASecondInputIsAnotherJob() {
        Dataset<Row> tiles = Scans.read(scene(1));
        Path cover = folder.resolve("cover");
        Scans.flat(5).write(cover.resolve("20200101.tif"));
        Scans.flat(6).write(cover.resolve("20210101.tif"));
        Consumer<Dataset<Row>> job = other -> ResumedTable.to(out.toString())
                .write(ZonalStats.of(Join.of(tiles, other).compute()).compute());
        Function<String, Dataset<Row>> span =
                time -> Scans.read(cover, "bands", "c=1", "dates", "auto", "datetime", time);
        job.accept(span.apply("2020").where("scene LIKE '%0101%'"));
        job.accept(span.apply("2020").where("scene LIKE '%0101%'"));
        assertThat(Scans.refusal(() -> job.accept(span.apply("2021").where("scene LIKE '%0101%'"))))
                .contains("another job", "datetime");
        assertThat(Scans.refusal(() -> job.accept(span.apply("2020")))).contains("another job", "filter");
    }

    @Test
    void aCompositeOfAllIsWrittenWithoutItsCorruptScene() throws IOException {
        dated(noiseAfter(1), "31UFU", "0501");
        Scans.spoil(dated(noiseAfter(9), "31UFU", "0601"));
        succeeds(run("composite", "--expr", "mean(band_1)", "--skip-corrupt"), "Wrote 1 file");
        assertThat(firstPixel("composite.tif")).isEqualTo(1);
    }

    @Test
    void aSecondPassOfOneDayLeavesNoStaleDateOfASeries() throws IOException {
        Object[] flags = {"--expr", "band_1 - mean(band_1)", "--dates", "yyyyMMdd_HHmm"};
        Scans.flat(1).write(in.resolve("20210601_1030.tif"));
        Scans.flat(2).write(in.resolve("20210602_1030.tif"));
        succeeds(run("series", flags), "Wrote 2 files");
        Scans.flat(6).write(in.resolve("20210601_1330.tif"));

        succeeds(run("series", flags), "Wrote 3 files");
        succeeds(run("series", flags), "Nothing was left");

        assertThat(Scans.column(ZonalStats.of(Scans.read(out)).compute(), "mean"))
                .containsExactlyInAnyOrder("-2.0", "-1.0", "3.0");
    }

    @Test
    void aStackOfWhichOneDateIsDoneIsOpenedForTheOthers() {
        Scans.flat(1).write(folder.resolve("one.tif"));
        succeeds(
                CommandRun.of(
                        "calc",
                        folder.resolve("one.tif"),
                        "--expr",
                        "band_1 as d20230110, 2 * band_1 as d20230210",
                        "--out",
                        in.resolve("stack.tif")),
                "Read");

        succeeds(zonal("--dates", "bands", "--matched-only", "--datetime", "2023-01"), "Wrote 1 file");
        succeeds(zonal("--dates", "bands", "--matched-only", "--datetime", "2023"), "Wrote 1 file");

        assertThat(rows()).containsExactlyInAnyOrder("near 1", "near 2");
    }

    @Test
    void theH3CellsOfTheScenesMayGrowWithThem() {
        scene(1);
        succeeds(run("zonal", "--zones", "h3:10", "--stats", "count"), "Wrote 1 file");
        inTheEast(2).write(in.resolve("s02.tif"));

        succeeds(run("zonal", "--zones", "h3:10", "--stats", "count"), "Wrote 1 file");

        // Each pixel of both scenes lies in one cell.
        long pixels = ZonalStats.of(Scans.read(in))
                .compute()
                .selectExpr("sum(count)")
                .first()
                .<Number>getAs(0)
                .longValue();
        assertThat(spark.read()
                        .parquet(out.toString().replace("[", "\\["))
                        .selectExpr("sum(count)")
                        .first()
                        .<Number>getAs(0)
                        .longValue())
                .isEqualTo(pixels);
        assertThat(run("zonal", "--zones", "h3:9", "--stats", "count").err()).contains("resolution of h3_cells");
    }
}
