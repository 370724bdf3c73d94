package io.sparkraster.io.tiff.write;

import java.io.Serializable;

/** A block's level, and its column and row among the blocks of that level. */
record BlockKey(int level, int col, int row) implements Serializable {
    /** The overview block that shows this one in one of its quarters. */
    BlockKey parent() {
        return new BlockKey(level + 1, col / 2, row / 2);
    }
}
