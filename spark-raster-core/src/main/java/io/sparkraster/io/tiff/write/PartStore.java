package io.sparkraster.io.tiff.write;

import io.sparkraster.io.InputFile;
import java.io.IOException;
import java.io.OutputStream;

/** Where the parts of a COG wait to be put together. */
public interface PartStore {
    OutputStream create(String name) throws IOException;

    InputFile open(String name) throws IOException;
}
