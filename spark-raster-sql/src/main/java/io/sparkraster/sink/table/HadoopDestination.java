package io.sparkraster.sink.table;

import io.sparkraster.RasterException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** A file on any Hadoop file system. */
final class HadoopDestination extends Destination {
    private final Path file;
    private final FileSystem system;
    private final Existing existing;

    HadoopDestination(String path, Existing existing, Configuration configuration) {
        super(path.replaceFirst("//[^/]*:[^/]*@", "//"));
        this.existing = existing;
        try {
            file = new Path(path);
            system = file.getFileSystem(configuration);
            checkPlace();
        } catch (RasterException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw failure(e);
        }
    }

    @Override
    void write(Scratch scratch, Content content) throws IOException {
        if (system.hasPathCapability(file, StreamCapabilities.ABORTABLE_STREAM)) {
            upload(content);
        } else {
            writeAndRename(content);
        }
    }

    /** An object store shows an object only once it is complete, and renames by copying. */
    private void upload(Content content) throws IOException {
        checkPlace();
        FSDataOutputStream out = system.create(file, existing == Existing.REPLACE);
        try {
            content.writeTo(out);
        } catch (IOException | RuntimeException | Error e) {
            out.abort();
            throw e;
        }
        out.close();
    }

    private void writeAndRename(Content content) throws IOException {
        Path whole = new Path(file.getParent(), ".spark-raster-" + UUID.randomUUID());
        Path older = whole.suffix(".old");
        try {
            try (OutputStream out = system.create(whole, false)) {
                content.writeTo(out);
            }
            boolean replacing = checkPlace();
            if (replacing) {
                rename(file, older);
            }
            try {
                rename(whole, file);
            } catch (IOException e) {
                if (replacing) {
                    rename(older, file);
                }
                throw e;
            }
            system.delete(older, false);
        } finally {
            system.delete(whole, false);
        }
    }

    /** Whether there is a file to replace. */
    private boolean checkPlace() throws IOException {
        try {
            if (system.getFileStatus(file).isDirectory()) {
                throw isFolder();
            }
        } catch (FileNotFoundException e) {
            return false;
        }
        if (existing == Existing.REFUSE) {
            throw exists();
        }
        return true;
    }

    private void rename(Path from, Path to) throws IOException {
        if (!system.rename(from, to)) {
            throw new IOException("the file system refused to rename " + from.getName() + " to " + to.getName());
        }
    }
}
