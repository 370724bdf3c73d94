package io.sparkraster.ops;

import static io.sparkraster.ops.ZonalFixtures.NONE;
import static io.sparkraster.ops.ZonalFixtures.box;
import static io.sparkraster.ops.ZonalFixtures.cells;
import static io.sparkraster.ops.ZonalFixtures.randomPolygon;
import static io.sparkraster.ops.ZonalFixtures.read;
import static io.sparkraster.ops.ZonalFixtures.row;
import static io.sparkraster.ops.ZonalFixtures.shuffled;
import static io.sparkraster.ops.ZonalFixtures.withShuffledZones;
import static io.sparkraster.ops.ZonalFixtures.zones;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.cli.CommandRun;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.io.RasterFile;
import io.sparkraster.source.TileRows;
import io.sparkraster.tile.Tile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chips of the scene of {@link PixelsTest}. */
class ChipsTest {

    @TempDir
    Path folder;

    private Dataset<Row> tiles(int size) {
        Path file = folder.resolve("s.tif");
        return read(Files.exists(file) ? file : PixelsTest.scene(file), "bands", "v=1", "tile_size", "" + size);
    }

    private static double[] expected(int left, int top, int size) {
        return IntStream.range(0, size * size)
                .mapToDouble(i -> {
                    int col = left + i % size;
                    int row = top + i / size;
                    return (col < 0 || col >= 40 || row < 0 || row >= 30 || (100 * row + col) % 7 == 6)
                            ? NONE
                            : 100 * row + col;
                })
                .toArray();
    }

    /** By the chips' names. */
    private static Map<String, Tile> band(Dataset<Row> chips, String band) {
        TileRows columns = TileRows.of(chips);
        StructType schema = chips.schema();
        Map<String, Tile> tiles = new TreeMap<>();
        for (byte[] bytes : Frames.rows(chips)
                .map(row -> PackedRows.packer(
                                schema, IntStream.range(0, schema.size()).toArray())
                        .apply(row))
                .collect()) {
            InternalRow row = PackedRows.view(bytes, schema.size());
            assertThat(tiles.put(columns.scene(row), columns.tile(row, band))).isNull();
        }
        return tiles;
    }

    @Test
    void aLatticeCoversTheSceneWhateverItsTiles() {
        for (Dataset<Row> tiles : List.of(tiles(16), shuffled(tiles(7), 3))) {
            Map<String, Tile> chips = band(Chips.of(tiles).size(12).stride(10).compute(), "v");
            assertThat(chips).hasSize(4 * 3);
            for (int top = 0; top <= 20; top += 10) {
                for (int left = 0; left <= 30; left += 10) {
                    Tile chip = chips.get("s_r" + top + "_c" + left);
                    assertThat(chip.values()).containsExactly(expected(left, top, 12));
                    assertThat(chip.placement().scene())
                            .isEqualTo(new Grid(
                                    Affine.fromOrigin(500_000 + 10 * left, 5_000_000 - 10 * top, 10, 10), 12, 12));
                }
            }
        }
    }

    @Test
    void theValidShareCountsWhatLiesBeyondTheScene() {
        Chips chips = Chips.of(tiles(16)).expr("1 as one").size(20);
        assertThat(cells(chips.compute().orderBy("scene"), "col_off", "row_off", "valid_fraction"))
                .containsExactly(row(0, 0, 1.0), row(20, 0, 1.0), row(0, 20, 0.5), row(20, 20, 0.5));
        assertThat(chips.minValid(0.6).compute().count()).isEqualTo(2);
        assertThat(Chips.of(tiles(16)).size(20).minValid(1).compute().count()).isZero();
    }

    @Test
    void chipsAreCentredOnZonesAndCoverThem() {
        Dataset<Row> zones = zones(
                "POINT(0.5 16.5)",
                box(15.2, 15.2, 15.3, 15.3),
                "POLYGON((20 2,29 2,29 4,22 4,22 11,20 11,20 2))",
                box(90, 0, 91, 1));
        Function<Dataset<Row>, Dataset<Row>> chips =
                tiles -> Chips.of(tiles, zones).size(5).compute();
        for (Dataset<Row> rows : List.of(chips.apply(tiles(16)), withShuffledZones(() -> chips.apply(tiles(3))))) {
            assertThat(cells(rows.orderBy("scene"), "scene", "name"))
                    .containsExactly(
                            row("s_z0_r14_c-2", "a"),
                            row("s_z1_r13_c13", "b"),
                            row("s_z2_r2_c20", "c"),
                            row("s_z2_r2_c25", "c"),
                            row("s_z2_r7_c20", "c"));
            assertThat(band(rows, "v").get("s_z0_r14_c-2").values()).containsExactly(expected(-2, 14, 5));
        }
    }

    @Test
    void labelsAreThoseOfRasterize() {
        Random random = new Random(4);
        Dataset<Row> zones = zones(Stream.generate(() -> randomPolygon(random, 40, 30))
                        .limit(6)
                        .toArray(String[]::new))
                .withColumn("crop", expr("if(zone = 1, null, 20 - zone)"));
        Dataset<Row> burnt = Rasterize.of(zones, "crop")
                .like(tiles(16))
                .pixels("all-touched")
                .compute();
        Map<String, Tile> expected = band(Chips.of(burnt).size(9).stride(8).compute(), "crop");
        Chips chips = Chips.of(tiles(5), zones).size(9).stride(8).label("crop").pixels("all-touched");
        Map<String, Tile> labels =
                band(withShuffledZones(() -> chips.place("everywhere").compute()), "label");
        assertThat(labels.values().stream().map(Tile::values).toList())
                .hasSize(5 * 4)
                .containsExactlyElementsOf(
                        expected.values().stream().map(Tile::values).toList());
        assertThat(labels.values().stream()
                        .flatMapToDouble(tile -> DoubleStream.of(tile.values()))
                        .distinct()
                        .count())
                .isGreaterThan(3);
    }

    @Test
    void filesAreSmallGeoreferencedAndIndexed() throws IOException {
        Path out = folder.resolve("chips.v1");
        Chips chips = Chips.of(
                        tiles(16), zones(box(5, 0, 6, 1), box(39, 29, 40, 30)).withColumn("crop", lit(7)))
                .size(3)
                .place("touching")
                .label("crop");
        assertThat(cells(chips.write(out.toString()), "path", "xmin", "ymax"))
                .containsExactly(
                        row(out + "/s_r0_c3.tif", 500_030.0, 5_000_000.0),
                        row(out + "/s_r27_c39.tif", 500_390.0, 4_999_730.0));
        assertThat(RasterFixtures.names(out)).containsExactly("index.csv", "s_r0_c3.tif", "s_r27_c39.tif");
        assertThat(Files.readAllLines(out.resolve("index.csv")))
                .hasSize(3)
                .first()
                .asString()
                .endsWith("path,scene,datetime,crs,xmin,ymin,xmax,ymax,source,col_off,row_off,valid_fraction");
        try (RasterFile file = RasterFile.open(out.resolve("s_r0_c3.tif"))) {
            assertThat(file.grid()).isEqualTo(new Grid(Affine.fromOrigin(500_030, 5_000_000, 10, 10), 3, 3));
            assertThat(file.values(1)).containsExactly(expected(3, 0, 3));
            assertThat(file.values(2)).containsExactly(NONE, NONE, 7, NONE, NONE, NONE, NONE, NONE, NONE);
        }
        assertThatThrownBy(() -> chips.write(out.toString()))
                .hasMessageContaining("is not empty")
                .hasMessageContaining("`overwrite`");
        chips.background(0)
                .options(Map.of("out_type", "int16", "out_nodata", "-1"))
                .overwrite()
                .write(out.toString());
        assertThat(RasterFixtures.info(out.resolve("s_r27_c39.tif"))
                        .bands()
                        .get(1)
                        .encoding())
                .isEqualTo(RasterFixtures.SHORTS);
        try (RasterFile file = RasterFile.open(out.resolve("s_r27_c39.tif"))) {
            assertThat(file.values(2)).containsExactly(0, NONE, NONE, 0, NONE, NONE, 7, NONE, NONE);
        }
    }

    @Test
    void roundingIsJudgedOverAllChips() {
        Path out = folder.resolve("chips");
        // The first chip holds 0, 0.005, 0.5 and 0.505; others hold up to 14.
        CommandRun run = CommandRun.of(
                "chips",
                PixelsTest.scene(folder.resolve("s.tif")),
                "--size",
                2,
                "--stride",
                10,
                "--expr",
                "band_1 / 200",
                "--out-type",
                "int16",
                "--out-nodata",
                -1,
                "--out",
                out);

        assertThat(run.err()).containsOnlyOnce("rounded to fit int16");
        try (RasterFile file = RasterFile.open(out.resolve("s_r0_c0.tif"))) {
            assertThat(file.values(1)).containsExactly(0, 0, 1, 1);
        }
    }

    @Test
    void aScaleIsRefusedBesideLabels() throws IOException {
        Path zones = Files.writeString(folder.resolve("zones.csv"), "code,x,y\n4,500005,4999995\n");
        Path out = folder.resolve("chips");
        Object[] command = {
            "chips",
            PixelsTest.scene(folder.resolve("s.tif")),
            "--zones",
            zones,
            "--zones-crs",
            "EPSG:32631",
            "--size",
            2,
            "--place",
            "touching",
            "--label",
            "code",
            "--background",
            0,
            "--out-type",
            "int16",
            "--out-nodata",
            -1,
            "--out",
            out,
            "--out-scale",
            "0.1"
        };
        assertThat(CommandRun.of(command).err()).contains("would change the labels", "--expr");

        command[command.length - 2] = "--expr";
        command[command.length - 1] = "10 * band_1";
        assertThat(CommandRun.of(command).exit()).isZero();
        try (RasterFile file = RasterFile.open(out.resolve("s_r0_c0.tif"))) {
            assertThat(file.values(1)).containsExactly(0, 10, 1000, 1010);
            assertThat(file.values(2)).containsExactly(4, 0, 0, 0);
        }
    }

    @Test
    void aFailedWriteLeavesNothing() {
        Path out = folder.resolve("chips");
        assertThatThrownBy(() -> Chips.of(tiles(16))
                        .size(2)
                        .options(Map.of("out_type", "uint8"))
                        .write(out.toString()))
                .hasMessageContaining("uint8");
        assertThat(out).doesNotExist();
    }

    @Test
    void mistakesAreExplained() {
        Chips chips = Chips.of(tiles(16), zones(box(0, 0, 1, 1)));
        assertThatThrownBy(() -> Chips.of(tiles(16)).label("crop").compute())
                .hasMessageContaining("`label` needs zones");
        assertThatThrownBy(() -> chips.label("name").compute())
                .hasMessageContaining("`label`: the column 'name' holds text");
        assertThatThrownBy(() -> chips.background(0).compute()).hasMessageContaining("give `label` too");
        assertThatThrownBy(() -> chips.label("zone").expr("v as label").compute())
                .hasMessageContaining("Rename the band");
        assertThatThrownBy(() -> chips.options(Map.of("compress", "lzw")).compute())
                .hasMessageContaining("is for files");
        assertThatThrownBy(() -> chips.write(folder + "/a.tif")).hasMessageContaining("written to a folder");
    }
}
