package io.sparkraster.io.tiff;

import io.sparkraster.RasterException;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.SmallFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The files and images behind one reader, which are closed together. */
final class OpenFiles implements AutoCloseable {
    private final List<TiffFile> files = new ArrayList<>();
    private final List<TiffImage> images = new ArrayList<>();

    TiffFile file(InputFile input) {
        TiffFile file = TiffFile.open(input);
        files.add(file);
        return file;
    }

    /** The TIFF whose name is the raster's with this suffix, if there is one. */
    Optional<Pyramid> sidecar(InputFile raster, String suffix) {
        InputFile input = SmallFiles.sibling(raster, raster.name() + suffix);
        if (input == null) {
            return Optional.empty();
        }
        TiffFile file = file(input);
        if (!file.readSignature()) {
            throw new RasterException(input.location() + ": is not a TIFF file; rebuild or remove it");
        }
        return Optional.of(new Pyramid(file));
    }

    TiffImage image(Directory directory) {
        TiffImage image = new TiffImage(directory);
        images.add(image);
        return image;
    }

    List<TiffImage> images() {
        return images;
    }

    @Override
    public void close() {
        try {
            images.forEach(TiffImage::close);
        } finally {
            files.forEach(TiffFile::close);
            images.clear();
            files.clear();
        }
    }
}
