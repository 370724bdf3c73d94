package io.sparkraster.io.tiff.write;

import java.io.Serializable;

/**
 * What storing a band as integers did to it.
 *
 * @param happened whether any fraction was lost
 * @param largest the largest magnitude among the values
 */
record Rounding(boolean happened, double largest) implements Serializable {
    static final Rounding NONE = new Rounding(false, 0);

    Rounding and(Rounding other) {
        return new Rounding(happened || other.happened, Math.max(largest, other.largest));
    }
}
