package io.sparkraster.sink.resume;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import io.sparkraster.TestTiff;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.io.RasterFile;
import io.sparkraster.source.Scans;
import io.sparkraster.storage.Locations;
import io.sparkraster.tile.CellType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users keep folders with ledgers like those in {@code ledger-1}, so those files must never be changed. */
class StoredLedgerTest {
    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void writeInputs() throws IOException {
        out = folder.resolve("out");
        scene("in/20210501.tif", 1);
        scene("in/20210601.tif", 2);
        scene("weight.tif", 10);
        Files.writeString(
                folder.resolve("zones.csv"),
                """
                name,size,wkt
                near,2.5,"POLYGON((500000 5000000,500020 5000000,500020 4999980,500000 4999980,500000 5000000))"
                """);
    }

    private void scene(String name, int value) {
        TestTiff.of(4, 4, TestTiff.band(4, 4, (col, row) -> value))
                .type(CellType.UINT16)
                .write(folder.resolve(name));
    }

    /** A finished file is never read, so an empty one stands for it. */
    private void restore(String job, String... files) throws IOException {
        Path stored = Path.of(System.getProperty("project.root"), "spark-raster-sql/src/test/resources/ledger-1", job);
        Path ledger = Files.createDirectories(out.resolve("_resume"));
        try (Stream<Path> entries = Files.list(stored)) {
            for (Path entry : entries.toList()) {
                Files.writeString(
                        ledger.resolve(entry.getFileName()),
                        Files.readString(entry).replace("HERE", folder.toString()));
            }
        }
        for (String file : files) {
            Files.createFile(out.resolve(file));
        }
    }

    private CommandRun zonal() {
        return CommandRun.of(
                "zonal",
                folder.resolve("in"),
                "--dates",
                "auto",
                "--with",
                "w=" + folder.resolve("weight.tif"),
                "--expr",
                "w * band_1",
                "--zones",
                folder.resolve("zones.csv"),
                "--zones-crs",
                "EPSG:32631",
                "--stats",
                "mean",
                "--out",
                out,
                "--resume");
    }

    @Test
    void statisticsGoOnFromAVersion1Ledger() throws IOException {
        restore("zonal", "part-000001.parquet");
        scene("in/20210701.tif", 3);

        assertThat(zonal().err()).contains("Wrote 1 file");

        assertThat(Scans.column(TestSpark.session().read().parquet(out + "/part-000002.parquet"), "mean"))
                .containsExactly("30.0");
    }

    @Test
    void compositesGoOnFromAVersion1Ledger() throws IOException {
        restore("composite", "2021-05.tif", "2021-06.tif");
        scene("in/20210611.tif", 7);

        assertThat(CommandRun.of(
                                "composite",
                                folder.resolve("in"),
                                "--dates",
                                "auto",
                                "--expr",
                                "max(band_1)",
                                "--by",
                                "month",
                                "--out-type",
                                "int16",
                                "--out",
                                out,
                                "--resume")
                        .err())
                .contains("Wrote 1 file");

        assertThat(out.resolve("2021-05.tif")).isEmptyFile();
        try (RasterFile june = RasterFile.open(out.resolve("2021-06.tif"))) {
            assertThat(june.values(1)).containsOnly(7);
        }
    }

    @Test
    void aLaterVersionIsRefused() throws IOException {
        restore("zonal", "part-000001.parquet");
        Files.writeString(out.resolve("_resume/job.json"), "{\"version\": 2, \"job\": []}");

        assertThat(zonal().err()).contains("later release, in format version 2", "Upgrade");
    }

    @Test
    void joinedCoveragesDifferByTheirQueriesButNotByTheirKeys() {
        String address = "https://example.org/wcs?service=WCS&request=GetCoverage&coverageId=cover%d&apikey=%s";

        assertThat(Locations.identify(address.formatted(2020, "s3cr3t")))
                .isEqualTo(Locations.identify(address.formatted(2020, "renewed")))
                .isNotEqualTo(Locations.identify(address.formatted(2021, "s3cr3t")))
                .doesNotContain("s3cr3t");
    }
}
