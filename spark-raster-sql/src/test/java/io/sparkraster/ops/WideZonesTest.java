package io.sparkraster.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestSpark;
import io.sparkraster.TestTiff;
import io.sparkraster.grid.Affine;
import io.sparkraster.source.Scans;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Zones that reach far beyond their scene, or across the antimeridian. */
class WideZonesTest {
    @TempDir
    Path folder;

    private Dataset<Row> ones(int size, int epsg, double left, double top, double pixel) {
        return Scans.read(TestTiff.of(size, size, TestTiff.band(size, size, (col, row) -> 1))
                .epsg(epsg)
                .transform(Affine.fromOrigin(left, top, pixel, pixel))
                .write(folder.resolve("ones.tif")));
    }

    private static Dataset<Row> zones(String crs, String... shapes) {
        return Zones.of(
                TestSpark.session()
                        .sql("SELECT 'a' AS name, explode(array('%s')) AS geometry"
                                .formatted(String.join("', '", shapes))),
                "geometry",
                crs);
    }

    private static double fraction(Dataset<Row> tiles, Dataset<Row> zones) {
        return ZonalStats.of(tiles, zones)
                .stats("valid_fraction")
                .compute()
                .first()
                .<Double>getAs("valid_fraction");
    }

    @Test
    void aPolarCapIsMeasuredBetweenItsVerticesToo() {
        // North of 66.5 degrees lie about 21.3 million square kilometres. The scene has 1 million on the map, 1.06 on
        // the ground.
        assertThat(fraction(
                        ones(100, 3413, -500_000, 500_000, 10_000),
                        zones("EPSG:4326", "POLYGON ((-180 66.5, 180 66.5, 180 90, -180 90, -180 66.5))")))
                .isBetween(0.046, 0.051);
    }

    @Test
    void aLongLineIsCountedBeyondTheScene() {
        // It passes through 100 pixels of the scene, and 20,000 in all.
        Dataset<Row> line = zones("EPSG:32631", "LINESTRING (500005 4999995, 699995 4800005)");
        assertThat(fraction(ones(100, 32631, 500_000, 5_000_000, 10), line)).isCloseTo(0.005, within(1e-4));
    }

    @Test
    void aMemberAcrossTheAntimeridianSwallowsNoOther() {
        Dataset<Row> members = zones(
                "EPSG:4326",
                "POLYGON ((179 -17, -179 -17, -179 -16, 179 -16, 179 -17))",
                "POLYGON ((177 -16.8, 178 -16.8, 178 -16.2, 177 -16.2, 177 -16.8))");
        Row row = ZonalStats.of(ones(40, 4326, 176, -15, 0.1), members)
                .dissolve("name")
                .stats("count", "valid_fraction")
                .compute()
                .first();
        // The scene ends at 180 degrees, and holds 10 by 10 pixels of the one and 10 by 6 of the other.
        assertThat(row.<Number>getAs("count").intValue()).isEqualTo(160);
        assertThat(row.<Double>getAs("valid_fraction")).isCloseTo(160.0 / 260, within(1e-3));
    }
}
