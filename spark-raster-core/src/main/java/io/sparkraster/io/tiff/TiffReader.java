package io.sparkraster.io.tiff;

import io.sparkraster.grid.Window;
import io.sparkraster.io.ByteRange;
import io.sparkraster.io.RasterInfo;
import io.sparkraster.io.RasterReader;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Nodata;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** One level of a GeoTIFF, with its mask. */
final class TiffReader implements RasterReader {
    private final RasterInfo info;
    private final TiffImage image;
    private final @Nullable Mask mask;
    private final OpenFiles open;
    private final List<TiffImage> images;
    private final long[] sparseBits;

    TiffReader(RasterInfo info, TiffImage image, @Nullable Mask mask, OpenFiles open) {
        this.info = info;
        this.image = image;
        this.mask = mask;
        this.open = open;
        this.images = List.copyOf(open.images());
        this.sparseBits = info.bands().stream()
                .mapToLong(band -> Nodata.bits(band.encoding()).orElse(0))
                .toArray();
    }

    @Override
    public RasterInfo info() {
        return info;
    }

    @Override
    public void willRead(List<Window> windows, int... bands) {
        long largest = windows.stream().mapToLong(Window::pixels).max().orElse(0);
        Map<TiffFile, Set<ByteRange>> ranges = new HashMap<>();
        for (TiffImage each : images) {
            each.startAnnouncing(bands.length, largest);
        }
        for (Window window : windows) {
            ObjIntConsumer<TiffImage> announce = (read, sample) ->
                    read.announce(sample, window, ranges.computeIfAbsent(read.file(), file -> new LinkedHashSet<>()));
            for (int band : bands) {
                announce.accept(image, band - 1);
                if (mask != null && mask.covers(band)) {
                    mask.forEachRead(band, announce);
                }
            }
        }
        ranges.forEach((file, ofFile) -> file.willRead(List.copyOf(ofFile)));
    }

    @Override
    public void read(int band, Window window, CellBuffer into) {
        image.read(band - 1, window, into, sparseBits[band - 1]);
    }

    @Override
    public void readMask(int band, Window window, CellBuffer into) {
        if (mask == null || !mask.covers(band)) {
            throw new IllegalStateException("Band " + band + " has no mask");
        }
        mask.read(band, window, into);
    }

    @Override
    public long blocksDecoded() {
        return images.stream().mapToLong(TiffImage::blocksDecoded).sum();
    }

    @Override
    public void close() {
        open.close();
    }
}
