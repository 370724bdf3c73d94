package io.sparkraster.scene;

import io.sparkraster.io.InputFile;

/** A file that can tell whether it is still what it was when it was listed. */
public interface TrackedFile extends InputFile {
    /** Throws a {@link RasterException} if the file has changed or gone. */
    void requireUnchanged();
}
