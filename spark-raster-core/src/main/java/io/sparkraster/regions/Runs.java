package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.util.Arrays;

/** The pixels of a window as runs of equal value, row after row. Missing pixels make runs too. */
final class Runs {
    private final int width;

    /** The first run of each row, and then the number of runs. */
    private final int[] firstOfRow;

    /** Each run's first pixel, and then the number of pixels. */
    private int[] starts;

    Runs(double[] pixels, Window window) {
        this.width = window.width();
        this.firstOfRow = new int[window.height() + 1];
        this.starts = new int[width + 1];
        int count = 0;
        for (int row = 0; row < window.height(); row++) {
            if (starts.length <= count + width) {
                starts = Arrays.copyOf(starts, 2 * starts.length);
            }
            count = addRow(pixels, row * width, count);
            firstOfRow[row + 1] = count;
        }
        starts[count] = pixels.length;
    }

    private int addRow(double[] pixels, int first, int before) {
        int count = before;
        for (int at = first, end = first + width; at < end; ) {
            starts[count++] = at;
            double value = pixels[at++];
            while (at < end && (pixels[at] == value || (Double.isNaN(value) && Double.isNaN(pixels[at])))) {
                at++;
            }
        }
        return count;
    }

    int count() {
        return firstOfRow[firstOfRow.length - 1];
    }

    /** For the row after the last, the number of runs. */
    int firstOf(int row) {
        return firstOfRow[row];
    }

    /** The number of its first pixel. */
    int start(int run) {
        return starts[run];
    }

    /** The number of the pixel after its last. */
    int end(int run) {
        return starts[run + 1];
    }

    /** The run that holds a pixel. */
    int at(int pixel) {
        int row = pixel / width;
        int found = Arrays.binarySearch(starts, firstOfRow[row], firstOfRow[row + 1], pixel);
        return found >= 0 ? found : -found - 2;
    }
}
