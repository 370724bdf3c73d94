package io.sparkraster.io.tiff;

import io.sparkraster.grid.Window;
import io.sparkraster.io.RasterLimits;
import io.sparkraster.tile.CellBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;

/**
 * A mask that is an image, in the file or in its {@code .msk}.
 *
 * @param sampleByBand the sample of the image, from 0, for each band that has a mask
 */
record StoredMask(TiffImage image, Map<Integer, Integer> sampleByBand) implements Mask {
    /** GDAL's flag for one mask that serves all bands. */
    private static final int PER_DATASET = 2;

    StoredMask {
        if (image.type().bytes() != 1 || sampleByBand.values().stream().anyMatch(s -> s >= image.samples())) {
            throw image.file().damaged("its mask does not have one byte for each pixel of each band");
        }
    }

    static StoredMask internal(TiffImage image, int bands) {
        Map<Integer, Integer> samples = new HashMap<>();
        for (int band = 1; band <= bands; band++) {
            samples.put(band, image.samples() == 1 ? 0 : band - 1);
        }
        return new StoredMask(image, samples);
    }

    /** What the metadata of a {@code .msk} says of which sample masks which band. */
    static Map<Integer, Integer> samplesOfSidecar(Directory sidecar, int bands) {
        RasterLimits.require(sidecar.file().location(), sidecar.samples(), RasterLimits.BANDS, "bands");
        Description described = new Description(Math.max(1, sidecar.samples()));
        BandTags.read(sidecar, described);
        Map<Integer, Integer> samples = new HashMap<>();
        for (int band = 1; band <= bands; band++) {
            String flags = described.metadata.getOrDefault("INTERNAL_MASK_FLAGS_" + band, "");
            if (flags.matches("\\d{1,2}")) {
                samples.put(band, (Integer.parseInt(flags) & PER_DATASET) != 0 ? 0 : band - 1);
            }
        }
        return samples;
    }

    @Override
    public boolean covers(int band) {
        return sampleByBand.containsKey(band);
    }

    @Override
    public void read(int band, Window window, CellBuffer into) {
        image.read(sample(band), window, into, 0);
    }

    @Override
    public void forEachRead(int band, ObjIntConsumer<TiffImage> reads) {
        reads.accept(image, sample(band));
    }

    private int sample(int band) {
        return Objects.requireNonNull(sampleByBand.get(band));
    }
}
