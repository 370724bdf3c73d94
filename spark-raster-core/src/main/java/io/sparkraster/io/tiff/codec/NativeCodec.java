package io.sparkraster.io.tiff.codec;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A codec in native code, which is best given {@link OffHeap} buffers. */
public interface NativeCodec extends Codec {
    /**
     * Decodes what remains of {@code in}, and returns how many bytes that gave. Output beyond the limit of {@code out}
     * is dropped. Both buffers are direct, or neither is; their positions end up anywhere.
     */
    int decode(ByteBuffer in, ByteBuffer out) throws IOException;

    @Override
    default int decode(byte[] in, int length, byte[] out, int offset, int capacity) throws IOException {
        return decode(ByteBuffer.wrap(in, 0, length), ByteBuffer.wrap(out, offset, capacity));
    }
}
