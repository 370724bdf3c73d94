package io.sparkraster.io.tiff;

import io.sparkraster.io.ByteRange;
import io.sparkraster.io.tiff.Layout.Block;
import io.sparkraster.io.tiff.codec.Codec;
import io.sparkraster.io.tiff.codec.Compression;
import io.sparkraster.io.tiff.codec.JpegCodec;
import java.util.Optional;

/** Gives the decompressed bytes of an image's blocks. */
interface BlockSource extends AutoCloseable {
    /** Whether the file leaves this block out, so that all of it is nodata. */
    boolean isSparse(Block block);

    /** The rows that {@link #decompress} may write: those within the image, and any padding below them. */
    int rowsOfRoom(Block block);

    void decompress(Block block, byte[] out, int offset);

    /** What {@link #decompress} will read, if that is known. */
    Optional<ByteRange> range(Block block);

    @Override
    void close();

    /** The decoder for an image. */
    static Codec codec(Directory directory, Layout layout, SampleFormat format) {
        if (format.compression() != Compression.JPEG) {
            return format.compression().newCodec();
        }
        Field tables = directory.field(Tag.JPEG_TABLES);
        // A lone strip may be padded to its nominal height, or to JPEG's own blocks.
        return new JpegCodec(
                tables == null ? new byte[0] : tables.bytes(),
                layout.blockWidth(),
                layout.blockHeight() + 256,
                format.perBlock(),
                format.isYCbCr());
    }
}
