package io.sparkraster.io.tiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.RasterException;
import io.sparkraster.TestTiff;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Affine;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.LocalFile;
import io.sparkraster.io.Pixels;
import io.sparkraster.io.RasterInfo;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SidecarsAndLimitsTest {
    @TempDir
    Path folder;

    private static TestTiff small() {
        return TestTiff.of(2, 1, new double[] {1, 2}).type(CellType.UINT8);
    }

    private RasterInfo infoWith(TestTiff tiff, String sidecar, byte[] content) throws IOException {
        Files.write(folder.resolve(sidecar), content);
        return Pixels.info(LocalFile.of(tiff.write(folder.resolve("a.tif"))));
    }

    private RasterInfo infoWithAux(String xml) throws IOException {
        return infoWith(small(), "a.tif.aux.xml", xml.getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource({"a.tfw, UTF-8", "a.TFW, UTF-16", "a.tifw, UTF-8", "a.wld, UTF-8"})
    void aWorldFilePlacesTheCentreOfTheFirstPixel(String name, Charset charset) throws IOException {
        byte[] text = "2,0\r\n0\r\n\r\n0\r\n-4\r\n101\r\n198\r\n".getBytes(charset);
        assertThat(infoWith(small().notGeoreferenced(), name, text).transform())
                .isEqualTo(Affine.fromOrigin(100, 200, 2, 4));
        assertThat(infoWith(small(), name, text).transform()).isEqualTo(TestTiff.DEFAULT_TRANSFORM);
    }

    @Test
    void auxXmlOverridesTheTags() throws IOException {
        RasterInfo info = infoWithAux(
                """
                <PAMDataset><SRS>EPSG:4326</SRS><GeoTransform>1, 2, 0, 3, 0, -4</GeoTransform>
                <PAMRasterBand band="1"><NoDataValue>2</NoDataValue><Scale>0.5</Scale><Description>red</Description>
                </PAMRasterBand></PAMDataset>""");
        assertThat(info.crs()).isEqualTo(Crs.WGS84);
        assertThat(info.transform()).isEqualTo(Affine.fromOrigin(1, 3, 2, 4));
        assertThat(info.band(1).encoding()).isEqualTo(new Encoding(CellType.UINT8, "2", 0.5, 0));
        assertThat(info.band(1).description()).isEqualTo("red");
    }

    @Test
    void xmlLoadsNoEntities() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "private");
        String xml =
                """
                <!DOCTYPE x [<!ENTITY e SYSTEM "%s">]><PAMDataset><Metadata><MDI key="k">&e;</MDI></Metadata></PAMDataset>"""
                        .formatted(other.toUri());
        assertThatThrownBy(() -> infoWithAux(xml))
                .hasMessageContaining("a.tif.aux.xml: has a DOCTYPE")
                .hasMessageNotContaining("private");
    }

    @Test
    void sidecarsPastALimitAreRefused() {
        assertThatThrownBy(() -> infoWithAux("<a>".repeat(65) + "</a>".repeat(65)))
                .hasMessageContaining("65 levels of XML, and the limit is 64");
        assertThatThrownBy(() -> infoWithAux("<a>" + "<b/>".repeat(500_000) + "</a>"))
                .hasMessageContaining("the limit is 500000");
        assertThatThrownBy(() -> infoWithAux(" ".repeat((16 << 20) + 1)))
                .hasMessageContaining("bytes of text, and the limit is 16777216");
    }

    @Test
    void headersPastALimitAreRefused() {
        assertRefused(small().tag(Tag.SAMPLES_PER_PIXEL, new int[] {65_536}), "65536 bands, and the limit is 65535");
        assertRefused(small().tag(Tag.WIDTH, new int[] {Integer.MAX_VALUE}), "pixels along one edge");
        assertRefused(
                small().tiles(16, 16).tag(Tag.TILE_WIDTH, new int[] {1 << 15}).tag(Tag.TILE_HEIGHT, new int[] {1 << 15
                }),
                "bytes in one block");
        assertRefused(small().deflate().tag(Tag.WIDTH, new int[] {1 << 20}), "cannot hold its 1048576 bytes of pixels");
        assertRefused(small().tag(Tag.SAMPLE_FORMAT, TestTiff.shorts(6)), "complex numbers");
    }

    private static void assertRefused(TestTiff tiff, String cause) {
        assertThatThrownBy(() -> Pixels.info(tiff.inMemory()))
                .isInstanceOf(RasterException.class)
                .hasMessageStartingWith("test.tif: ")
                .hasMessageContaining(cause);
    }

    @Test
    void aPaletteLeavesTheValuesAlone() {
        short[] map = new short[3 * 256];
        map[1] = (short) 0xFFFF;
        map[512 + 2] = (short) 0x8080;
        InputFile file = small().tag(Tag.PHOTOMETRIC, TestTiff.shorts(3))
                .tag(Tag.COLOR_MAP, map)
                .inMemory();
        assertThat(Pixels.info(file).band(1).palette()).startsWith(0xFF000000, 0xFFFF0000, 0xFF000080);
        assertThat(Pixels.stored(file, 1)).containsExactly(1, 2);
    }
}
