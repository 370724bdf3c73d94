package io.sparkraster.sink.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A hidden folder that is deleted when it is closed, or when the process is interrupted. */
final class Scratch implements Closeable {
    private static final int DELETE_ATTEMPTS = 5;

    private final Path folder;
    private final Thread onExit = new Thread(this::delete);

    Scratch(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, ".spark-raster-");
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    static Path systemFolder() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    Path folder() {
        return folder;
    }

    @Override
    public void close() {
        delete();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook is running, and finds nothing left.
        }
    }

    /** Tasks of a failed job may still be adding files. */
    private void delete() {
        for (int i = 0; i < DELETE_ATTEMPTS && Files.exists(folder); i++) {
            FileUtils.deleteQuietly(folder.toFile());
        }
    }
}
