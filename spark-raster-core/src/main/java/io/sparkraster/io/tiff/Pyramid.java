package io.sparkraster.io.tiff;

import io.sparkraster.io.RasterLimits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The first image of a TIFF with its overviews and masks. Further pages are passed over, as GDAL does by default. */
final class Pyramid {
    private final Directory main;
    private final List<Directory> overviews = new ArrayList<>();
    private final List<Directory> masks = new ArrayList<>();

    Pyramid(TiffFile file) {
        long first = file.firstDirectory();
        if (first == 0) {
            throw file.damaged("it holds no image");
        }
        main = new Directory(file, first);
        Deque<Long> pending = new ArrayDeque<>();
        Field children = main.field(Tag.SUB_DIRECTORIES);
        for (int i = 0; children != null && i < Math.min(children.count(), RasterLimits.TIFF_DIRECTORIES); i++) {
            pending.add(children.integer(i));
        }
        pending.add(main.next());
        Set<Long> seen = new HashSet<>(Set.of(first));
        while (!pending.isEmpty()) {
            long position = pending.remove();
            if (position != 0 && seen.add(position)) {
                RasterLimits.require(file.location(), seen.size(), RasterLimits.TIFF_DIRECTORIES, "or more images");
                // A directory that cannot be read is an error, since it may be the mask.
                Directory directory = new Directory(file, position);
                classify(directory);
                pending.add(directory.next());
            }
        }
        overviews.sort(Comparator.comparingInt(Directory::width).reversed());
    }

    private void classify(Directory directory) {
        if (directory.isMask()) {
            boolean fits = directory.samples() == 1 || directory.samples() == main.samples();
            if (fits && directory.integer(Tag.BITS_PER_SAMPLE, 1) <= Byte.SIZE) {
                masks.add(directory);
            }
        } else if (directory.isReduced() && directory.samples() == main.samples()) {
            overviews.add(directory);
        }
    }

    Directory main() {
        return main;
    }

    /** Largest first. */
    List<Directory> overviews() {
        return overviews;
    }

    /** The main image, then its overviews. */
    List<Directory> levels() {
        return Stream.concat(Stream.of(main), overviews.stream()).toList();
    }

    Optional<Directory> maskOf(Directory level) {
        return masks.stream().filter(level::hasSizeOf).findFirst();
    }
}
