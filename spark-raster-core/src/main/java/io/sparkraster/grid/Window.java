package io.sparkraster.grid;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A rectangle of whole pixels. It may be empty, and may lie beyond a raster. */
@Api
public record Window(int colOff, int rowOff, int width, int height) implements Serializable {
    public Window {
        if (width < 0 || height < 0) {
            throw new RasterException("A window cannot have a negative size: %d x %d".formatted(width, height));
        }
    }

    /** The window between two corners, the second exclusive; empty if they are in the wrong order. */
    public static Window between(int colOff, int rowOff, int colEnd, int rowEnd) {
        return new Window(colOff, rowOff, Math.max(0, colEnd - colOff), Math.max(0, rowEnd - rowOff));
    }

    /** The first column to the right of the window. */
    public int colEnd() {
        return colOff + width;
    }

    /** The first row below the window. */
    public int rowEnd() {
        return rowOff + height;
    }

    public long pixels() {
        return (long) width * height;
    }

    public boolean isEmpty() {
        return width == 0 || height == 0;
    }

    public boolean contains(Window other) {
        return colOff <= other.colOff
                && rowOff <= other.rowOff
                && other.colEnd() <= colEnd()
                && other.rowEnd() <= rowEnd();
    }

    public Window intersection(Window other) {
        return between(
                Math.max(colOff, other.colOff),
                Math.max(rowOff, other.rowOff),
                Math.min(colEnd(), other.colEnd()),
                Math.min(rowEnd(), other.rowEnd()));
    }

    /** The smallest window that holds both. */
    public Window union(Window other) {
        return between(
                Math.min(colOff, other.colOff),
                Math.min(rowOff, other.rowOff),
                Math.max(colEnd(), other.colEnd()),
                Math.max(rowEnd(), other.rowEnd()));
    }

    public Window shifted(int cols, int rows) {
        return new Window(colOff + cols, rowOff + rows, width, height);
    }

    /** Cuts this window into pieces of the given size, row by row; the last of a row or column may be smaller. */
    public List<Window> split(int pieceWidth, int pieceHeight) {
        if (pieceWidth < 1 || pieceHeight < 1) {
            throw new RasterException("Cannot cut a window into pieces of %d x %d".formatted(pieceWidth, pieceHeight));
        }
        List<Window> pieces = new ArrayList<>();
        for (long row = rowOff; row < rowEnd(); row += pieceHeight) {
            for (long col = colOff; col < colEnd(); col += pieceWidth) {
                pieces.add(new Window((int) col, (int) row, (int) Math.min(pieceWidth, colEnd() - col), (int)
                        Math.min(pieceHeight, rowEnd() - row)));
            }
        }
        return pieces;
    }
}
