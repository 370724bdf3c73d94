package io.sparkraster.sink.table;

import io.sparkraster.RasterException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Where the bytes of a table go: a stream, or a file that appears under its name only once it is complete. */
public abstract class Destination {
    /** What to do about a file that is there already. */
    public enum Existing {
        REFUSE,
        REPLACE
    }

    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][\\w+.-]+:/.*");

    private final String name;

    Destination(String name) {
        this.name = name;
    }

    public static Destination of(OutputStream stream) {
        return new Destination("the output") {
            @Override
            void write(Scratch scratch, Content content) throws IOException {
                content.writeTo(stream);
                stream.flush();
            }
        };
    }

    /** Fails at once if the file cannot or may not be written. */
    public static Destination of(String path, Existing existing, Configuration configuration) {
        boolean local = SCHEME.matcher(path).matches()
                ? path.startsWith("file:")
                : configuration.get("fs.defaultFS", "file:").startsWith("file:");
        return local ? new LocalDestination(path, existing) : new HadoopDestination(path, existing, configuration);
    }

    /** As {@link #of} would, where no settings of Hadoop can give the path another meaning. */
    public static void checkIfLocal(String path, Existing existing) {
        if (path.startsWith("file:") || (!SCHEME.matcher(path).matches() && System.getenv("HADOOP_CONF_DIR") == null)) {
            new LocalDestination(path, existing);
        }
    }

    Scratch scratch() throws IOException {
        return new Scratch(Scratch.systemFolder());
    }

    abstract void write(Scratch scratch, Content content) throws IOException;

    final RasterException failure(Exception cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new RasterException(name + ": cannot be written: " + reason, cause);
    }

    final RasterException exists() {
        return new RasterException(name + ": exists already; give --overwrite to replace it");
    }

    final RasterException isFolder() {
        return new RasterException(name + ": is a folder; name a file");
    }
}
