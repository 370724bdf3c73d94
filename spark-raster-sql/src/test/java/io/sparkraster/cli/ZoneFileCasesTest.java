package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.SharedCases;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same two zones in the forms that users save, through the command line. */
class ZoneFileCasesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "mercator.shp",
                "crs-member.geojson",
                "download.zip",
                "notepad.geojson",
                "lines.geojsonl",
                "excel.csv"
            })
    void everyFormGivesTheSameSums(String name) {
        Path zones = SharedCases.path("made/zone-files/" + name);
        CommandRun run = CommandRun.of(
                "zonal", SharedCases.path("made/five.tif"), "--zones", zones, "--stats", "sum", "--format", "csv");

        assertThat(run.out().lines().map(line -> line.replaceFirst(",.*,", " ")))
                .as(run.err())
                .containsExactly("id sum", "Évora 12.0", "007 45.0");
    }
}
