package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.io.Serializable;

/** The regions along the four sides of a window: all that is needed to join them to those of its neighbours. */
final class Rim implements Serializable {
    private static final long serialVersionUID = 1L;

    final Window window;

    /** The region at each of {@link #pixels}. */
    final int[] regions;

    final double[] values;

    Rim(Window window, int[] regions, double[] values) {
        this.window = window;
        this.regions = regions;
        this.values = values;
    }

    /** The pixels of the top row, the bottom row, the left column and the right column, one side after another. */
    static int[] pixels(Window window) {
        int width = window.width();
        int height = window.height();
        int[] pixels = new int[2 * (width + height)];
        for (int col = 0; col < width; col++) {
            pixels[col] = col;
            pixels[width + col] = (height - 1) * width + col;
        }
        for (int row = 0; row < height; row++) {
            pixels[2 * width + row] = row * width;
            pixels[2 * width + height + row] = row * width + width - 1;
        }
        return pixels;
    }
}
