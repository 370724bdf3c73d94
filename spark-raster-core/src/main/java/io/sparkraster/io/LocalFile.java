package io.sparkraster.io;

import io.sparkraster.RasterException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file on this machine's disks. */
public record LocalFile(String location, long length) implements InputFile {
    /** The JDK reads into a buffer of its own, and copies from there. One of this size stays in the processor's cache. */
    private static final int PIECE_BYTES = 128 << 10;

    public static LocalFile of(Path path) {
        try {
            if (Files.isDirectory(path)) {
                throw new RasterException(path + ": is a folder, not a file");
            }
            return new LocalFile(path.toString(), Files.size(path));
        } catch (NoSuchFileException e) {
            throw new RasterException(path + ": no such file", e);
        } catch (IOException e) {
            throw new RasterException(path + ": cannot be read: " + e, e);
        }
    }

    @Override
    public Path localPath() {
        return Path.of(location);
    }

    @Override
    public @Nullable InputFile sibling(String name) throws IOException {
        Path exact = localPath().resolveSibling(name);
        if (Files.isRegularFile(exact)) {
            return of(exact);
        }
        try (Stream<Path> files = Files.list(localPath().toAbsolutePath().resolveSibling(""))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name::equalsIgnoreCase)
                    .sorted()
                    .findFirst()
                    .map(found -> of(localPath().resolveSibling(found)))
                    .orElse(null);
        }
    }

    @Override
    public ByteSource open() throws IOException {
        FileChannel channel = FileChannel.open(localPath());
        return new ByteSource() {
            @Override
            public long length() {
                return length;
            }

            @Override
            public void read(long position, byte[] into, int offset, int count) throws IOException {
                for (int done = 0; done < count; ) {
                    ByteBuffer piece = ByteBuffer.wrap(into, offset + done, Math.min(PIECE_BYTES, count - done));
                    int got = channel.read(piece, position + done);
                    if (got < 0) {
                        throw new EOFException("the file became shorter while it was read");
                    }
                    done += got;
                }
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }
}
