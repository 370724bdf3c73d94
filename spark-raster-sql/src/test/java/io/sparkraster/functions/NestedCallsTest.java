package io.sparkraster.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkraster.TestSpark;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.layer.CellValues;
import io.sparkraster.layer.tiles.TileCalculator;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.DeferredCells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import io.sparkraster.types.TileType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nested tile functions hand their results on uncomputed. That must give what each gives on tiles that are stored. */
class NestedCallsTest {
    private static final int WIDTH = 47;
    private static final int HEIGHT = 29;
    private static final int ROWS = 5;
    private static final List<Encoding> ENCODINGS = List.of(
            Encoding.of(CellType.UINT8),
            Encoding.of(CellType.UINT8).withNodata("3"),
            Encoding.of(CellType.UINT16).withNodata("0").withScaling(0.1, -0.3),
            Encoding.of(CellType.INT16).withNodata("-1"),
            Encoding.of(CellType.INT64),
            Encoding.of(CellType.FLOAT32).withNodata("2"),
            Encoding.of(CellType.FLOAT64),
            Encoding.of(CellType.FLOAT64).withScaling(2, 1));
    private static final double[] ODD = {-0.0, 0.1, -2.5, Double.NaN, Double.POSITIVE_INFINITY};

    /** A and B stand for tiles. */
    private static final List<String> CALLS = List.of(
            "raster_ndvi(A, B)",
            "raster_normalized_difference(A, B)",
            "raster_mask(A, B)",
            "raster_mask(A, B, invert => true)",
            "raster_calc('x * 0.1 - 0.3', x => A)",
            "raster_calc('x / y + x', x => A, y => B, where => 'x != 1')",
            "raster_calc('x > 2 or y < 1', x => A, y => B)",
            "raster_calc('(x & 3) + y', x => A, y => B)",
            "raster_calc('sentinel2_clear(x)', x => A)",
            "raster_calc('x', x => A, y => B, where => 'x < 5 and y > 0')",
            "raster_calc('x', x => A, where => '1')",
            "raster_calc('x', x => A)",
            "raster_calc('atan2(x, -1)', x => A)",
            "raster_calc('coalesce(x, 7) * pixel_area()', x => A)",
            "raster_weighted_sum(array(A, B), array(2, -0.5), 1)",
            "raster_classify(A, array(0, 2.5))",
            "raster_reclassify(A, map(1, 10, 2, null))",
            "raster_mask_geometry(A, 'POLYGON ((500000 4000000, 500400 4000000, 500000 3999750, 500000 4000000))')");

    private static final String READINGS =
            "T; raster_pad(T, 1); raster_stats(T, 'count,nodata,stddev,median,area'); raster_cell_type(T)";
    private static final String AGGREGATES =
            "raster_agg_stats(T, 'count,nodata,mean,max'); raster_agg_histogram(T, 4, -1, 3)";

    @ParameterizedTest
    @ValueSource(strings = {"CODEGEN_ONLY", "NO_CODEGEN"})
    void nestedCallsGiveWhatStoredTilesGive(String mode) {
        SparkSession spark = TestSpark.session().newSession();
        RasterFunctions.register(spark);
        spark.conf().set("spark.sql.codegen.factoryMode", mode);
        spark.conf().set("spark.sql.codegen.fallback", "false");
        Random random = new Random(mode.length());
        Dataset<Row> tiles = tiles(spark, random);
        for (int from = 0; from < CALLS.size(); from += 6) {
            List<String[]> pairs = CALLS.subList(from, from + 6).stream()
                    .map(call -> expression(call, 1 + random.nextInt(2), random))
                    .toList();
            // With it, Spark computes an expression that stands several times once, and stores it.
            spark.conf().set("spark.sql.subexpressionElimination.enabled", String.valueOf(from == 0));
            assertAlike(tiles, READINGS, pairs);
            assertAlike(tiles, AGGREGATES, pairs);
        }
    }

    @Test
    void pixelsThatAMaskHidesAreSkippedToTheSameResult() {
        SparkSession spark = TestSpark.session().newSession();
        RasterFunctions.register(spark);
        spark.conf().set("spark.sql.subexpressionElimination.enabled", "false");
        List<String[]> pairs = Stream.of("sentinel2_clear(x)", "x * 0.1 - 0.3", "x > 100", "x >= 0")
                .map(mask -> "raster_calc('%s', x => b1)".formatted(mask))
                .map(mask -> Stream.of(mask, "element_at(array(%s), first_item)".formatted(mask))
                        .map("raster_mask(raster_ndvi(b0, b2), %s)"::formatted)
                        .toArray(String[]::new))
                .toList();
        for (int seed = 0; seed < 4; seed++) {
            assertAlike(
                    tiles(spark, new Random(seed)),
                    "raster_stats(T, 'count,nodata,mean,stddev'); raster_calc('-x', x => T)",
                    pairs);
        }
    }

    private static void assertAlike(Dataset<Row> tiles, String readings, List<String[]> pairs) {
        String[] columns = pairs.stream()
                .flatMap(pair -> Stream.of(readings.split("; "))
                        .flatMap(reading -> Stream.of(pair).map(tile -> reading.replace("T", tile))))
                .toArray(String[]::new);
        Dataset<Row> results = tiles.selectExpr(columns);
        // A plan that is run by hand would ignore its session's settings.
        org.apache.spark.sql.classic.SparkSession spark =
                results.queryExecution().sparkSession();
        InternalRow[] rows = spark.withActive(() -> SQLExecution.withSQLConfPropagated(
                spark, () -> results.queryExecution().executedPlan().executeCollect()));
        for (InternalRow row : rows) {
            for (int i = 0; i < columns.length; i += 2) {
                DataType type = results.schema().fields()[i].dataType();
                assertThat(contents(row.get(i, type), type))
                        .as(columns[i])
                        .isEqualTo(contents(row.get(i + 1, type), type));
            }
        }
    }

    /** Equal only for the same bits, but that any NaN in a tile is like any other. */
    private static @Nullable Object contents(@Nullable Object value, DataType type) {
        if (value == null || !TileType.matches(type)) {
            return value;
        }
        Tile tile = TileType.fromRow((InternalRow) value);
        Cells cells = tile.cells();
        return Arrays.asList(
                tile.placement(),
                cells.encoding(),
                tile.repeated(),
                cells.mask() == null,
                Arrays.toString(CellValues.stored(cells)));
    }

    /** The call on random others, twice: nested, and with each tile put into an array, which stores it. */
    private static String[] expression(String call, int depth, Random random) {
        String[] both = {call, call};
        for (String place : List.of("A", "B")) {
            String column = "b" + random.nextInt(3);
            String[] inner = depth == 0 || random.nextInt(5) == 0
                    ? new String[] {column, column}
                    : expression(CALLS.get(random.nextInt(CALLS.size())), depth - 1, random);
            both[0] = both[0].replaceAll("\\b" + place + "\\b", inner[0]);
            both[1] = both[1].replaceAll("\\b" + place + "\\b", inner[1]);
        }
        both[1] = "element_at(array(%s), first_item)".formatted(both[1]);
        return both;
    }

    private static Dataset<Row> tiles(SparkSession spark, Random random) {
        StructType schema = new StructType().add("first_item", DataTypes.IntegerType);
        for (int band = 0; band < 3; band++) {
            schema = schema.add("b" + band, TileType.SCHEMA);
        }
        List<InternalRow> rows = new ArrayList<>();
        for (int row = 0; row < ROWS; row++) {
            rows.add(new GenericInternalRow(
                    new Object[] {1, tile(random), tile(random), row == 1 ? null : tile(random)}));
        }
        return Frames.create(
                spark, JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, 1), schema);
    }

    private static InternalRow tile(Random random) {
        Placement place =
                Placement.of(new Grid(new Affine(10, 0, 500_000, 0, -10, 4_000_000), WIDTH, HEIGHT), "EPSG:32631");
        Encoding encoding = ENCODINGS.get(random.nextInt(ENCODINGS.size()));
        double[] values = new double[WIDTH * HEIGHT];
        // A whole batch is missing in some, which a filter then skips.
        int missing = random.nextInt(4) == 0 ? PixelBatch.CAPACITY : 9;
        Arrays.setAll(
                values,
                i -> i < missing
                        ? Double.NaN
                        : encoding.type().isFloating() && random.nextInt(9) == 0
                                ? ODD[random.nextInt(ODD.length)]
                                : random.nextInt(12));
        return TileType.toRow(new Tile(place, CellValues.store(values, encoding, place.window()), false));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "raster_stats(first(band_1), 'sum').sum | 14",
                "raster_stats(min_by(band_1, window.col_off + window.row_off), 'sum').sum | 14",
                "hex(substring(min(band_1.cells), 1, 64)) < hex(substring(max(band_1.cells), 1, 64)) | true",
                "transform(collect_list(band_1), t -> raster_stats(t, 'sum').sum) | [14, 22, 46, 38]",
                "transform(collect_list(raster_calc('band_1', band_1)), t -> raster_stats(t, 'sum').sum) | [14, 22, 46, 38]"
            })
    void tilesThatSparkKeepsOutlastTheBuffersOfTheScan(String aggregate, String expected) {
        assertThat(Sql.row(
                        "SELECT %s FROM raster_read('docs/sample/elevation.tif', tile_size => 2)".formatted(aggregate)))
                .isEqualTo(expected);
    }

    @Test
    void aFaultNamesTheInnerFunction() {
        assertThatThrownBy(
                        () -> Sql.row("SELECT raster_agg_stats(raster_ndvi(band_1, raster_pad(band_1, 1))) FROM tiles"))
                .hasMessageContaining("raster_ndvi: Cannot combine tiles on different grids");
    }

    @Test
    void aChainStoresNoCells() {
        // As float64, the cells of this tile would not fit in an array.
        int edge = 17_000;
        Placement place = Placement.of(new Grid(Affine.IDENTITY, edge, edge), null);
        Cells ones =
                new DeferredCells(Encoding.of(CellType.FLOAT64), place.window(), batch -> new double[] {1, 2}, () -> {
                    throw new AssertionError("stored");
                });
        Tile doubled = new TileCalculator("2 * x", null, List.of("x")).apply(List.of(new Tile(place, ones, false)));
        Tile masked = new TileCalculator("x", "x > 3", List.of("x")).apply(List.of(doubled));
        double[] values = new double[2];
        masked.cells().gather(new PixelBatch(0, 0, 2), values);
        assertThat(values).containsExactly(Double.NaN, 4);
    }
}
