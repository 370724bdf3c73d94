package io.sparkraster.gdal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.GdalFiles;
import io.sparkraster.NeedsGdal;
import io.sparkraster.RasterException;
import io.sparkraster.TestTiff;
import io.sparkraster.grid.Window;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.LocalFile;
import io.sparkraster.io.MemoryFile;
import io.sparkraster.io.Pixels;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@NeedsGdal
class VrtTest {
    @TempDir
    Path folder;

    private FarFolder far;

    @BeforeEach
    void writeSources() {
        far = new FarFolder(folder);
        TestTiff.of(1, 1, new double[] {1}).write(folder.resolve("tiles/a & b.tif"));
        TestTiff.of(1, 1, new double[] {2}).write(folder.resolve("b.tif"));
    }

    @AfterEach
    void nothingIsLeftOpen() {
        assertThat(far.open).hasValue(0);
    }

    /** One row, with a pixel from each source. */
    private static String mosaic(String... sourceNames) {
        String sources = IntStream.range(0, sourceNames.length)
                .mapToObj(i ->
                        """
                        <SimpleSource>%s<SourceBand>1</SourceBand><SrcRect xOff="0" yOff="0" xSize="1" ySize="1"/>
                        <DstRect xOff="%d" yOff="0" xSize="1" ySize="1"/></SimpleSource>"""
                                .formatted(sourceNames[i], i))
                .collect(Collectors.joining());
        return """
                <VRTDataset rasterXSize="%d" rasterYSize="1"><VRTRasterBand dataType="Float64" band="1">%s</VRTRasterBand></VRTDataset>
                """
                .formatted(sourceNames.length, sources);
    }

    private static String beside(Object name) {
        return "<SourceFilename relativeToVRT=\"1\">" + name + "</SourceFilename>";
    }

    private static String absolute(Object name) {
        return "<SourceFilename>" + name + "</SourceFilename>";
    }

    private InputFile remote(String name, String xml) throws IOException {
        Files.writeString(folder.resolve(name), xml);
        return far.file(name);
    }

    @Test
    void sourcesAreFoundBesideItWithinOtherVrtsAndInNetcdf() throws IOException {
        GdalFiles.netcdf(folder.resolve("rain.nc"), "NC4", "days since 2020-01-01", 0);
        remote("tiles/inner.vrt", mosaic(beside("../b.tif")));
        InputFile vrt = remote(
                "m.vrt",
                mosaic(beside("tiles/a &amp; b.tif"), beside("tiles/inner.vrt"), beside("NETCDF:\"rain.nc\":rain")));
        assertThat(Pixels.stored(vrt, 1)).containsExactly(1, 2, 1);
        assertThat(Pixels.stored(LocalFile.of(folder.resolve("m.vrt")), 1)).containsExactly(1, 2, 1);
    }

    @Test
    void onlyTheSourcesUnderAWindowAreOpened() throws IOException {
        try (RasterReader reader = Rasters.open(remote(
                "m.vrt", mosaic(beside("tiles/a &amp; b.tif"), absolute("/vsicurl/" + FarFolder.URL + "b.tif"))))) {
            assertThat(Pixels.stored(reader, 1, new Window(1, 0, 1, 1))).containsExactly(2);
        }
        assertThat(far.opened).containsExactlyInAnyOrder("m.vrt", "b.tif");
    }

    @Test
    void manyThreadsReadRemoteMosaicsAtOnce() throws Exception {
        InputFile vrt = remote("m.vrt", mosaic(beside("b.tif"), beside("tiles/a &amp; b.tif")));
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            Callable<double[]> task = () -> Pixels.stored(vrt, 1);
            for (Future<double[]> read : threads.invokeAll(Collections.nCopies(12, task), 60, TimeUnit.SECONDS)) {
                assertThat(read.get()).containsExactly(2, 1);
            }
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void aRawBandIsReadFromTheBytesBesideIt() throws IOException {
        Files.write(folder.resolve("cells.raw"), new byte[] {7, 8});
        String xml =
                """
                <VRTDataset rasterXSize="2" rasterYSize="1"><VRTRasterBand dataType="Byte" band="1" subClass="VRTRawRasterBand">
                <SourceFilename>%s</SourceFilename></VRTRasterBand></VRTDataset>""";
        assertThat(Pixels.stored(remote("raw.vrt", xml.formatted("cells.raw")), 1))
                .containsExactly(7, 8);
        assertRefused(remote("raw.vrt", xml.formatted(folder.resolve("cells.raw"))));
    }

    @Test
    void aMissingSourceIsAnErrorAndNoHole() throws IOException {
        InputFile vrt = remote("m.vrt", mosaic(beside("b.tif"), beside("gone.tif")));
        for (InputFile file : List.of(vrt, LocalFile.of(folder.resolve("m.vrt")))) {
            assertThatThrownBy(() -> Pixels.stored(file, 1))
                    .isInstanceOf(RasterException.class)
                    .hasMessageContaining("gone.tif");
        }
    }

    @Test
    void aVrtThatNamesItselfIsAnError() throws IOException {
        InputFile vrt = remote("m.vrt", mosaic(beside("m.vrt")));
        for (InputFile file : List.of(vrt, LocalFile.of(folder.resolve("m.vrt")))) {
            assertThatThrownBy(() -> Pixels.stored(file, 1))
                    .hasMessageContaining("m.vrt: has 9 or more levels of VRTs");
        }
    }

    @Test
    void aRemoteVrtCannotNameALocalFile() throws IOException {
        Path local = folder.resolve("b.tif");
        assertThat(Pixels.stored(
                        LocalFile.of(Files.writeString(folder.resolve("own.vrt"), mosaic(absolute(local)))), 1))
                .containsExactly(2);
        for (String source : List.of(
                absolute(local),
                beside(local),
                absolute("b.tif"),
                beside("file://" + local),
                beside("vrt://" + local),
                absolute("/vsicurl/file://" + local),
                absolute("/vsisubfile/0," + local),
                beside("NETCDF:\"" + local + "\":rain"),
                "<sourceFILENAME>" + local + "</sourceFILENAME>")) {
            assertRefused(remote("m.vrt", mosaic(source)));
        }
        assertRefused(remote(
                "m.vrt", mosaic("").replace("<SimpleSource>", "<SimpleSource SourceFilename=\"" + local + "\">")));
        assertRefused(new MemoryFile("bytes", mosaic(absolute(local)).getBytes(UTF_8)));
    }

    @Test
    void norCanAFileThatItNames() throws IOException {
        Path local = folder.resolve("b.tif");
        remote("inner.tif", mosaic(absolute(local)));
        assertRefused(remote("m.vrt", mosaic(beside("inner.tif"))));

        Files.writeString(
                folder.resolve("b.tif.aux.xml"),
                "<PAMDataset><Metadata domain=\"OVERVIEWS\"><MDI key=\"OVERVIEW_FILE\">%s</MDI></Metadata></PAMDataset>"
                        .formatted(local));
        assertRefused(remote("m.vrt", mosaic(beside("b.tif"))));

        remote(
                "list.mrf",
                "<MRF_META><Raster><Size x=\"1\" y=\"1\" c=\"1\"/><DataFile>%s</DataFile></Raster></MRF_META>"
                        .formatted(local));
        InputFile other = remote("m.vrt", mosaic(beside("list.mrf")));
        assertThatThrownBy(() -> Pixels.stored(other, 1)).hasMessageContaining("list.mrf: is not TIFF");
    }

    private static void assertRefused(InputFile vrt) {
        assertThatThrownBy(() -> Pixels.stored(vrt, 1))
                .isInstanceOf(RasterException.class)
                .hasMessageContaining("on disk may");
    }
}
