package io.sparkraster.io.tiff.codec;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** zlib streams: by libdeflate, and by the JDK where that does not load or balks at a block. */
final class DeflateCodec implements NativeCodec {
    private static final boolean LIBDEFLATE_LOADS = libdeflateLoads();

    private final @Nullable LibdeflateDecompressor libdeflate = LIBDEFLATE_LOADS ? new LibdeflateDecompressor() : null;

    private static boolean libdeflateLoads() {
        try {
            new LibdeflateDecompressor().close();
            return true;
        } catch (LinkageError | RuntimeException e) {
            System.getLogger("io.sparkraster").log(System.Logger.Level.INFO, "libdeflate did not load", e);
            return false;
        }
    }

    @Override
    public int decode(ByteBuffer in, ByteBuffer out) throws IOException {
        if (libdeflate == null) {
            return inflate(in, out);
        }
        try {
            return libdeflate.zlibDecompressEx(in.duplicate(), out.duplicate()).outputBytesProduced();
        } catch (LibdeflateException e) {
            // It also refuses sound blocks that hold more than was asked for, such as a padded last strip.
            return inflate(in, out);
        }
    }

    private static int inflate(ByteBuffer in, ByteBuffer out) throws IOException {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(in);
            int produced = inflater.inflate(out);
            // Going on to the end verifies the checksum.
            byte[] surplus = new byte[inflater.finished() ? 0 : 8192];
            boolean more = true;
            while (more && !inflater.finished()) {
                more = inflater.inflate(surplus) > 0;
            }
            if (!inflater.finished()) {
                throw new IOException("its DEFLATE stream has no end");
            }
            return produced;
        } catch (DataFormatException e) {
            throw new IOException(e.getMessage(), e);
        } finally {
            inflater.end();
        }
    }

    @Override
    public InputStream stream(InputStream compressed) {
        return new InflaterInputStream(compressed, new Inflater(), 1 << 16) {
            @Override
            public void close() {
                inf.end();
            }
        };
    }

    @Override
    public void close() {
        if (libdeflate != null) {
            libdeflate.close();
        }
    }
}
