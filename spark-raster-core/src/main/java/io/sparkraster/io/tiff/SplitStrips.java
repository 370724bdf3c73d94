package io.sparkraster.io.tiff;

import io.sparkraster.io.ByteRange;
import io.sparkraster.io.tiff.Layout.Block;
import io.sparkraster.io.tiff.codec.ChunkedStream;
import io.sparkraster.io.tiff.codec.Codec;
import io.sparkraster.io.tiff.codec.Compression;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Huge strips, presented as blocks of fewer rows so that memory stays small. Uncompressed rows are read where they
 * lie. A compressed strip is decoded as a stream, which starts again whenever a reader goes back.
 */
final class SplitStrips implements BlockSource {
    private static final int FETCH_BYTES = 1 << 20;

    private final TiffFile file;
    private final Layout layout;
    private final Compression compression;
    private final BlockTable table;
    private final int rowBytes;
    private final Map<Integer, Cursor> cursorsByPlane = new HashMap<>();

    SplitStrips(Directory directory, Layout layout, SampleFormat format) {
        this.file = directory.file();
        this.layout = layout;
        this.compression = format.compression();
        this.table = new BlockTable(directory, layout, format);
        this.rowBytes = (int) format.rowBytes(layout.width());
    }

    /** The rows of a block that lie in one strip, counted from the strip's top. */
    private record Part(long strip, int firstRow, int rows) {}

    private List<Part> parts(Block block) {
        List<Part> parts = new ArrayList<>();
        for (int row = block.extent().rowOff(); row < block.extent().rowEnd(); ) {
            int firstRow = row % layout.storedHeight();
            int rows = Math.min(layout.storedHeight() - firstRow, block.extent().rowEnd() - row);
            parts.add(new Part(block.plane() * layout.storedPerPlane() + row / layout.storedHeight(), firstRow, rows));
            row += rows;
        }
        return parts;
    }

    /** Whether no block is partly in a strip that the file leaves out, and partly in one that it holds. */
    boolean hasNoMixedBlocks() {
        long strips = layout.planes() * layout.storedPerPlane();
        return layout.storedPerPlane() == 1 || LongStream.range(0, strips).allMatch(strip -> table.size(strip) > 0);
    }

    @Override
    public boolean isSparse(Block block) {
        return table.size(parts(block).get(0).strip()) == 0;
    }

    @Override
    public int rowsOfRoom(Block block) {
        return block.extent().height();
    }

    @Override
    public Optional<ByteRange> range(Block block) {
        List<Part> parts = parts(block);
        return compression != Compression.NONE || parts.size() > 1 || isSparse(block)
                ? Optional.empty()
                : Optional.of(new ByteRange(position(parts.get(0)), parts.get(0).rows() * rowBytes));
    }

    private long position(Part part) {
        return table.offset(part.strip()) + (long) part.firstRow() * rowBytes;
    }

    @Override
    public void decompress(Block block, byte[] out, int offset) {
        int at = offset;
        for (Part part : parts(block)) {
            if (compression == Compression.NONE) {
                file.read(position(part), out, at, part.rows() * rowBytes);
            } else {
                cursorsByPlane
                        .computeIfAbsent(block.plane(), plane -> new Cursor())
                        .read(part, out, at);
            }
            at += part.rows() * rowBytes;
        }
    }

    @Override
    public void close() {
        cursorsByPlane.values().forEach(Cursor::close);
    }

    /** A place in the decoded stream of a strip. */
    private final class Cursor {
        private final Codec codec = compression.newCodec();
        private InputStream stream = InputStream.nullInputStream();
        private long strip = -1;
        private int row;

        void read(Part part, byte[] out, int offset) {
            try {
                if (strip != part.strip() || row > part.firstRow()) {
                    stream.close();
                    stream = codec.stream(new StoredBytes(table.offset(part.strip()), table.size(part.strip())));
                    row = 0;
                }
                // After a failure the place is unknown.
                strip = -1;
                while (row < part.firstRow()) {
                    readRows(Math.min(part.rows(), part.firstRow() - row), out, offset);
                }
                readRows(part.rows(), out, offset);
                if (row == layout.storedHeight()) {
                    // Meeting the end verifies the checksum.
                    stream.read();
                }
                strip = part.strip();
            } catch (IOException e) {
                throw file.undecodable(e);
            }
        }

        private void readRows(int rows, byte[] out, int offset) throws IOException {
            if (stream.readNBytes(out, offset, rows * rowBytes) < rows * rowBytes) {
                throw new EOFException();
            }
            row += rows;
        }

        void close() {
            try (codec) {
                stream.close();
            } catch (IOException e) {
                throw file.undecodable(e);
            }
        }
    }

    private final class StoredBytes extends ChunkedStream {
        private final long end;
        private long position;

        StoredBytes(long position, long size) {
            super((int) Math.min(FETCH_BYTES, size));
            this.position = position;
            this.end = position + size;
        }

        @Override
        protected int fill(byte[] into) {
            int count = (int) Math.min(into.length, end - position);
            if (count == 0) {
                return -1;
            }
            file.read(position, into, 0, count);
            position += count;
            return count;
        }
    }
}
