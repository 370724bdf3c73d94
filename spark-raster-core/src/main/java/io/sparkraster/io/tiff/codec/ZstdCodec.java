package io.sparkraster.io.tiff.codec;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Zstandard frames, with one context for all blocks. */
final class ZstdCodec implements NativeCodec {
    private final ZstdDecompressCtx context = new ZstdDecompressCtx();

    @Override
    public int decode(ByteBuffer in, ByteBuffer out) throws IOException {
        try {
            return in.isDirect()
                    ? context.decompressDirectByteBuffer(
                            out, out.position(), out.remaining(), in, in.position(), in.remaining())
                    : context.decompressByteArray(
                            out.array(),
                            out.arrayOffset() + out.position(),
                            out.remaining(),
                            in.array(),
                            in.arrayOffset() + in.position(),
                            in.remaining());
        } catch (ZstdException e) {
            // A stream can stop early in a block that holds more than was asked for, and fails on a damaged one.
            byte[] frame = new byte[in.remaining()];
            in.get(frame);
            try (InputStream stream = stream(new ByteArrayInputStream(frame))) {
                byte[] decoded = stream.readNBytes(out.remaining());
                out.put(decoded);
                return decoded.length;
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
