package io.sparkraster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestRaster;
import io.sparkraster.TestTiff;
import io.sparkraster.io.RasterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolboxCommandTest {
    @TempDir
    Path folder;

    private Path points() throws IOException {
        return Files.writeString(
                folder.resolve("points.csv"), "name,height,wkt\na,0,POINT(0 0)\nb,8,POINT(20 0)\nc,2,POINT(0 10)\n");
    }

    @Test
    void interpolateWritesTheGridAskedFor() throws IOException {
        Path out = folder.resolve("out.tif");
        CommandRun run = CommandRun.of(
                "interpolate",
                "--zones",
                points(),
                "--zones-crs",
                "EPSG:32631",
                "--value",
                "height",
                "--resolution",
                10,
                "--out",
                out);
        assertThat(run.exit()).as(run.err()).isZero();
        try (RasterFile file = RasterFile.open(out)) {
            assertThat(file.crs()).hasValue("EPSG:32631");
            assertThat(file.values(1)).isEqualTo(TestRaster.of("2 . .", "0 4 8").values());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sieve RASTER --size 2, is the fraction 0.5",
        "focal RASTER --op mean --size 4001, the limit is 1024",
        "fill RASTER --max-distance 2000, past the limit of 1024",
        "rasterize --zones POINTS --value name --like RASTER, holds text",
        "interpolate --zones POINTS --value name --resolution 1, holds text"
    })
    void badInputGetsOneLineAndNoFile(String command, String cause) throws IOException {
        Map<String, Object> files = Map.of(
                "RASTER", TestTiff.of(2, 1, new double[] {1, 0.5}).write(folder.resolve("in.tif")), "POINTS", points());
        Path out = folder.resolve("out.tif");
        CommandRun run = CommandRun.of(Stream.concat(
                        Stream.of(command.split(" ")).map(word -> files.getOrDefault(word, word)),
                        Stream.of("--out", out))
                .toArray());
        assertThat(run.exit()).isEqualTo(1);
        assertThat(run.err()).startsWith("error: ").contains(cause).hasLineCount(1);
        assertThat(out).doesNotExist();
    }
}
