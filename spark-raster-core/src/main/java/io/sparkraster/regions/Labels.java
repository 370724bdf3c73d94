package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.util.Arrays;

/**
 * The connected regions of equal value in one window, by two-pass labelling. Those on the window's rim, which may go
 * on in another window, have the lowest numbers.
 */
final class Labels {
    static final int MISSING = -1;

    final Window window;

    /** Each pixel's region, row after row. */
    final int[] ofPixel;

    final double[] values;
    final int[] sizes;
    final int rimCount;
    private final Connectivity connectivity;

    Labels(double[] pixels, Window window, Connectivity connectivity) {
        this.window = window;
        this.connectivity = connectivity;
        this.ofPixel = new int[pixels.length];
        DisjointSets sets = labelRuns(pixels);
        int[] numbers = new int[sets.size()];
        Arrays.fill(numbers, MISSING);
        int count = 0;
        for (int pixel : Rim.pixels(window)) {
            if (ofPixel[pixel] != MISSING && numbers[sets.find(ofPixel[pixel])] == MISSING) {
                numbers[sets.find(ofPixel[pixel])] = count++;
            }
        }
        this.rimCount = count;
        for (int label = 0; label < numbers.length; label++) {
            if (numbers[label] == MISSING) {
                numbers[label] = sets.find(label) == label ? count++ : numbers[sets.find(label)];
            }
        }
        this.values = new double[count];
        this.sizes = new int[count];
        for (int i = 0; i < pixels.length; i++) {
            if (ofPixel[i] != MISSING) {
                int region = numbers[ofPixel[i]];
                ofPixel[i] = region;
                values[region] = pixels[i] + 0.0; // -0.0 and 0.0 are one value.
                sizes[region]++;
            }
        }
    }

    int count() {
        return sizes.length;
    }

    Rim rim() {
        int[] regions = Rim.pixels(window);
        Arrays.setAll(regions, i -> ofPixel[regions[i]]);
        return new Rim(window, regions, Arrays.copyOf(values, rimCount));
    }

    /** Visits the contacts inside the window, in their order. */
    void forEachContact(Contact contact) {
        int width = window.width();
        boolean corners = connectivity == Connectivity.EIGHT;
        for (int row = 0, at = 0; row < window.height(); row++) {
            for (int col = 0; col < width; col++, at++) {
                int region = ofPixel[at];
                boolean amidItsOwn = row > 0
                        && col > 0
                        && ofPixel[at - 1] == region
                        && ofPixel[at - width] == region
                        && (!corners || (ofPixel[at - width - 1] == region && ofPixel[at - width + 1] == region));
                if (region == MISSING || amidItsOwn) {
                    continue;
                }
                long order = Contact.order(window.colOff() + col, window.rowOff() + row, 0);
                if (row > 0) {
                    visit(region, ofPixel[at - width], order + Contact.ABOVE, contact);
                    if (corners && col > 0) {
                        visit(region, ofPixel[at - width - 1], order + Contact.ABOVE_LEFT, contact);
                    }
                    if (corners && col < width - 1) {
                        visit(region, ofPixel[at - width + 1], order + Contact.ABOVE_RIGHT, contact);
                    }
                }
                if (col > 0) {
                    visit(region, ofPixel[at - 1], order + Contact.LEFT, contact);
                }
            }
        }
    }

    private static void visit(int region, int other, long order, Contact contact) {
        if (other != region && other != MISSING) {
            contact.between(region, other, order);
        }
    }

    /** Labels each run of equal values, and unites it with the runs of that value that it touches in the row above. */
    private DisjointSets labelRuns(double[] pixels) {
        DisjointSets sets = new DisjointSets(0);
        int width = window.width();
        int reach = connectivity == Connectivity.EIGHT ? 1 : 0;
        for (int first = 0; first < pixels.length; first += width) {
            for (int start = first, end; start < first + width; start = end) {
                double value = pixels[start];
                end = start + 1;
                while (end < first + width && pixels[end] == value) {
                    end++;
                }
                int label = MISSING;
                int stop = first == 0 ? 0 : Math.min(first, end - width + reach);
                for (int up = Math.max(first, start - reach) - width, last = MISSING; up >= 0 && up < stop; up++) {
                    if (pixels[up] == value && ofPixel[up] != last) {
                        last = ofPixel[up];
                        label = label == MISSING ? last : label;
                        sets.unite(label, last);
                    }
                }
                Arrays.fill(ofPixel, start, end, label == MISSING && !Double.isNaN(value) ? sets.add() : label);
            }
        }
        return sets;
    }
}
