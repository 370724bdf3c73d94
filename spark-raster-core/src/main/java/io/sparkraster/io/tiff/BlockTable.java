package io.sparkraster.io.tiff;

import io.sparkraster.io.tiff.codec.Compression;
import org.jspecify.annotations.Nullable;

/** Where each tile or strip lies in the file. Entries are read, and checked, as they are needed. */
final class BlockTable {
    private final TiffFile file;
    private final Field offsets;
    private final @Nullable Field sizes;
    private final Layout layout;
    private final SampleFormat format;
    private final long count;

    BlockTable(Directory directory, Layout layout, SampleFormat format) {
        this.file = directory.file();
        this.layout = layout;
        this.format = format;
        // Some writers file tiles under the tags for strips.
        Field found = directory.field(directory.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
        if (found == null || found.count() / layout.planes() < layout.storedPerPlane()) {
            throw file.damaged("it lists fewer blocks than its size calls for");
        }
        this.offsets = found;
        this.sizes =
                directory.field(directory.has(Tag.TILE_BYTE_COUNTS) ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS);
        this.count = layout.planes() * layout.storedPerPlane();
        file.requireWithin(offsets.position(), count);
        // The last block nearly always lies last, so this finds most cut-off files before any work is done.
        if (offsets.isInMemory(count - 1) && (sizes == null || sizes.isInMemory(count - 1))) {
            size(count - 1);
        }
    }

    long offset(long number) {
        return offsets.integer(number);
    }

    /** The stored bytes of a block, which are enough for its rows; 0 for one left out of a sparse file. */
    long size(long number) {
        long offset = offset(number);
        if (offset == 0) {
            return 0;
        }
        long top = number % layout.storedPerPlane() / layout.blocksAcross() * layout.storedHeight();
        long decoded = Math.min(layout.storedHeight(), layout.height() - top) * format.rowBytes(layout.blockWidth());
        boolean plain = format.compression() == Compression.NONE;
        long size;
        if (sizes != null && !(plain && count == 1)) {
            size = sizes.integer(number);
        } else if (plain || count == 1) {
            // Old writers leave the size out, or get it wrong for a lone strip.
            size = plain ? decoded : Math.max(1, file.length() - offset);
        } else {
            throw file.damaged("it does not list the sizes of its blocks");
        }
        file.requireWithin(offset, size);
        if (size != 0 && size * format.compression().maxRatio() < decoded) {
            throw file.damaged("a block of %d bytes cannot hold its %d bytes of pixels".formatted(size, decoded));
        }
        return plain ? Math.min(size, decoded) : size;
    }
}
