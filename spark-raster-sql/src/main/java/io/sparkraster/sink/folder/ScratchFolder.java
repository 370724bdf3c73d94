package io.sparkraster.sink.folder;

import io.sparkraster.Warnings;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** A hidden folder beside the results, for what is not complete yet. It goes when closed, or when the process is stopped. */
public final class ScratchFolder implements AutoCloseable {
    /** How their names start. */
    public static final String PREFIX = ".spark-raster-";

    private static final int DELETE_ATTEMPTS = 5;
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final Folder folder;
    private final String name = PREFIX + UUID.randomUUID();
    private final Cleanup cleanup;
    private boolean made;

    /** Fails at once where nothing can be written. */
    public ScratchFolder(Folder folder) throws IOException {
        this.folder = folder;
        this.cleanup = new Cleanup(this::delete);
        try {
            cleanup.before(() -> {
                folder.makeScratch(name);
                made = true;
            });
        } catch (IOException | RuntimeException e) {
            cleanup.close();
            throw e;
        }
    }

    public String name() {
        return name;
    }

    /** Moves results out of this folder. A process that is stopped meanwhile finishes that first. */
    public void commit(Cleanup.Step moves) throws IOException {
        cleanup.before(moves);
    }

    @Override
    public void close() {
        cleanup.close();
    }

    /** Tasks of a failed job may still be adding files. */
    private void delete() {
        for (int attempt = 1; attempt <= DELETE_ATTEMPTS; attempt++) {
            try {
                folder.deleteScratch(name);
                return;
            } catch (IOException e) {
                if (attempt == DELETE_ATTEMPTS && made) {
                    Warnings.warn("Could not delete the scratch folder %s beside the output".formatted(name));
                }
                // A task that was cancelled may still be adding files.
                LockSupport.parkNanos(made ? attempt * PAUSE.toNanos() : 0);
            }
        }
    }
}
