package io.sparkraster.gdal;

import io.sparkraster.io.ByteSource;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.LocalFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A folder whose files pass for remote ones, at {@code far://host/}. It counts what is read and left open. */
final class FarFolder {
    static final String URL = "far://host/";

    final AtomicLong bytesRead = new AtomicLong();
    final AtomicInteger open = new AtomicInteger();
    final Set<String> opened = ConcurrentHashMap.newKeySet();
    volatile boolean down;
    private final Path root;

    FarFolder(Path root) {
        this.root = root;
    }

    InputFile file(String name) {
        return new FarFile(LocalFile.of(root.resolve(name).normalize()));
    }

    @SuppressWarnings("serial")
    private final class FarFile implements InputFile {
        private final LocalFile disk;

        FarFile(LocalFile disk) {
            this.disk = disk;
        }

        @Override
        public String location() {
            return URL + root.relativize(disk.localPath());
        }

        @Override
        public long length() {
            return disk.length();
        }

        @Override
        public String version() {
            return disk + " " + disk.localPath().toFile().lastModified();
        }

        @Override
        public InputFile sibling(String name) throws IOException {
            return disk.sibling(name) instanceof LocalFile found ? new FarFile(found) : null;
        }

        @Override
        public InputFile resolve(String reference) {
            return file(
                    reference.startsWith(URL)
                            ? reference.substring(URL.length())
                            : disk.localPath().resolveSibling(reference).toString());
        }

        @Override
        public ByteSource open() throws IOException {
            ByteSource source = disk.open();
            open.incrementAndGet();
            opened.add(name());
            return new ByteSource() {
                @Override
                public long length() {
                    return source.length();
                }

                @Override
                public void read(long position, ByteBuffer into) throws IOException {
                    if (down) {
                        throw new IOException("the store is down");
                    }
                    int count = into.remaining();
                    source.read(position, into);
                    bytesRead.addAndGet(count);
                }

                @Override
                public void close() throws IOException {
                    open.decrementAndGet();
                    source.close();
                }
            };
        }
    }
}
