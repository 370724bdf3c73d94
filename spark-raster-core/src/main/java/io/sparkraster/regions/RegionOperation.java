package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.io.Serializable;
import java.util.List;

/**
 * An operation on whole regions, in three steps of which none sees all pixels: each window is summarised, the summaries
 * of a raster are settled together, and each window is finished with its verdict. Windows must not overlap.
 *
 * @param <S> a window's summary
 * @param <V> what a window must know of the others
 */
public interface RegionOperation<S extends Serializable, V extends Serializable> extends Serializable {
    /** {@code pixels} lie row after row, with NaN for missing ones. */
    S summarise(double[] pixels, Window window);

    /** A verdict for each summary, in their order. */
    List<V> settle(List<S> summaries);
}
