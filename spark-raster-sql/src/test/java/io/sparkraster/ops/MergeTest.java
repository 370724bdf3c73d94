package io.sparkraster.ops;

import static io.sparkraster.ops.ZonalFixtures.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.TestTiff;
import io.sparkraster.Warnings;
import io.sparkraster.grid.Affine;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeTest {
    @TempDir
    Path folder;

    private void line(String name, double... values) {
        TestTiff.of(values.length, 1, values).write(folder.resolve(name));
    }

    private List<Dataset<Row>> bothWays() {
        return List.of(read(folder), shuffled(read(folder), 2));
    }

    @Test
    void theEarliestValidPixelCountsAndAGapCountsOnce() {
        line("1.tif", 1, NONE, NONE, 99);
        line("2.tif", 10, 20, NONE, 40, NONE);
        line("3.tif", 100, 200, NONE, 400, 50);
        for (Dataset<Row> tiles : bothWays()) {
            assertThat(cells(ZonalStats.of(tiles)
                            .where("band_1 <> 99")
                            .merge("all")
                            .stats("count", "sum", "nodata")
                            .compute()))
                    .containsExactly(row(4., 1. + 20 + 40 + 50, 1.));
        }
    }

    @Test
    void eachDayIsALayer() {
        line("S2A_31UFU_20200601_0_L2A.tif", 1, NONE);
        line("S2B_31UFU_20200601_0_L2A.tif", 10, 20);
        line("S2A_31UFU_20200602_0_L2A.tif", 100, 200);
        for (Dataset<Row> tiles : bothWays()) {
            Dataset<Row> result = ZonalStats.of(tiles, zones(box(0, 0, 2, 1), box(7, 0, 8, 1)))
                    .merge("date")
                    .stats("sum")
                    .compute();
            assertThat(cells(result.selectExpr("name", "string(date)", "sum")))
                    .containsExactly(row("a", "2020-06-01", 21.), row("a", "2020-06-02", 300.), row("b", null, null));
        }
    }

    @Test
    void scenesInTwoSystemsCoverEachPlaceOnce() {
        // UTM's southern zones differ from the northern ones by a false northing of 10,000 km.
        line("1.tif", 1, 2, 3);
        TestTiff.of(3, 1, new double[] {20, 30, 40})
                .epsg(32731)
                .transform(Affine.fromOrigin(500_010, 15_000_000, 10, 10))
                .write(folder.resolve("2.tif"));
        for (Dataset<Row> tiles : bothWays()) {
            assertThat(cells(
                            ZonalStats.of(tiles, zones(box(0, 0, 9, 1)))
                                    .merge("all")
                                    .stats("count", "sum")
                                    .compute(),
                            "count",
                            "sum"))
                    .containsExactly(row(4., 46.));
        }
    }

    @Test
    void unequalPixelsGetAWarningUnlessWeighed() {
        TestTiff.of(2, 2, new double[] {1, 1, 1, 1}).write(folder.resolve("1.tif"));
        TestTiff.of(2, 1, new double[] {7, 3})
                .transform(Affine.fromOrigin(499_999, 5_000_001, 20, 20))
                .write(folder.resolve("2.tif"));
        ZonalStats stats = ZonalStats.of(read(folder)).merge("all").stats("mean");
        List<String> warnings = new ArrayList<>();
        Consumer<String> previous = Warnings.redirect(warnings::add);
        try {
            assertThat(stats.weights("pixel_area()").compute().first().getDouble(0))
                    .isCloseTo(2, within(1e-3));
            assertThat(warnings).isEmpty();
            assertThat(stats.compute().first().getDouble(0)).isEqualTo(7 / 5.);
            assertThat(warnings).singleElement().asString().contains("pixel_area()");
        } finally {
            Warnings.redirect(previous);
        }
    }
}
