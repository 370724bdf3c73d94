package io.sparkraster.io.tiff;

import io.sparkraster.RasterException;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.NeedsGdalException;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.io.RasterEngine;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Reads GeoTIFF and COG on the JVM. It goes by a file's first bytes, and passes other formats on. */
public final class TiffEngine implements RasterEngine {
    /** The first bytes, in Latin-1, of formats that turn up under a TIFF's name. */
    private static final Map<String, String> SIGNATURES = Map.of(
            "\0\0\0\fjP  ", "JPEG 2000",
            "\u00FFO\u00FFQ", "JPEG 2000",
            "CDF", "NetCDF",
            "\u0089HDF", "NetCDF or HDF5",
            "<VRTDataset", "VRT",
            "\u0089PNG", "PNG",
            "\u00FF\u00D8\u00FF", "JPEG",
            "EHFA_HEADER_TAG", "Erdas Imagine");

    @Override
    public RasterReader open(InputFile input, OpenOptions options) {
        OpenFiles open = new OpenFiles();
        try {
            TiffFile file = open.file(input);
            if (!file.readSignature()) {
                throw notTiff(input, file);
            }
            if (options.variable() != null) {
                throw new RasterException(
                        input.location() + ": is a TIFF, which has no variables; leave out --variable");
            }
            return new TiffOpener(input, file, open).open(options);
        } catch (RuntimeException e) {
            open.close();
            throw e;
        }
    }

    private static RasterException notTiff(InputFile input, TiffFile file) {
        if (file.length() == 0) {
            return new RasterException(input.location() + ": is empty, not a TIFF file; copy or download it again");
        }
        String start = new String(file.bytes(0, (int) Math.min(64, file.length())), StandardCharsets.ISO_8859_1);
        for (Map.Entry<String, String> signature : SIGNATURES.entrySet()) {
            if (start.startsWith(signature.getKey())) {
                return new NeedsGdalException("%s: is a %s file".formatted(input.location(), signature.getValue()));
            }
        }
        if (!Rasters.isTiffName(input.name()) && !input.extension().isEmpty()) {
            return new NeedsGdalException(input.location() + ": is not a TIFF file");
        }
        String guess = start.stripLeading().startsWith("<")
                ? " (it looks like a web page or an error reply)"
                : start.startsWith("version https://git-lfs") ? " (it is a Git LFS pointer)" : "";
        return new RasterException(
                "%s: is not a TIFF file%s; check the path, or download it again".formatted(input.location(), guess));
    }
}
