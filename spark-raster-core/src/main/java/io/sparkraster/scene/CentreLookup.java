package io.sparkraster.scene;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.PixelSpace;
import io.sparkraster.grid.Window;
import io.sparkraster.io.BandReader;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Puts a band on a scene's grid: each pixel takes the band's cell under its centre, and is missing beyond the band's
 * extent. Centres are worked out from whole-scene columns and rows, so a pixel gets the same cell in any window. Where
 * the cells already line up, nothing is copied.
 */
final class CentreLookup {
    private final Affine scene;
    private final Grid band;
    private final boolean sameGrid;
    private final boolean axesAligned;
    private final @Nullable PixelSpace bandSpace;

    /** The reusable buffers of one band. */
    static final class Target {
        private final CellBuffer buffer = new CellBuffer();
        private final CellBuffer mask = new CellBuffer();
        private final Cells unmasked;
        private final Cells masked;

        Target(Encoding encoding) {
            unmasked = new Cells(encoding, buffer, null);
            masked = new Cells(encoding, buffer, mask);
        }

        void takeBuffersOf(Target spent) {
            buffer.takeArrayOf(spent.buffer);
            mask.takeArrayOf(spent.mask);
        }

        Encoding encoding() {
            return masked.encoding();
        }
    }

    CentreLookup(Grid scene, Grid band) {
        this.scene = scene.transform();
        this.band = band;
        this.sameGrid = this.scene.equals(band.transform());
        this.axesAligned = isUnrotated(this.scene) && isUnrotated(band.transform());
        this.bandSpace = sameGrid ? null : new PixelSpace(band.transform());
    }

    private static boolean isUnrotated(Affine transform) {
        return transform.b() == 0 && transform.d() == 0;
    }

    /** The window of the band that holds all cells for this window of the scene; empty if there are none. */
    Window source(Window window) {
        return window.isEmpty() ? window : reach(window).intersection(band.extent());
    }

    /** The mapping is affine, so the corner pixels bound it; when rotated, only to within rounding. */
    private Window reach(Window window) {
        int margin = axesAligned || sameGrid ? 0 : 1;
        int[] cols = new int[4];
        int[] rows = new int[4];
        for (int corner = 0; corner < 4; corner++) {
            int col = corner % 2 == 0 ? window.colOff() : window.colEnd() - 1;
            int row = corner < 2 ? window.rowOff() : window.rowEnd() - 1;
            cols[corner] = bandCol(col, row);
            rows[corner] = bandRow(col, row);
        }
        Arrays.sort(cols);
        Arrays.sort(rows);
        return Window.between(cols[0] - margin, rows[0] - margin, cols[3] + 1 + margin, rows[3] + 1 + margin);
    }

    /** Whether the centre of a pixel of the scene lies between the band's left and right edges. */
    boolean hasColumn(int col, int row) {
        int own = bandCol(col, row);
        return own >= 0 && own < band.width();
    }

    private int bandCol(int col, int row) {
        return bandSpace == null
                ? col
                : cell(bandSpace.col(scene.x(col + 0.5, row + 0.5), scene.y(col + 0.5, row + 0.5)), band.width());
    }

    private int bandRow(int col, int row) {
        return bandSpace == null
                ? row
                : cell(bandSpace.row(scene.x(col + 0.5, row + 0.5), scene.y(col + 0.5, row + 0.5)), band.height());
    }

    /** Everything beyond the band is -1 or {@code size}. */
    private static int cell(double coordinate, int size) {
        return (int) Math.max(-1, Math.min(size, Math.floor(coordinate)));
    }

    Cells read(BandReader reader, Window window, Target target) {
        if (sameGrid && !window.isEmpty() && band.extent().contains(window)) {
            return reader.read(window);
        }
        Window source = source(window);
        if (source.isEmpty()) {
            clear(target, window);
            return target.masked;
        }
        Cells cells = reader.read(source);
        return axesAligned ? byAxes(cells, source, window, target) : byPixels(cells, source, window, target);
    }

    private Cells byAxes(Cells cells, Window source, Window window, Target target) {
        AxisMap cols =
                new AxisMap(window.width(), i -> bandCol(window.colOff() + i, 0) - source.colOff(), source.width());
        AxisMap rows =
                new AxisMap(window.height(), i -> bandRow(0, window.rowOff() + i) - source.rowOff(), source.height());
        if (cols.isIdentity() && rows.isIdentity()) {
            return cells;
        }
        AxisMap.copy(cells.buffer(), cols, rows, target.buffer);
        CellBuffer mask = cells.mask();
        if (mask != null) {
            AxisMap.copy(mask, cols, rows, target.mask);
        } else if (cols.isComplete() && rows.isComplete()) {
            return target.unmasked;
        } else {
            AxisMap.markInside(cols, rows, target.mask);
        }
        return target.masked;
    }

    private Cells byPixels(Cells cells, Window source, Window window, Target target) {
        clear(target, window);
        CellBuffer from = cells.buffer();
        CellBuffer mask = cells.mask();
        for (int row = window.rowOff(), at = 0; row < window.rowEnd(); row++) {
            for (int col = window.colOff(); col < window.colEnd(); col++, at++) {
                int sourceCol = bandCol(col, row) - source.colOff();
                int sourceRow = bandRow(col, row) - source.rowOff();
                if (sourceCol >= 0 && sourceCol < source.width() && sourceRow >= 0 && sourceRow < source.height()) {
                    CellBits.write(from.type(), target.buffer.data(), at, from.bits(sourceCol, sourceRow));
                    target.mask.data()[at] = (byte) (mask == null ? -1 : mask.bits(sourceCol, sourceRow));
                }
            }
        }
        return target.masked;
    }

    private static void clear(Target target, Window window) {
        CellType type = target.masked.encoding().type();
        byte[] data = target.buffer.reset(type, window.width(), window.height());
        Arrays.fill(data, 0, (int) window.pixels() * type.bytes(), (byte) 0);
        Arrays.fill(
                target.mask.reset(CellType.UINT8, window.width(), window.height()), 0, (int) window.pixels(), (byte) 0);
    }
}
