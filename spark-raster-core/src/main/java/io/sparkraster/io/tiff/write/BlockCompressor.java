package io.sparkraster.io.tiff.write;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.github.luben.zstd.Zstd;
import io.sparkraster.io.tiff.codec.OffHeap;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.ToIntBiFunction;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/** Compresses blocks and their masks. Bands are interleaved by pixel, and blocks at the edges padded. One thread. */
final class BlockCompressor implements AutoCloseable {
    // GDAL's default levels.
    private static final int DEFLATE_LEVEL = 6;
    private static final int ZSTD_LEVEL = 9;

    private final CogLayout layout;
    private final int edge;
    private final int samples;
    private final int cellBytes;
    private final byte[] row;
    private final byte[] raw;
    private final byte[] packed;
    private final @Nullable LibdeflateCompressor libdeflate;

    BlockCompressor(CogLayout layout) {
        this.layout = layout;
        this.edge = layout.blockSize();
        this.samples = layout.bands().size();
        this.cellBytes = layout.type().bytes();
        this.row = new byte[edge * samples * cellBytes];
        this.raw = new byte[row.length * edge];
        // LZW is the worst case: a code of 12 bits for each byte.
        this.packed = new byte[raw.length + raw.length / 2 + raw.length / 256 + 1024];
        this.libdeflate = layout.options().codec() == CogOptions.Codec.DEFLATE ? loadLibdeflate() : null;
    }

    private static @Nullable LibdeflateCompressor loadLibdeflate() {
        try {
            return new LibdeflateCompressor(DEFLATE_LEVEL);
        } catch (LinkageError | RuntimeException unsupportedPlatform) {
            return null;
        }
    }

    byte[] image(Block block) {
        Arrays.fill(row, (byte) 0);
        for (int y = 0; y < block.height(); y++) {
            interleave(block, y);
            switch (layout.predictor()) {
                case 2 -> differenceIntegers(y * row.length);
                case 3 -> differenceFloats(y * row.length);
                default -> System.arraycopy(row, 0, raw, y * row.length, row.length);
            }
        }
        Arrays.fill(raw, block.height() * row.length, raw.length, (byte) 0);
        return compress(raw.length);
    }

    /** A bit for each pixel, the first in the highest place. */
    byte[] mask(byte[] valid, int width) {
        int length = edge * edge / 8;
        Arrays.fill(raw, 0, length, (byte) 0);
        for (int y = 0, at = 0; at < valid.length; y++) {
            for (int x = 0; x < width; x++) {
                raw[(y * edge + x) >> 3] |= (byte) (valid[at++] << (7 - (x & 7)));
            }
        }
        return compress(length);
    }

    byte[] maskOfAllValid() {
        Arrays.fill(raw, 0, edge * edge / 8, (byte) -1);
        return compress(edge * edge / 8);
    }

    private void interleave(Block block, int y) {
        int width = block.width();
        if (samples == 1) {
            System.arraycopy(block.bands()[0], y * width * cellBytes, row, 0, width * cellBytes);
            return;
        }
        CellType type = layout.type();
        for (int band = 0; band < samples; band++) {
            byte[] cells = block.bands()[band];
            for (int x = 0; x < width; x++) {
                CellBits.write(type, row, x * samples + band, CellBits.read(type, cells, y * width + x));
            }
        }
    }

    /** TIFF 6.0, section 14. */
    private void differenceIntegers(int start) {
        int back = samples * cellBytes;
        System.arraycopy(row, 0, raw, start, back);
        // The top bit of each cell in a word. Set aside, it keeps a cell from borrowing from the next.
        long tops = CellBits.repeated(layout.type(), 1L << (Byte.SIZE * cellBytes - 1));
        int at = back;
        for (; at <= row.length - Long.BYTES; at += Long.BYTES) {
            long cells = (long) CellBits.LONGS.get(row, at);
            long before = (long) CellBits.LONGS.get(row, at - back);
            CellBits.LONGS.set(raw, start + at, ((cells | tops) - (before & ~tops)) ^ ((cells ^ ~before) & tops));
        }
        CellType type = layout.type();
        for (int i = at / cellBytes, first = start / cellBytes; i < edge * samples; i++) {
            CellBits.write(type, raw, first + i, CellBits.read(type, row, i) - CellBits.read(type, row, i - samples));
        }
    }

    /** TIFF Technical Note 3: the row's highest bytes come first, then the next; then bytes are differenced. */
    private void differenceFloats(int start) {
        int cells = edge * samples;
        for (int plane = 0; plane < cellBytes; plane++) {
            int to = start + plane * cells;
            int from = cellBytes - 1 - plane;
            int back = samples * cellBytes;
            for (int i = 0; i < samples; i++) {
                int previous = plane == 0 ? 0 : row[(cells - samples + i) * cellBytes + from + 1];
                raw[to + i] = (byte) (row[i * cellBytes + from] - previous);
            }
            for (int i = samples, at = from + back; i < cells; i++, at += cellBytes) {
                raw[to + i] = (byte) (row[at] - row[at - back]);
            }
        }
    }

    private byte[] compress(int length) {
        return switch (layout.options().codec()) {
            case NONE -> Arrays.copyOf(raw, length);
            case DEFLATE -> compressNatively(length, this::deflate);
            case LZW -> Arrays.copyOf(packed, LzwEncoder.encode(raw, length, packed));
            case ZSTD -> compressNatively(length, BlockCompressor::zstd);
        };
    }

    /** {@code codec} gets two direct buffers or two whole arrays, and returns the bytes that it wrote. */
    private byte[] compressNatively(int length, ToIntBiFunction<ByteBuffer, ByteBuffer> codec) {
        boolean offHeap = OffHeap.holds(length, packed.length);
        ByteBuffer in = offHeap ? OffHeap.input(length).put(0, raw, 0, length) : ByteBuffer.wrap(raw, 0, length);
        ByteBuffer out = offHeap ? OffHeap.output(packed.length) : ByteBuffer.wrap(packed);
        byte[] compressed = new byte[codec.applyAsInt(in, out)];
        out.get(0, compressed);
        return compressed;
    }

    private static int zstd(ByteBuffer in, ByteBuffer out) {
        if (in.isDirect()) {
            return (int) Zstd.compressDirectByteBuffer(out, 0, out.limit(), in, 0, in.limit(), ZSTD_LEVEL);
        }
        int to = out.arrayOffset();
        int from = in.arrayOffset();
        return (int) Zstd.compressByteArray(out.array(), to, out.limit(), in.array(), from, in.limit(), ZSTD_LEVEL);
    }

    private int deflate(ByteBuffer in, ByteBuffer out) {
        if (libdeflate != null) {
            return libdeflate.zlibCompress(in, out);
        }
        Deflater deflater = new Deflater(DEFLATE_LEVEL);
        try {
            deflater.setInput(in);
            deflater.finish();
            int size = 0;
            while (!deflater.finished()) {
                size += deflater.deflate(out);
            }
            return size;
        } finally {
            deflater.end();
        }
    }

    @Override
    public void close() {
        if (libdeflate != null) {
            libdeflate.close();
        }
    }
}
