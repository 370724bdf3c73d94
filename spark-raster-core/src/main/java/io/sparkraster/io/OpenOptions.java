package io.sparkraster.io;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which raster of a file to open.
 *
 * @param overview 0 for full resolution, 1 for the largest overview, and so on
 * @param variable for files that hold several, such as NetCDF
 */
public record OpenOptions(int overview, @Nullable String variable) implements Serializable {
    public static final OpenOptions DEFAULT = new OpenOptions(0, null);
}
