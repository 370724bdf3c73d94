package io.sparkraster.scene;

import io.sparkraster.crs.Crs;
import io.sparkraster.io.BandInfo;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.tile.Encoding;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How files become scenes.
 *
 * @param bands empty where bands are not named
 * @param tileSize 0 for whole blocks
 * @param crs for rasters that have none
 */
public record SceneOptions(
        List<BandChoice> bands,
        int tileSize,
        PerBand scale,
        PerBand offset,
        PerBand nodata,
        boolean raw,
        @Nullable Crs crs,
        OpenOptions open)
        implements Serializable {

    /** The value of {@code nodata} that makes every stored value valid. */
    public static final String NO_NODATA = "none";

    /** Options come first, then the catalogue, then the file; but the file knows its nodata better than a catalogue. */
    Encoding encoding(String band, BandInfo stored, CatalogueFacts listed) {
        Encoding file = stored.encoding();
        String missing = nodata.of(band);
        if (missing == null && !stored.hasMask()) {
            missing = file.nodata() != null ? file.nodata() : listed.nodata();
        }
        return new Encoding(
                file.type(),
                NO_NODATA.equalsIgnoreCase(missing) ? null : missing,
                raw ? 1 : firstOf(scale.of(band), listed.scale(), file.scale()),
                raw ? 0 : firstOf(offset.of(band), listed.offset(), file.offset()));
    }

    private static double firstOf(@Nullable String option, @Nullable Double listed, double stored) {
        if (option != null) {
            return Double.parseDouble(option);
        }
        return listed != null ? listed : stored;
    }
}
