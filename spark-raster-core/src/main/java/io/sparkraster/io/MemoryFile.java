package io.sparkraster.io;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A file held in a byte array. */
public final class MemoryFile implements InputFile {
    private static final long serialVersionUID = 1L;

    private final String location;
    private final byte[] bytes;

    /** {@code location} is what messages call it. The bytes are not copied. */
    public MemoryFile(String location, byte[] bytes) {
        this.location = location;
        this.bytes = bytes;
    }

    @Override
    public String location() {
        return location;
    }

    @Override
    public long length() {
        return bytes.length;
    }

    @Override
    public @Nullable InputFile sibling(String name) {
        return null;
    }

    @Override
    public ByteSource open() {
        return new ByteSource() {
            @Override
            public long length() {
                return bytes.length;
            }

            @Override
            public void read(long position, ByteBuffer into) {
                into.put(bytes, Math.toIntExact(position), into.remaining());
            }

            @Override
            public void close() {}
        };
    }
}
