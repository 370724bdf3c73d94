package io.sparkraster.types;

import static io.sparkraster.source.Scans.*;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.TestSpark;
import io.sparkraster.TestTiff;
import io.sparkraster.ops.ZonalStats;
import io.sparkraster.tile.CellType;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TileFormatTest {
    private static final double NONE = Double.NaN;

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(CellType.class)
    void tilesReadBackEqualFromParquet(CellType type) {
        TestTiff.of(3, 1, new double[] {1, 2, 100})
                .type(type)
                .nodata(2)
                .scaling(0.5, 1)
                .write(folder.resolve("in/a.tif"));
        TestTiff.of(3, 1, new double[] {4, 6, 8}).type(type).mask(0, 255, 255).write(folder.resolve("in/b.tif"));
        Dataset<Row> tiles = read(folder.resolve("in"), "tile_size", "2");
        tiles.write().parquet(folder.resolve("out").toString());
        Dataset<Row> stored =
                TestSpark.session().read().parquet(folder.resolve("out").toString());
        assertThat(column(stored, "to_json(struct(*))"))
                .containsExactlyInAnyOrderElementsOf(column(tiles, "to_json(struct(*))"));
        assertThat(values(stored, "band_1")).containsExactly(1.5, NONE, 51, NONE, 6, 8);
    }

    /** The sample was written from docs/tile-format.md with pyarrow, by the script beside it. It must never change. */
    @Test
    void theStoredSampleOfVersion1StaysReadable() throws URISyntaxException {
        Dataset<Row> stored = sample();
        assertThat(stored.schema().apply("tile").dataType().catalogString()).isEqualTo(TileType.SCHEMA.catalogString());
        assertThat(values(stored, "tile")).containsExactly(-4, NONE, 124, 32_762.5, 1.5, NONE, NONE, -2);
        assertThat(column(ZonalStats.of(stored, zone(0, 1, 2, 2)).stats("sum").compute(), "sum"))
                .containsExactly("32886.5", "-2.0");
    }

    @Test
    void aLaterVersionOrATornTileIsRefused() throws URISyntaxException {
        Dataset<Row> stored = sample();
        Column tile = stored.col("tile");
        assertThat(refusal(() -> values(
                        stored.withColumn("tile", tile.withField("version", org.apache.spark.sql.functions.lit(2))),
                        "tile")))
                .contains("version 2", "Upgrade");
        assertThat(refusal(() -> values(
                        stored.withColumn(
                                "tile", tile.withField("cells", org.apache.spark.sql.functions.lit(new byte[3]))),
                        "tile")))
                .contains("3 bytes");
    }

    private static Dataset<Row> sample() throws URISyntaxException {
        return TestSpark.session()
                .read()
                .parquet(Path.of(TileFormatTest.class
                                .getResource("/tiles/version-1.parquet")
                                .toURI())
                        .toString());
    }
}
