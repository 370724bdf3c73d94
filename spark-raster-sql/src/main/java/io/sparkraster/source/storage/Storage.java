package io.sparkraster.source.storage;

import io.sparkraster.io.InputFile;
import io.sparkraster.io.LocalFile;
import org.apache.hadoop.conf.Configuration;

/** Finds files by path or URL. */
public final class Storage {
    private Storage() {}

    public static Storage of(Configuration configuration) {
        return new Storage();
    }

    /** The file at this path, which must exist. */
    public InputFile file(String path) {
        return LocalFile.of(java.nio.file.Path.of(path));
    }
}
