package io.sparkraster.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sparkraster.TestTiff;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.grid.Affine;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.source.Scans;
import io.sparkraster.source.TestServer;
import io.sparkraster.tile.CellType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A dry run against what the same job then reads. */
class DryRunTest {
    private static final int SIZE = 1024;

    @TempDir
    static Path folder;

    /** Noise that fades to the south, so that a block's size cannot be told from its share of the file. */
    @BeforeAll
    static void makeArchive() throws IOException {
        Random random = new Random(19);
        for (int scene = 0; scene < 2; scene++) {
            for (String band : List.of("red", "nir")) {
                TestTiff.of(
                                SIZE,
                                SIZE,
                                TestTiff.band(SIZE, SIZE, (col, row) -> 1 + random.nextInt(row < 600 ? 30_000 : 2)))
                        .type(CellType.UINT16)
                        .tiles(128, 128)
                        .deflate()
                        .transform(Affine.fromOrigin(500_000 + 5120 * scene, 5_000_000, 10, 10))
                        .write(folder.resolve("in/s" + scene + "/" + band + ".tif"));
            }
        }
        Files.writeString(
                folder.resolve("zones.csv"),
                "name,wkt\na,\"POLYGON((501000 4999000,509000 4999000,509000 4993000,501000 4999000))\"\n");
    }

    private static void assertClose(List<String> job, long scenes) throws IOException {
        List<String> dry = new ArrayList<>(job);
        dry.add("--dry-run");
        CommandRun forecast = CommandRun.of(dry.toArray());
        assertThat(forecast.exit()).as(forecast.err()).isZero();
        assertThat(forecast.err()).contains("would read").doesNotContain("warning");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.map(file -> file.getFileName().toString())).containsExactlyInAnyOrder("in", "zones.csv");
        }
        long[] row = Pattern.compile("\\d+")
                .matcher(forecast.out())
                .results()
                .mapToLong(number -> Long.parseLong(number.group()))
                .toArray();
        Map<ReadCounts.Kind, Long> real = Scans.countsOf(() -> assertThat(CommandRun.of(job.toArray()))
                .extracting(CommandRun::exit)
                .isEqualTo(0));
        assertThat(row[0]).isEqualTo(scenes);
        assertThat(row[1]).isCloseTo(real.get(ReadCounts.Kind.BYTES), withinPercentage(10));
        assertThat(row[2]).isCloseTo(real.get(ReadCounts.Kind.REQUESTS), withinPercentage(25));
        assertThat(row[3]).isPositive();
    }

    private static List<String> words(String job, Path out) {
        return List.of(job.replace("ZONES", "--zones " + folder.resolve("zones.csv") + " --zones-crs EPSG:32631")
                .replace("IN", folder.resolve("in") + " --bands red=red.tif,nir=nir.tif")
                .replace("OUT", "--out " + out)
                .split(" "));
    }

    @AfterEach
    void deleteResults() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> file.getFileName().toString().startsWith("out"))
                    .forEach(file -> org.apache.commons.io.FileUtils.deleteQuietly(file.toFile()));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zonal IN ZONES --expr red OUT.csv",
                "zonal IN ZONES --merge all",
                "zonal IN --skip-corrupt --resume OUT",
                "clip IN ZONES --skip-corrupt OUT",
                "warp IN --crs EPSG:4326 --expr red OUT",
                "mosaic IN --method mean --expr red OUT.tif",
                "mosaic IN --expr red OUT.tif",
                "composite IN --expr median(red) OUT.tif",
                "pixels IN ZONES --expr red --sample 100 OUT.parquet",
                "chips IN ZONES --size 64 OUT",
                "sieve IN --expr red>2 --size 4 OUT",
                "polygonize IN --expr red>0 OUT.parquet",
                "plot IN --expr red OUT.png",
                "plot IN --expr red --histogram OUT.png",
                "plot IN ZONES --expr red --column mean OUT.png"
            })
    void isWithinATenthOfTheBytes(String job) throws IOException {
        assertClose(words(job, folder.resolve("out")), 2);
    }

    @Test
    void fetchesOnlyHeadersOverHttp() throws IOException {
        try (TestServer server = new TestServer(folder)) {
            List<String> job = words("zonal " + server.url("in/s0/red.tif") + " ZONES", folder);
            List<String> ranges = new CopyOnWriteArrayList<>();
            server.on("in", exchange -> {
                ranges.add(exchange.getRequestHeaders().getFirst("Range"));
                server.sendFile(exchange);
            });
            CommandRun.of(Stream.concat(job.stream(), Stream.of("--dry-run")).toArray());
            assertThat(ranges).isNotEmpty().allMatch(range -> range.startsWith("bytes=0-"));
            assertClose(job, 1);
        }
    }

    @Test
    void countsQueriesAndRefusesOtherStatements() throws IOException {
        assertClose(
                List.of(
                        "sql",
                        "CREATE OR REPLACE TEMP VIEW one AS SELECT * FROM raster_read('%s'); SELECT max(raster_stats(band_1).mean) FROM one"
                                .formatted(folder.resolve("in/s0/red.tif"))),
                1);
        for (String statement : List.of("CACHE TABLE one", "WITH a AS (SELECT 1) INSERT INTO b SELECT * FROM a")) {
            assertThat(CommandRun.of("sql", statement, "--dry-run").err()).contains("--dry-run takes only queries");
        }
    }

    @Test
    void leavesTheDataFrameAsItWas() {
        Dataset<Row> tiles = Scans.read(folder.resolve("in/s0/red.tif"));
        Dataset<Row> stats = ZonalStats.of(tiles, Scans.zone(0, 0, 3, 2)).compute();
        assertThat(Scans.column(DryRun.of(stats), "struct(scenes, tasks)")).containsExactly("{1, 1}");
        assertThat(Scans.column(stats, "CAST(count AS INT)")).containsExactly("6");
        assertThat(DryRun.of(tiles).first().<Long>getAs("bytes"))
                .isGreaterThan(folder.resolve("in/s0/red.tif").toFile().length());
        assertThat(Scans.refusal(() -> DryRun.of(stats.limit(1)))).contains("no query or cache");
        assertThat(Scans.refusal(() -> DryRun.of(
                        ZonalStats.of(tiles, Polygonize.of(tiles).compute()).compute())))
                .contains("not made from rasters");
    }
}
