package io.sparkraster.surface;

import io.sparkraster.grid.Window;
import java.io.Serializable;

/** Values between scattered points, at the centres of a grid's pixels. A pixel's value is the same in any window. */
public interface Surface extends Serializable {
    /** As much of this surface as the pixels of a window need. */
    Surface within(Window window);

    /** The window's values, row after row, with NaN where the surface has none. */
    double[] values(Window window);
}
