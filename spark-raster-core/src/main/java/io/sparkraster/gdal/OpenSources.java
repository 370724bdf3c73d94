package io.sparkraster.gdal;

import static java.util.Objects.requireNonNull;

import io.sparkraster.io.ByteSource;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.SmallFiles;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The files that are being served for one reader. A mosaic may have thousands, so only the latest stay open. */
final class OpenSources implements AutoCloseable {
    private static final int MOST_OPEN = 16;

    private final Map<InputFile, ByteSource> open = new LinkedHashMap<>(16, 0.75f, true);
    private boolean closed;

    synchronized byte[] read(InputFile file, long position, int count) {
        if (closed) {
            throw new IllegalStateException(file.location() + " is closed");
        }
        try {
            ByteSource source = open.get(file);
            if (source == null) {
                if (open.size() == MOST_OPEN) {
                    closeOldest();
                }
                source = file.open();
                open.put(file, source);
            }
            byte[] bytes = new byte[count];
            source.read(position, bytes, 0, count);
            return bytes;
        } catch (IOException e) {
            throw SmallFiles.unreadable(file, e);
        }
    }

    private void closeOldest() {
        InputFile file = open.keySet().iterator().next();
        try {
            requireNonNull(open.remove(file)).close();
        } catch (IOException e) {
            throw SmallFiles.unreadable(file, e);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        while (!open.isEmpty()) {
            closeOldest();
        }
    }
}
