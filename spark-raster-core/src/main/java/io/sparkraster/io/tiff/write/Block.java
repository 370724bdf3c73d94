package io.sparkraster.io.tiff.write;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Pixels of all bands, as the file stores them.
 *
 * @param bands little-endian cells, row after row
 * @param valid a byte for each pixel, 0 where it is missing; null where the file has nodata or nothing is missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
record Block(int width, int height, byte[][] bands, byte @Nullable [] valid) {
    static Block blank(CogLayout layout, int width, int height, boolean masked) {
        byte[][] bands =
                new byte[layout.bands().size()][width * height * layout.type().bytes()];
        return new Block(width, height, bands, masked ? new byte[width * height] : null);
    }

    /** Reads back what {@link #toBytes} wrote. */
    static Block fromBytes(CogLayout layout, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        Block block = blank(layout, in.getInt(), in.getInt(), in.get() != 0);
        for (byte[] band : block.bands) {
            in.get(band);
        }
        if (block.valid != null) {
            in.get(block.valid);
        }
        return block;
    }

    byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(9 + bands.length * bands[0].length + (valid == null ? 0 : valid.length));
        out.putInt(width).putInt(height).put((byte) (valid == null ? 0 : 1));
        for (byte[] band : bands) {
            out.put(band);
        }
        return (valid == null ? out : out.put(valid)).array();
    }

    /** Copies a smaller block into this one. */
    void paste(Block piece, int col, int row, int cellBytes) {
        for (int y = 0; y < piece.height; y++) {
            int from = y * piece.width;
            int to = (row + y) * width + col;
            for (int band = 0; band < bands.length; band++) {
                System.arraycopy(
                        piece.bands[band], from * cellBytes, bands[band], to * cellBytes, piece.width * cellBytes);
            }
            if (valid != null && piece.valid != null) {
                System.arraycopy(piece.valid, from, valid, to, piece.width);
            } else if (valid != null) {
                Arrays.fill(valid, to, to + piece.width, (byte) 1);
            }
        }
    }
}
