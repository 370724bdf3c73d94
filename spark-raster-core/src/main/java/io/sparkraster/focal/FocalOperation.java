package io.sparkraster.focal;

import java.io.Serializable;

/** Works out each pixel from those around it. A pixel's result is the same, to the bit, in whatever window it lies. */
public interface FocalOperation extends Serializable {
    /** How many pixels it looks in each direction. */
    int margin();

    /** The window's results, row after row, with NaN for missing ones. The patch has this operation's margin. */
    double[] apply(Patch patch);
}
