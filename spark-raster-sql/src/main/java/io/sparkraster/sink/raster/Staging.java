package io.sparkraster.sink.raster;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.tiff.write.PartStore;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.source.storage.Locations;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.util.UUID;

/** A hidden folder beside the results, for what is not complete yet. It goes when closed, or when the process is stopped. */
final class Staging implements AutoCloseable {
    private static final int DELETE_ATTEMPTS = 5;

    private final Folder folder;
    private final String name = ".spark-raster-" + UUID.randomUUID();
    private final Thread onExit = new Thread(this::delete);

    /** The parts of the file with this number. */
    record Parts(Folder folder, String scratch, int file) implements PartStore {
        @Override
        public OutputStream create(String part) throws IOException {
            return folder.create(scratch + "/" + file + "/" + part);
        }

        @Override
        public InputFile open(String part) throws IOException {
            return folder.open(scratch + "/" + file + "/" + part);
        }
    }

    /** Fails at once where nothing can be written. */
    Staging(Folder folder) throws IOException {
        this.folder = folder;
        folder.create(name + "/started").close();
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    String name() {
        return name;
    }

    static RasterException failure(String path, Exception cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new RasterException(Locations.redact(path) + ": cannot be written: " + Locations.redact(reason), cause);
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
        for (int attempt = 1; attempt <= DELETE_ATTEMPTS; attempt++) {
            try {
                folder.delete(name);
                folder.retract();
                return;
            } catch (IOException e) {
                if (attempt == DELETE_ATTEMPTS) {
                    Warnings.warn("Could not delete the scratch folder %s beside the output".formatted(name));
                }
            }
        }
    }
}
