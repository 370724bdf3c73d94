package io.sparkraster.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.TestTiff;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellType;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RasterFileTest {
    private static final TestTiff TIFF = TestTiff.of(2, 2, new double[] {1, 0, 3, 4})
            .type(CellType.INT16)
            .nodata(0)
            .scaling(10, 5)
            .predictor();

    @Test
    void bytesAndPathsGiveTheSameScaledValues(@TempDir Path folder) {
        try (RasterFile inMemory = RasterFile.open(TIFF.bytes());
                RasterFile onDisk = RasterFile.open(TIFF.write(folder.resolve("a.tif")))) {
            for (RasterFile raster : List.of(inMemory, onDisk)) {
                assertThat(raster.crs()).contains("EPSG:32631");
                assertThat(raster.grid()).isEqualTo(new Grid(TestTiff.DEFAULT_TRANSFORM, 2, 2));
                assertThat(raster.values(1)).isEqualTo(new double[] {15, Double.NaN, 35, 45});
                assertThat(raster.values(1, new Window(1, 1, 1, 1))).containsExactly(45);
            }
        }
    }

    @Test
    void misuseIsExplained() {
        RasterFile raster = RasterFile.open(TIFF.bytes());
        assertThatThrownBy(() -> raster.values(0)).hasMessageContaining("has no band 0; its bands are 1 to 1");
        assertThatThrownBy(() -> raster.values(1, new Window(1, 0, 2, 1)))
                .hasMessageContaining("is not within its 2 x 2 pixels");
        raster.close();
        assertThatThrownBy(() -> raster.values(1)).hasMessageContaining("is closed");
        assertThatThrownBy(() -> RasterFile.open(new byte[0])).hasMessageContaining("is empty");
        assertThatThrownBy(() -> RasterFile.open(Arrays.copyOf(TIFF.bytes(), 100)))
                .hasMessageContaining("is truncated");
    }
}
