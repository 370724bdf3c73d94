package io.sparkraster.io.tiff.codec;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Zstandard frames, with one context for all blocks. */
final class ZstdCodec implements Codec {
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();

    @Override
    public int decode(byte[] in, int length, byte[] out, int offset, int capacity) throws IOException {
        try {
            return context.decompressByteArray(out, offset, capacity, in, 0, length);
        } catch (ZstdException e) {
            // A stream can stop early in a block that holds more than was asked for, and fails on a damaged one.
            try (InputStream stream = stream(new ByteArrayInputStream(in, 0, length))) {
                return stream.readNBytes(out, offset, capacity);
            }
        }
    }

    @Override
    public InputStream stream(InputStream compressed) throws IOException {
        return new ZstdInputStreamNoFinalizer(compressed);
    }

    @Override
    public void close() {
        context.close();
    }
}
