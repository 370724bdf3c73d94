package io.sparkraster.sink.table;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import org.jspecify.annotations.Nullable;

/** Where the bytes of a table go: a stream, or a file that appears under its name only once it is complete. */
public abstract class Destination {
    /** What to do about a file that is there already. */
    public enum Existing {
        REFUSE,
        REPLACE
    }

    private final String name;
    private @Nullable Sidecars sidecars;

    Destination(String name) {
        this.name = Locations.redact(name);
    }

    public static Destination of(OutputStream stream) {
        return new Destination("the output") {
            @Override
            void write(TemporaryFolder scratch, Folder.Content content) throws IOException {
                content.writeTo(stream);
                stream.flush();
                if (stream instanceof PrintStream quiet && quiet.checkError()) {
                    throw new IOException("it was closed, or its disk is full");
                }
            }
        };
    }

    /** Fails at once if the file cannot or may not be written. */
    public static Destination of(String path, Existing existing, Storage storage) {
        Destination file = storage.isLocal(path)
                ? new LocalDestination(path, existing)
                : new HadoopDestination(path, existing, storage);
        file.sidecars = new Sidecars(path, existing, storage);
        return file;
    }

    /** As {@link #of} would, where the path is surely on this machine. */
    public static void checkIfLocal(String path, Existing existing) {
        if (Locations.isSurelyLocal(path)) {
            new LocalDestination(path, existing);
        }
    }

    final String name() {
        return name;
    }

    /** Null for a stream. */
    final @Nullable Sidecars sidecars() {
        return sidecars;
    }

    TemporaryFolder scratch() throws IOException {
        return new TemporaryFolder(TemporaryFolder.systemFolder());
    }

    abstract void write(TemporaryFolder scratch, Folder.Content content) throws IOException;

    final RasterException failure(Exception cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : Locations.redact(String.valueOf(cause.getMessage()))
                        .lines()
                        .findFirst()
                        .orElse("");
        return new RasterException(name + ": cannot be written: " + reason, cause);
    }

    final RasterException exists() {
        return new RasterException(name + spell(": exists already; give {overwrite} to replace it"));
    }

    final RasterException isFolder() {
        return new RasterException(name + ": is a folder; name a file");
    }
}
