package io.sparkraster.vector;

import io.sparkraster.RasterException;
import io.sparkraster.io.InputFile;
import java.io.EOFException;
import java.io.IOException;

/** Opens a zone file of any format that needs no Spark. */
public final class ZoneFiles {
    private ZoneFiles() {}

    /** Reads through the file once. Whatever goes wrong is a {@link RasterException} that names it. */
    public static ZoneLayer open(InputFile file, ZoneOptions options) {
        try {
            return TextFile.parse(file, options.encoding(), text -> GeoJsonFormat.open(text, options));
        } catch (IOException | RasterException e) {
            throw failure(file.location(), e);
        }
    }

    static RasterException failure(String place, Exception cause) {
        if (cause instanceof RasterException) {
            String message = String.valueOf(cause.getMessage());
            return new RasterException(message.startsWith(place) ? message : place + ": " + message, cause);
        }
        return new RasterException(
                place + (cause instanceof EOFException ? ": is truncated" : ": cannot be read: " + cause), cause);
    }
}
