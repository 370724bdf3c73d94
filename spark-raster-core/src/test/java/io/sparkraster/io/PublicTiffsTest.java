package io.sparkraster.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkraster.NeedsGdal;
import io.sparkraster.SharedCases;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Compares every pixel of the public TIFFs with GDAL's reading of them. */
class PublicTiffsTest {
    @TestFactory
    Stream<DynamicTest> pixelsAndTransformsAreGdals() throws IOException {
        return cases(false);
    }

    @TestFactory
    @NeedsGdal
    Stream<DynamicTest> soAreThoseOfRareCodecs() throws IOException {
        return cases(true);
    }

    private static Stream<DynamicTest> cases(boolean needingGdal) throws IOException {
        JsonNode cases =
                new ObjectMapper().readTree(SharedCases.path("geotiff.json").toFile());
        return StreamSupport.stream(cases.spliterator(), false)
                .filter(expected -> expected.get("needs_gdal").asBoolean() == needingGdal)
                .map(expected -> dynamicTest(expected.get("name").asText(), () -> check(expected)));
    }

    private static void check(JsonNode expected) throws NoSuchAlgorithmException {
        String name = expected.get("name").asText();
        try (RasterReader reader = Rasters.open(LocalFile.of(SharedCases.path(name)))) {
            assertThat(reader.getClass().getSimpleName())
                    .isEqualTo(expected.get("needs_gdal").asBoolean() ? "GdalReader" : "TiffReader");
            JsonNode transform = expected.get("info").get("transform");
            if (transform != null) {
                Affine t = reader.info().grid().transform();
                double[] got = {t.a(), t.b(), t.c(), t.d(), t.e(), t.f()};
                for (int i = 0; i < got.length; i++) {
                    double want = transform.get(i).asDouble();
                    assertThat(got[i]).as(name).isCloseTo(want, within(1e-12 * Math.abs(want)));
                }
            }
            if (expected.has("sha256")) {
                assertThat(sha256(reader))
                        .as(name)
                        .isEqualTo(expected.get("sha256").asText());
            } else {
                checkLossy(reader, expected);
            }
        }
    }

    private static String sha256(RasterReader reader) throws NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        RasterInfo info = reader.info();
        for (int band = 1; band <= info.bands().size(); band++) {
            for (Window rows : info.grid().extent().split(info.width(), 100)) {
                ByteBuffer bytes = ByteBuffer.allocate(8 * (int) rows.pixels()).order(ByteOrder.LITTLE_ENDIAN);
                for (double value : Pixels.stored(reader, band, rows)) {
                    bytes.putLong(Double.doubleToLongBits(value));
                }
                digest.update(bytes.array());
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** JPEG decoders may differ in the last bit. */
    private static void checkLossy(RasterReader reader, JsonNode expected) {
        for (int band = 1; band <= reader.info().bands().size(); band++) {
            var got = Arrays.stream(Pixels.stored(reader, band))
                    .filter(value -> !Double.isNaN(value))
                    .summaryStatistics();
            JsonNode want = expected.get("stats").get(band - 1);
            var tolerance = withinPercentage(100 * expected.get("rel").asDouble());
            assertThat(got.getCount()).isCloseTo(want.get("count").asLong(), tolerance);
            assertThat(got.getAverage()).isCloseTo(want.get("mean").asDouble(), tolerance);
        }
    }
}
