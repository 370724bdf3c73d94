package io.sparkraster.io.tiff;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** GDAL's {@code NODATA_VALUES}: a pixel is missing where every band has its listed value. */
final class NodataColourMask implements Mask {
    private final TiffImage image;
    private final List<OptionalLong> bitsByBand;
    private final CellBuffer cells = new CellBuffer();

    private NodataColourMask(TiffImage image, List<OptionalLong> bitsByBand) {
        this.image = image;
        this.bitsByBand = bitsByBand;
    }

    /** Null unless the metadata lists one value for each band. */
    static @Nullable Mask of(TiffImage image, Description described) {
        String text = described.metadata.getOrDefault("NODATA_VALUES", "").strip();
        String[] values = text.split("\\s+", image.samples() + 1);
        if (text.isEmpty() || values.length != image.samples()) {
            return null;
        }
        return new NodataColourMask(
                image,
                Arrays.stream(values)
                        .map(value -> Description.nodata(image.file().location(), value))
                        .map(value -> Nodata.bits(Encoding.of(image.type()).withNodata(value)))
                        .toList());
    }

    @Override
    public boolean covers(int band) {
        return true;
    }

    @Override
    public void read(int band, Window window, CellBuffer into) {
        byte[] valid = into.reset(CellType.UINT8, window.width(), window.height());
        Arrays.fill(valid, 0, (int) window.pixels(), (byte) 0);
        for (int sample = 0; sample < bitsByBand.size(); sample++) {
            OptionalLong nodata = bitsByBand.get(sample);
            image.read(sample, window, cells, 0);
            for (int row = 0, at = 0; row < window.height(); row++) {
                for (int col = 0; col < window.width(); col++, at++) {
                    if (nodata.isEmpty() || cells.bits(col, row) != nodata.getAsLong()) {
                        valid[at] = 1;
                    }
                }
            }
        }
    }

    @Override
    public void forEachRead(int band, ObjIntConsumer<TiffImage> reads) {
        for (int sample = 0; sample < bitsByBand.size(); sample++) {
            reads.accept(image, sample);
        }
    }
}
