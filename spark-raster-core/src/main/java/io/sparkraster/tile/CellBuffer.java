package io.sparkraster.tile;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;

/**
 * A reusable rectangle of little-endian cells. Rows may be further apart than they are wide, so that a decoder can
 * write a whole block straight into it.
 */
public final class CellBuffer {
    private CellType type = CellType.UINT8;
    private byte[] data = new byte[0];
    private byte[] compact = new byte[0];
    private int width;
    private int height;
    private int stride;
    private boolean uniform;

    /** A buffer over cells that lie row after row, without a copy. */
    public static CellBuffer wrap(CellType type, int width, int height, byte[] data) {
        if (data.length != (long) width * height * type.bytes()) {
            throw new RasterException(
                    "%d bytes are not %d x %d cells of %s".formatted(data.length, width, height, type));
        }
        CellBuffer buffer = new CellBuffer();
        buffer.data = data;
        buffer.reset(type, width, height);
        return buffer;
    }

    /** Gives the buffer a new shape, and returns its array. What that holds is undefined. */
    public byte[] reset(CellType newType, int newWidth, int newHeight) {
        return reset(newType, newWidth, newHeight, newWidth, newHeight);
    }

    /** As above, with room for a block of {@code blockWidth x blockHeight} whose upper left part is in use. */
    public byte[] reset(CellType newType, int newWidth, int newHeight, int blockWidth, int blockHeight) {
        long bytes = (long) blockWidth * blockHeight * newType.bytes();
        if (bytes > Integer.MAX_VALUE - 8) {
            throw new RasterException(spell("%d x %d cells of %s do not fit in one tile; use a smaller {tile_size}")
                    .formatted(blockWidth, blockHeight, newType));
        }
        if (data.length < bytes) {
            data = new byte[(int) bytes];
        }
        type = newType;
        width = newWidth;
        height = newHeight;
        stride = blockWidth;
        uniform = false;
        return data;
    }

    /** Takes the array of a buffer whose cells are of no more use, if it is the larger. Both must then be reset. */
    public void takeArrayOf(CellBuffer spent) {
        if (spent.data.length > data.length) {
            byte[] own = data;
            data = spent.data;
            spent.data = own;
        }
    }

    /** Notes that all cells in use are the same, until the next {@code reset}. */
    public void markUniform() {
        uniform = true;
    }

    /** True only if all cells are the same, as in a block that a sparse file leaves out. */
    public boolean isUniform() {
        return uniform;
    }

    public CellType type() {
        return type;
    }

    public byte[] data() {
        return data;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Cells from the start of one row to the start of the next. */
    public int stride() {
        return stride;
    }

    public long bits(int col, int row) {
        return CellBits.read(type, data, row * stride + col);
    }

    /** As {@link #toByteArray}, but it lasts only until the buffer is reset or this is called again. */
    public byte[] asByteArray() {
        int bytes = width * height * type.bytes();
        if (stride == width && data.length == bytes) {
            return data;
        }
        compact = compact.length == bytes ? compact : new byte[bytes];
        return copyTo(compact);
    }

    /** A copy of the cells in use, row after row. */
    public byte[] toByteArray() {
        return copyTo(new byte[width * height * type.bytes()]);
    }

    private byte[] copyTo(byte[] copy) {
        int rowBytes = width * type.bytes();
        for (int row = 0; row < height; row++) {
            System.arraycopy(data, row * stride * type.bytes(), copy, row * rowBytes, rowBytes);
        }
        return copy;
    }
}
