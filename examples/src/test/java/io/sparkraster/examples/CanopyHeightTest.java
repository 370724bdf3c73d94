package io.sparkraster.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestTiff;
import io.sparkraster.io.RasterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CanopyHeightTest {
    private static final double HOLE = -9999;

    /** On ground at 30 m: a house of 6 m over a hole in the terrain, and a tree of 15 m with a hole in its crown. */
    @Test
    void givesTheHeightsAboveTheFilledGround(@TempDir Path folder) throws IOException {
        double[] terrain = TestTiff.band(12, 8, (col, row) -> isHouse(col, row) ? HOLE : 30);
        double[] surface = TestTiff.band(12, 8, (col, row) -> isHouse(col, row) ? 36 : col >= 8 ? 45 : 30);
        surface[4 * 12 + 10] = HOLE;
        TestTiff.of(12, 8, terrain).nodata(HOLE).write(folder.resolve("dtm.tif"));
        TestTiff.of(12, 8, surface).nodata(HOLE).write(folder.resolve("dsm.tif"));
        Path buildings = Files.writeString(
                folder.resolve("buildings.geojson"),
                """
                {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32631"}},
                 "features": [{"type": "Feature", "properties": {"name": "house"}, "geometry": {"type": "Polygon",
                  "coordinates": [[[500020, 4999980], [500050, 4999980], [500050, 4999960], [500020, 4999960],
                                   [500020, 4999980]]]}}]}
                """);
        Path out = folder.resolve("out");
        // The job finds this session running, and stops it.
        SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
                .getOrCreate();

        CanopyHeight.main(new String[] {folder.toString(), "dsm.tif", "dtm.tif", buildings.toString(), out.toString()});

        try (RasterFile heights = RasterFile.open(out.resolve("height.tif"))) {
            assertThat(heights.values(1))
                    .containsExactly(
                            TestTiff.band(12, 8, (col, row) -> isHouse(col, row) ? 6 : col >= 8 ? 15 : 0),
                            within(1e-9));
        }
        List<String> lines = Files.readAllLines(out.resolve("buildings.csv"));
        assertThat(lines).hasSize(2).first().isEqualTo("name,zone,scene,datetime,count,mean,max");
        String[] house = lines.get(1).split(",", -1);
        assertThat(Double.parseDouble(house[4])).isEqualTo(3 * 2);
        assertThat(Double.parseDouble(house[5])).isCloseTo(6, within(1e-9));
    }

    private static boolean isHouse(double col, double row) {
        return col >= 2 && col < 5 && row >= 2 && row < 4;
    }
}
