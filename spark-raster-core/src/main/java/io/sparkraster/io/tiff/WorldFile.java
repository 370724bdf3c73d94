package io.sparkraster.io.tiff;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Affine;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.SmallFiles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a world file: six numbers, of which the last two place the centre of the first pixel. */
final class WorldFile {
    private WorldFile() {}

    /** The transform in {@code a.tfw}, {@code a.tifw} or {@code a.wld}, for {@code a.tif}. */
    static @Nullable Affine beside(InputFile raster) {
        String extension = raster.extension();
        List<String> extensions = extension.length() < 2
                ? List.of("tfw", "wld")
                : List.of(
                        extension.charAt(0) + extension.substring(extension.length() - 1) + "w",
                        extension + "w",
                        "wld");
        for (String candidate : extensions) {
            InputFile file = SmallFiles.sibling(raster, raster.stem() + "." + candidate);
            if (file != null) {
                return parse(file.location(), SmallFiles.text(file));
            }
        }
        return null;
    }

    private static Affine parse(String location, String text) {
        double[] n = text.lines()
                .filter(line -> !line.isBlank())
                .limit(6)
                .mapToDouble(line ->
                        Description.number(location, "line", line.strip().split("\\s", 2)[0]))
                .toArray();
        if (n.length == 6) {
            double west = n[4] - 0.5 * n[0] - 0.5 * n[2];
            double north = n[5] - 0.5 * n[1] - 0.5 * n[3];
            if (Double.isFinite(west + north) && n[0] * n[3] != n[1] * n[2]) {
                return new Affine(n[0], n[2], west, n[1], n[3], north);
            }
        }
        throw new RasterException(
                location
                        + ": is not a world file, which has six numbers, one a line, and pixels of some size; correct or remove it");
    }
}
