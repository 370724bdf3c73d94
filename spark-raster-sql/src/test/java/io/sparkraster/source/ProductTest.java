package io.sparkraster.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestTiff;
import io.sparkraster.TestWarnings;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.tile.CellType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The option {@code product}. Expected values are worked out by hand from the providers' scales and offsets. */
class ProductTest {
    private static final double NONE = Double.NaN;
    private static final String IMAGES = "/GRANULE/L2A_T31UFU_A030000_20210601T104621/IMG_DATA/R10m/";
    private static final String OLD = "S2A_MSIL2A_20210601T104621_N0300_R051_T31UFU_20210601T130000.SAFE";
    private static final String NEW = "S2A_MSIL2A_20230601T104621_N0509_R051_T31UFU_20230601T130000.SAFE";
    private static final String LANDSAT = "LC08_L2SP_028030_20200114_20200824_02_T1";
    private static final String MODIS = ".A2020001.h18v04.061.2020018002618_";

    @TempDir
    Path folder;

    private static TestTiff row(CellType type, double... stored) {
        return TestTiff.of(stored.length, 1, stored).type(type);
    }

    private Path file(String name, double... stored) {
        return row(CellType.UINT16, stored).write(folder.resolve(name));
    }

    private static String metadata(int... offsetsById) {
        String offsets = IntStream.range(0, offsetsById.length)
                .mapToObj(id -> "<BOA_ADD_OFFSET band_id=\"%d\">%d</BOA_ADD_OFFSET>".formatted(id, offsetsById[id]))
                .collect(Collectors.joining());
        return """
            <?xml version="1.0" encoding="UTF-8"?>
            <n1:Level-2A_User_Product xmlns:n1="urn:psd"><n1:General_Info><Product_Image_Characteristics>
            <QUANTIFICATION_VALUES_LIST><BOA_QUANTIFICATION_VALUE unit="none">10000</BOA_QUANTIFICATION_VALUE>
            <AOT_QUANTIFICATION_VALUE unit="none">1000.0</AOT_QUANTIFICATION_VALUE></QUANTIFICATION_VALUES_LIST>
            <BOA_ADD_OFFSET_VALUES_LIST>%s</BOA_ADD_OFFSET_VALUES_LIST>
            </Product_Image_Characteristics></n1:General_Info></n1:Level-2A_User_Product>"""
                .formatted(offsets);
    }

    /** Red is 0.1 and near infrared 0.3, beside a pixel of fill. */
    private void safe(String name, int added) throws IOException {
        file(name + IMAGES + "T_B04_10m.tif", 1000 + added, 0);
        file(name + IMAGES + "T_B08_10m.tif", 3000 + added, 0);
        Files.writeString(
                folder.resolve(name + "/MTD_MSIL2A.xml"),
                metadata(
                        added == 0
                                ? new int[0]
                                : IntStream.generate(() -> -added).limit(13).toArray()));
    }

    private CommandRun ndvi(String... more) {
        return CommandRun.of(Stream.concat(
                        Stream.of(
                                "zonal",
                                folder,
                                "--bands",
                                "red=*_B04_10m.tif,nir=*_B08_10m.tif",
                                "--expr",
                                "round(100 * ndvi(nir, red))",
                                "--stats",
                                "count,mean",
                                "--format",
                                "csv"),
                        Stream.of(more))
                .toArray());
    }

    private static void assertValues(Dataset<Row> tiles, String band, double... expected) {
        assertThat(Scans.values(tiles, band)).containsExactly(expected, within(1e-9));
    }

    @Test
    void safeFoldersGiveOneNdviBeforeAndAfter2022() throws IOException {
        safe(OLD, 0);
        safe(NEW, 1000);
        // Only its metadata tells that this old scene was reprocessed.
        safe("renamed", 1000);
        assertThat(ndvi().err())
                .contains("--product sentinel2", "different units", "--product auto")
                .doesNotContain("--offset -0.1");
        assertThat(ndvi("--scale", "0.0001", "--offset", "-0.1").err()).contains("different units");
        for (String product : List.of("sentinel2", "auto")) {
            CommandRun run = ndvi("--product", product);
            assertThat(run.out().lines().skip(1))
                    .as(run.err())
                    .hasSize(3)
                    .allMatch(line -> line.matches(".*,1(\\.0)?,50(\\.0)?"));
            assertThat(run.err()).doesNotContain("warning");
        }
    }

    @Test
    void theMetadataFileOutranksTheNameAndIsFoundOverHttp() throws IOException {
        file(NEW + IMAGES + "T_B04_10m.tif", 1500);
        file(NEW + IMAGES + "T_AOT_10m.tif", 1500);
        Files.writeString(folder.resolve(NEW + "/MTD_MSIL2A.xml"), metadata(-1, -2, -3, -500, -5));
        try (TestServer server = new TestServer(folder)) {
            assertValues(
                    Scans.read(server.url(NEW + IMAGES + "T_B04_10m.tif?sig=a/b"), "product", "auto"), "band_1", 0.1);
        }
        assertValues(Scans.read(folder.resolve(NEW + IMAGES + "T_AOT_10m.tif"), "product", "auto"), "band_1", 1.5);
        Files.writeString(folder.resolve(NEW + "/MTD_MSIL2A.xml"), metadata().replace(">10000<", ">0<"));
        assertThat(Scans.refusal(() -> Scans.read(folder.resolve(NEW + IMAGES + "T_B04_10m.tif"), "product", "auto")))
                .contains("MTD_MSIL2A.xml", "BOA_QUANTIFICATION_VALUE cannot be '0'");
    }

    @Test
    void theMetadataFileIsFoundInAZip() throws IOException {
        Path zip = folder.resolve("product.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
            out.putNextEntry(new ZipEntry(NEW + IMAGES + "T_B04_10m.tif"));
            out.write(row(CellType.UINT16, 1500).bytes());
            out.putNextEntry(new ZipEntry(NEW + "/MTD_MSIL2A.xml"));
            out.write(metadata(-500).getBytes(StandardCharsets.UTF_8));
        }
        assertValues(Scans.read(zip, "product", "auto"), "band_1", 0.1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
        "s2:processing_baseline": "03.01"                                         |                                  | 0.2
        "s2:processing_baseline": "04.00"                                         |                                  | 0.1
        "constellation": "sentinel-2", "processing:version": "05.00"              |                                  | 0.1
        "s2:product_uri": "S2A_MSIL2A_20210601T104621_N0500_R051_T31UFU_2023"     |                                  | 0.1
        "s2:processing_baseline": "05.09", "earthsearch:boa_offset_applied": true |                                  | 0.2
        "s2:processing_baseline": "05.09", "earthsearch:boa_offset_applied": true | "scale": 0.0001, "offset": -0.1  | 0.2
        "s2:processing_baseline": "05.09"                                         | "scale": 0.0001                  | 0.1
        "s2:processing_baseline": "05.09"                                         | "scale": 0.0001, "offset": 0     | 0.2
        "platform": "sentinel-2b"                                                 | "scale": 0.0001, "offset": -0.1  | 0.1
        """)
    void anItemTellsTheOffset(String properties, String listed, double expected) throws IOException {
        file("B04.tif", 2000, 0);
        Path item = Files.writeString(
                folder.resolve("item.json"),
                """
            {"type": "Feature", "stac_version": "1.0.0", "id": "a", "properties": {"datetime": "2021-06-01T10:00:00Z", %s},
             "assets": {"red": {"href": "B04.tif", "raster:bands": [{%s}]}}}"""
                        .formatted(properties, listed == null ? "" : listed));
        assertValues(Scans.read(item, "bands", "red", "product", "auto"), "red", expected, NONE);
    }

    @Test
    void anOffsetThatCannotBeKnownIsAnError() {
        Path scene = file("S2A_31UFU_20210601_0_L2A/B04.tif", 2000, 0);
        assertThat(Scans.refusal(() -> Scans.read(scene, "product", "sentinel2")))
                .contains("offset cannot be known", "`offset=-0.1`");
        assertValues(Scans.read(scene, "product", "sentinel2", "offset", "-0.1"), "band_1", 0.1, NONE);
        assertValues(Scans.read(scene, "product", "sentinel2", "raw", "true"), "band_1", 2000, NONE);
        assertThat(Scans.refusal(() -> Scans.read(scene, "product", "landsat")))
                .contains("is of sentinel2", "`product=auto`");
        Path bare = file("B4.tif", 20_000);
        assertThat(Scans.refusal(() -> Scans.read(bare, "product", "auto"))).contains("cannot be told");
        assertValues(Scans.read(bare, "product", "landsat"), "band_1", 0.35);
        Path level1 = file(LANDSAT.replace("L2SP", "L1TP") + "_B4.TIF", 20_000);
        assertThat(Scans.refusal(() -> Scans.read(level1, "product", "auto"))).contains("MTL");
        assertValues(Scans.read(level1, "product", "auto", "scale", "0.00002", "offset", "-0.1"), "band_1", 0.3);
    }

    @ParameterizedTest
    @CsvSource({
        NEW + "/T31UFU_20230601T104621_B8A_20m.tif, UINT16, 3000, 0, 0.2",
        OLD + "/B12.tif, UINT16, 3000, 0, 0.3",
        NEW + "/WVP.tif, UINT16, 3000, 0, 3",
        NEW + "/T31UFU_20230601T104621_SCL_20m.tif, UINT8, 4, 0, 4",
        LANDSAT + "_SR_B4.TIF, UINT16, 20000, 0, 0.35",
        LANDSAT + "_ST_B10.TIF, UINT16, 50000, 0, 319.901",
        LANDSAT + "_ST_EMIS.TIF, INT16, 9800, -9999, 0.98",
        LANDSAT + "_QA_PIXEL.TIF, UINT16, 21824, 21824, 21824",
        LANDSAT + "_SR_QA_AEROSOL.TIF, UINT8, 96, 96, 96",
        "LC08_L1TP_028030_20200114_20200127_01_T1_sr_band4.tif, INT16, 1500, -9999, 0.15",
        "HLS.S30.T31UFU.2023150T104629.v2.0.B11.tif, INT16, 1500, -9999, 0.15",
        "HLS.L30.T31UFU.2023150T104629.v2.0.B11.tif, INT16, 1500, -9999, 15",
        "HLS.L30.T31UFU.2023150T104629.v2.0.SZA.tif, UINT16, 1500, 40000, 15",
        "HLS.L30.T31UFU.2023150T104629.v2.0.Fmask.tif, UINT8, 64, 255, 64",
        "MOD13Q1.061__250m_16_days_NDVI_doy2020001_aid0001.tif, INT16, 5000, -3000, 0.5",
        "MOD13Q1" + MODIS + "250m_16_days_VI_Quality.tif, UINT16, 2116, 2116, 2116",
        "MOD13Q1_NDVI_Kano_State.tif, INT16, 5000, -3000, 0.5",
        "MYD09A1" + MODIS + "sur_refl_b01.tif, INT16, 500, -28672, 0.05",
        "MOD11A2" + MODIS + "LST_Day_1km.tif, UINT16, 15000, 0, 300",
        "MCD15A3H" + MODIS + "Lai_500m.tif, UINT8, 25, 254, 2.5",
        "MCD15A3H" + MODIS + "FparLai_QC.tif, UINT8, 8, 8, 8"
    })
    void eachBandHasItsRule(String name, CellType type, double stored, double fill, double expected) {
        Path file = row(type, stored, fill).write(folder.resolve(name));
        assertValues(Scans.read(file, "product", "auto"), "band_1", expected, fill == stored ? expected : NONE);
        assertValues(Scans.read(file), "band_1", stored, fill);
    }

    @Test
    void fillIsMissingBesideAFilesOwnNodataUnlessTheUserSaysOtherwise() {
        Path file = row(CellType.UINT16, 3000, 0, 65_535).nodata(65_535).write(folder.resolve(NEW + "/B04.tif"));
        assertValues(Scans.read(file, "product", "auto"), "band_1", 0.2, NONE, NONE);
        assertValues(Scans.read(file, "product", "auto", "nodata", "none"), "band_1", 0.2, -0.1, 6.4535);
    }

    @Test
    void whatIsNotAProductsReflectanceIsLeftAlone() {
        file(NEW + "/B04.tif", 3000);
        file(NEW + "/dem.tif", 300);
        row(CellType.FLOAT32, 0.25).write(folder.resolve(NEW + "/B08.tif"));
        row(CellType.UINT8, 9).write(folder.resolve(NEW + "/SCL.tif"));
        assertThat(TestWarnings.during(() -> {
                    Dataset<Row> tiles = Scans.read(
                            folder, "product", "sentinel2", "bands", "red=B04.tif,dem=dem.tif,nir=B08.tif,scl=SCL.tif");
                    assertValues(tiles, "red", 0.2);
                    assertValues(tiles, "dem", 300);
                    assertValues(tiles, "nir", 0.25);
                    assertValues(tiles, "scl", 9);
                }))
                .hasSize(2)
                .anyMatch(text -> text.contains("'dem'"))
                .anyMatch(text -> text.contains("floating-point"));
        assertValues(Scans.read(folder.resolve(NEW + "/SCL.tif"), "product", "auto", "scale", "2"), "band_1", 9);
    }

    @Test
    void whatWeWroteIsNotScaledAgain() {
        file("in/" + NEW + "/B04.tif", 3000);
        CommandRun run = CommandRun.of(
                "calc",
                folder.resolve("in"),
                "--bands",
                "red=B04.tif",
                "--product",
                "auto",
                "--out-type",
                "int16",
                "--out-scale",
                "0.001",
                "--out-offset",
                "0",
                "--out",
                folder.resolve("out"));
        assertThat(run.exit()).as(run.err()).isZero();
        assertValues(Scans.read(folder.resolve("out"), "product", "auto"), "band_1", 0.2);
    }

    @Test
    void mixedUnitsAreWarnedOfInEveryJob() {
        row(CellType.INT16, 1500).write(folder.resolve("hls/HLS.S30.T31UFU.2023150T104629.v2.0.B04.tif"));
        row(CellType.INT16, 1500)
                .scaling(0.0001, 0)
                .write(folder.resolve("hls/HLS.L30.T31UFU.2023152T103011.v2.0.B04.tif"));
        assertThat(CommandRun.of("mosaic", folder.resolve("hls"), "--out", folder.resolve("a.tif"))
                        .err())
                .contains("different units", "--product auto");
        assertThat(CommandRun.of("mosaic", folder.resolve("hls"), "--out", folder.resolve("b.tif"), "--product", "auto")
                        .err())
                .doesNotContain("warning");
        assertThat(CommandRun.of(
                                "composite",
                                folder.resolve("hls"),
                                "--expr",
                                "median(band_1)",
                                "--out",
                                folder.resolve("c.tif"))
                        .err())
                .contains("different units");
        row(CellType.INT16, 1500).write(folder.resolve("lost/a.tif"));
        row(CellType.INT16, 1500).scaling(0.0001, 0).write(folder.resolve("lost/b.tif"));
        assertThat(CommandRun.of("zonal", folder.resolve("lost")).err()).contains("only one of them has a scale");
        row(CellType.INT16, 1500).scaling(0.002, 280).unit(1, "K").write(folder.resolve("packed/a.tif"));
        row(CellType.INT16, 1500).scaling(0.003, 270).unit(1, "kelvin").write(folder.resolve("packed/b.tif"));
        assertThat(CommandRun.of("zonal", folder.resolve("packed")).err()).doesNotContain("warning");
        row(CellType.FLOAT32, 15).unit(1, "degC").write(folder.resolve("packed/c.tif"));
        assertThat(CommandRun.of("zonal", folder.resolve("packed")).err()).contains("different units", "c.tif");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MCD43A3" + MODIS + "Albedo_BSA_nir.tif", "MCD12Q2" + MODIS + "EVI_Area_0.tif"})
    void aLayerIsNotTakenForAnotherThatItsNameMentions(String name) {
        CommandRun run = CommandRun.of(
                "zonal",
                row(CellType.INT16, 250).write(folder.resolve(name)),
                "--product",
                "modis",
                "--stats",
                "mean",
                "--format",
                "csv");
        assertThat(run.out().strip()).endsWith(",250.0");
        assertThat(run.err()).contains("as they are stored");
    }

    @Test
    void aNamedBandOfAStackIsNotTakenForReflectance() {
        Path stack = TestTiff.of(1, 1, new double[] {2000}, new double[] {300})
                .type(CellType.UINT16)
                .write(folder.resolve(NEW + "_stack.tif"));
        Dataset<Row> tiles = Scans.read(stack, "product", "sentinel2", "bands", "red=1,dem=2");
        assertValues(tiles, "red", 0.1);
        assertValues(tiles, "dem", 300);
    }
}
