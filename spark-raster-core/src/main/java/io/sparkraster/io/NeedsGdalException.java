package io.sparkraster.io;

import io.sparkraster.RasterException;

/** The input may be sound, but is of a kind that only GDAL reads. */
public final class NeedsGdalException extends RasterException {
    private static final long serialVersionUID = 1L;

    /** {@code message} names the file and what it uses: "a.tif: uses LERC compression". */
    public NeedsGdalException(String message) {
        super(message);
    }
}
