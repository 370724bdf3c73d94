package io.sparkraster.io.tiff;

import io.sparkraster.io.ByteRange;
import io.sparkraster.io.RasterLimits;
import io.sparkraster.io.tiff.Layout.Block;
import io.sparkraster.io.tiff.codec.Codec;
import io.sparkraster.io.tiff.codec.Compression;
import io.sparkraster.io.tiff.codec.NativeCodec;
import io.sparkraster.io.tiff.codec.OffHeap;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tiles, and strips of a usual size: each is fetched and decompressed in one go. */
final class WholeBlocks implements BlockSource {
    private final Directory directory;
    private final TiffFile file;
    private final Layout layout;
    private final SampleFormat format;
    private final BlockTable table;
    private final int rowBytes;
    private byte[] compressed = new byte[0];
    private long lastSized = -1;
    private int lastSize;

    /** Made on first use: reading a header loads no native library. */
    private @Nullable Codec codec;

    WholeBlocks(Directory directory, Layout layout, SampleFormat format) {
        this.directory = directory;
        this.file = directory.file();
        this.layout = layout;
        this.format = format;
        this.table = new BlockTable(directory, layout, format);
        this.rowBytes = (int) format.rowBytes(layout.blockWidth());
    }

    /** One read asks several times, which would show on strips of one row. */
    private int size(Block block) {
        if (block.number() != lastSized) {
            long size = table.size(block.number());
            RasterLimits.require(file.location(), size, RasterLimits.BLOCK_BYTES, "stored bytes in one block");
            lastSize = (int) size;
            lastSized = block.number();
        }
        return lastSize;
    }

    @Override
    public boolean isSparse(Block block) {
        return size(block) == 0;
    }

    @Override
    public int rowsOfRoom(Block block) {
        long possible = (long) size(block) * format.compression().maxRatio() / rowBytes;
        return layout.isTiled()
                ? (int) Math.min(layout.blockHeight(), possible)
                : block.extent().height();
    }

    @Override
    public Optional<ByteRange> range(Block block) {
        int size = size(block);
        return size == 0 ? Optional.empty() : Optional.of(new ByteRange(table.offset(block.number()), size));
    }

    @Override
    public void decompress(Block block, byte[] out, int offset) {
        int size = size(block);
        long position = table.offset(block.number());
        if (format.compression() == Compression.NONE) {
            file.read(position, out, offset, size);
            return;
        }
        if (codec == null) {
            codec = BlockSource.codec(directory, layout, format);
        }
        int capacity = rowsOfRoom(block) * rowBytes;
        try {
            int produced;
            if (codec instanceof NativeCodec library && OffHeap.holds(size, capacity)) {
                ByteBuffer stored = OffHeap.input(size);
                ByteBuffer decoded = OffHeap.output(capacity);
                file.read(position, stored);
                produced = library.decode(stored.flip(), decoded);
                decoded.get(0, out, offset, produced);
            } else {
                produced = codec.decode(readToHeap(position, size), size, out, offset, capacity);
            }
            if (produced < block.extent().height() * rowBytes) {
                throw new EOFException();
            }
        } catch (IOException e) {
            throw file.undecodable(e);
        }
    }

    private byte[] readToHeap(long position, int size) {
        if (compressed.length < size + Codec.INPUT_SLACK) {
            compressed = new byte[size + size / 4 + Codec.INPUT_SLACK];
        }
        file.read(position, compressed, 0, size);
        return compressed;
    }

    @Override
    public void close() {
        if (codec != null) {
            codec.close();
        }
    }
}
