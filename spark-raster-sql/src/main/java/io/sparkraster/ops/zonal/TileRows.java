package io.sparkraster.ops.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.grid.Window;
import io.sparkraster.source.TileFrame;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import io.sparkraster.types.TileType;
import io.sparkraster.zonal.Site;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Reads the rows of any DataFrame of tiles for a query. A null tile is missing throughout. */
final class TileRows implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Encoding ALL_MISSING = Encoding.of(CellType.UINT8).withNodata("0");

    private final List<String> bands;
    private final int[] ordinals;
    /** The columns that may say where a row lies: those in use, or any if none is. */
    private final int[] placing;

    private final TileFrame frame;

    /** A row's window of its scene. */
    record Place(SceneId scene, Window window) {}

    TileRows(TileFrame frame, ZonalQuery query) {
        bands = query.bands();
        ordinals = bands.stream().mapToInt(frame::ordinal).toArray();
        placing = bands.isEmpty()
                ? frame.bandNames().stream().mapToInt(frame::ordinal).toArray()
                : ordinals;
        this.frame = frame;
    }

    /** Null if the row has no tile. */
    @Nullable
    Place place(InternalRow row) {
        for (int ordinal : placing) {
            if (!row.isNullAt(ordinal)) {
                Placement placement = TileType.placement(struct(row, ordinal));
                LayerKey name = LayerKey.of(frame.scene(row), frame.datetime(row));
                Site site = new Site(placement.scene(), placement.crs() == null ? null : Crs.of(placement.crs()));
                return new Place(new SceneId(name, site), placement.window());
            }
        }
        return null;
    }

    /** The cells of the query's bands; adds to {@code repeated} those that come from a coarser grid. */
    Cells[] cells(InternalRow row, Place place, Set<String> repeated) {
        Cells[] cells = new Cells[ordinals.length];
        Placement first = null;
        for (int i = 0; i < cells.length; i++) {
            if (row.isNullAt(ordinals[i])) {
                cells[i] = missing(place.window());
                continue;
            }
            Tile tile = TileType.fromRow(struct(row, ordinals[i]));
            first = first == null ? tile.placement() : first;
            if (!isSamePlace(first, tile.placement())) {
                throw new RasterException(
                        "Cannot combine the tiles of %s: in one row they lie on different grids. Warp them to one"
                                .formatted(String.join(", ", bands)));
            }
            if (tile.repeated()) {
                repeated.add(bands.get(i));
            }
            cells[i] = tile.cells();
        }
        return cells;
    }

    private static boolean isSamePlace(Placement a, Placement b) {
        return a.equals(b)
                || (a.grid().equals(b.grid())
                        && ((a.crs() == null || b.crs() == null)
                                ? Objects.equals(a.crs(), b.crs())
                                : Crs.of(a.crs()).isSameAs(Crs.of(b.crs()))));
    }

    private static Cells missing(Window window) {
        byte[] zeros = new byte[Math.toIntExact(window.pixels())];
        return new Cells(ALL_MISSING, CellBuffer.wrap(CellType.UINT8, window.width(), window.height(), zeros), null);
    }

    private static InternalRow struct(InternalRow row, int ordinal) {
        return row.getStruct(ordinal, TileType.SCHEMA.size());
    }
}
