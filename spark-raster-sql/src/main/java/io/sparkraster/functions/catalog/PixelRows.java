package io.sparkraster.functions.catalog;

import io.sparkraster.functions.framework.Result;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.tiles.Tiles;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import io.sparkraster.types.Columns;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The rows of {@code raster_explode}, made one at a time. */
final class PixelRows implements Iterator<InternalRow> {
    private static final List<String> PLACE = List.of("row", "col", "x", "y");

    private final Window window;
    private final Affine transform;
    private final double[][] bands;
    private final boolean keepsMissing;

    /** On a grid that is not rotated: the centres, to the digit as {@code raster_xy} gives them. Else empty. */
    private final double[] xs;

    private final double[] ys;
    private int next = -1;

    PixelRows(List<Tile> tiles, List<String> names, boolean keepsMissing) {
        Placement placement = Tiles.sharedPlacement(tiles, names);
        Grid scene = placement.scene();
        this.window = placement.window();
        this.transform = scene.transform();
        this.bands = tiles.stream().map(Tile::values).toArray(double[][]::new);
        this.keepsMissing = keepsMissing;
        boolean rotated = transform.b() != 0 || transform.d() != 0;
        this.xs = new double[rotated ? 0 : window.width()];
        this.ys = new double[rotated ? 0 : window.height()];
        Arrays.setAll(xs, col -> scene.position(window.colOff() + col + 0.5, 0).x());
        Arrays.setAll(ys, row -> scene.position(0, window.rowOff() + row + 0.5).y());
        advance();
    }

    static StructType schema(List<String> bandNames) {
        List<String> names = Columns.distinct(
                Stream.concat(PLACE.stream(), bandNames.stream()).toList());
        return new StructType(IntStream.range(0, names.size())
                .mapToObj(i -> DataTypes.createStructField(
                        names.get(i), i < 2 ? DataTypes.IntegerType : DataTypes.DoubleType, true))
                .toArray(StructField[]::new));
    }

    @Override
    public boolean hasNext() {
        return next < window.pixels();
    }

    @Override
    public InternalRow next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        int row = next / window.width();
        int col = next % window.width();
        double sceneCol = window.colOff() + col + 0.5;
        double sceneRow = window.rowOff() + row + 0.5;
        @Nullable Object[] cells = new Object[PLACE.size() + bands.length];
        cells[0] = row;
        cells[1] = col;
        cells[2] = xs.length == 0 ? transform.x(sceneCol, sceneRow) : xs[col];
        cells[3] = ys.length == 0 ? transform.y(sceneCol, sceneRow) : ys[row];
        for (int band = 0; band < bands.length; band++) {
            cells[PLACE.size() + band] = Result.nullIfMissing(bands[band][next]);
        }
        advance();
        return Result.row(cells);
    }

    private void advance() {
        do {
            next++;
        } while (!keepsMissing && hasNext() && isMissing());
    }

    private boolean isMissing() {
        for (double[] band : bands) {
            if (!Double.isNaN(band[next])) {
                return false;
            }
        }
        return true;
    }
}
