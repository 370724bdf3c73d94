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
    final Runs runs;

    /** Each run's region. */
    final int[] ofRun;

    final double[] values;
    final int[] sizes;
    final int rimCount;

    /** How far to the side a pixel reaches in the row above. */
    private final int reach;

    private interface RunPair {
        void touch(int row, int run, int above);
    }

    Labels(double[] pixels, Window window, Connectivity connectivity) {
        this.window = window;
        this.reach = connectivity == Connectivity.EIGHT ? 1 : 0;
        this.runs = new Runs(pixels, window);
        this.ofRun = new int[runs.count()];
        DisjointSets sets = new DisjointSets(runs.count());
        for (int row = 1; row < window.height(); row++) {
            forEachPair(row, (own, run, above) -> {
                if (pixels[runs.start(run)] == pixels[runs.start(above)]) {
                    sets.unite(above, run);
                }
            });
        }
        Arrays.fill(ofRun, MISSING);
        int count = 0;
        for (int pixel : Rim.pixels(window)) {
            int root = sets.find(runs.at(pixel));
            if (ofRun[root] == MISSING && !Double.isNaN(pixels[pixel])) {
                ofRun[root] = count++;
            }
        }
        this.rimCount = count;
        for (int run = 0; run < ofRun.length; run++) {
            int root = sets.find(run);
            if (ofRun[root] == MISSING && !Double.isNaN(pixels[runs.start(run)])) {
                ofRun[root] = count++;
            }
            ofRun[run] = ofRun[root];
        }
        this.values = new double[count];
        this.sizes = new int[count];
        for (int run = 0; run < ofRun.length; run++) {
            if (ofRun[run] != MISSING) {
                values[ofRun[run]] = pixels[runs.start(run)] + 0.0; // -0.0 and 0.0 are one value.
                sizes[ofRun[run]] += runs.end(run) - runs.start(run);
            }
        }
    }

    int count() {
        return sizes.length;
    }

    /** The region of a pixel, counted row after row. */
    int at(int pixel) {
        return ofRun[runs.at(pixel)];
    }

    /** Writes the region of each pixel of a row. */
    void fillRow(int row, int[] regions, int from) {
        int shift = from - row * window.width();
        for (int run = runs.firstOf(row); run < runs.firstOf(row + 1); run++) {
            Arrays.fill(regions, runs.start(run) + shift, runs.end(run) + shift, ofRun[run]);
        }
    }

    Rim rim() {
        int[] regions = Rim.pixels(window);
        Arrays.setAll(regions, i -> at(regions[i]));
        return new Rim(window, regions, Arrays.copyOf(values, rimCount));
    }

    /** Visits the first contact of each two runs that touch inside the window. They come row by row, but not in their order. */
    void forEachContact(Contact contact) {
        int width = window.width();
        RunPair downwards = (row, run, above) -> {
            int start = runs.start(run) - row * width;
            int first = runs.start(above) - (row - 1) * width;
            int last = runs.end(above) - 1 - (row - 1) * width;
            int col = Math.max(start, first - reach);
            int side = col < first ? Contact.ABOVE_RIGHT : col > last ? Contact.ABOVE_LEFT : Contact.ABOVE;
            visit(run, above, Contact.order(window.colOff() + col, window.rowOff() + row, side), contact);
        };
        for (int row = 0; row < window.height(); row++) {
            if (row > 0) {
                forEachPair(row, downwards);
            }
            for (int run = runs.firstOf(row) + 1; run < runs.firstOf(row + 1); run++) {
                int col = runs.start(run) - row * width;
                visit(run, run - 1, Contact.order(window.colOff() + col, window.rowOff() + row, Contact.LEFT), contact);
            }
        }
    }

    private void visit(int run, int other, long order, Contact contact) {
        if (ofRun[run] != ofRun[other] && ofRun[run] != MISSING && ofRun[other] != MISSING) {
            contact.between(ofRun[run], ofRun[other], order);
        }
    }

    /** Each run of a row, with each that it touches in the row above. */
    private void forEachPair(int row, RunPair pair) {
        int width = window.width();
        int first = runs.firstOf(row - 1);
        for (int run = runs.firstOf(row); run < runs.firstOf(row + 1); run++) {
            while (runs.end(first) + width + reach <= runs.start(run)) {
                first++;
            }
            for (int above = first;
                    above < runs.firstOf(row) && runs.start(above) + width - reach < runs.end(run);
                    above++) {
                pair.touch(row, run, above);
            }
        }
    }
}
