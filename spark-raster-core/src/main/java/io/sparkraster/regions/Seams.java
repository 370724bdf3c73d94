package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins the rim regions of all windows of one raster into whole regions. It takes memory for the length of the seams,
 * not for the pixels between them.
 */
final class Seams {
    private final List<Rim> rims;
    private final Connectivity connectivity;

    /** The number, among all, of each window's first rim region. */
    private final int[] firsts;

    private final double[] values;
    private final DisjointSets sets;

    /** The seams above rows, and to the left of columns. */
    private final Map<Integer, Seam> level = new HashMap<>();

    private final Map<Integer, Seam> upright = new HashMap<>();

    Seams(List<Rim> rims, Connectivity connectivity) {
        this.rims = rims;
        this.connectivity = connectivity;
        this.firsts = new int[rims.size() + 1];
        int width = 0;
        int height = 0;
        for (int i = 0; i < rims.size(); i++) {
            firsts[i + 1] = Math.addExact(firsts[i], rims.get(i).values.length);
            width = Math.max(width, rims.get(i).window.colEnd());
            height = Math.max(height, rims.get(i).window.rowEnd());
        }
        this.values = new double[count()];
        this.sets = new DisjointSets(count());
        for (int i = 0; i < rims.size(); i++) {
            add(i, width, height);
        }
        forEachPair((a, b, order) -> {
            if (values[a] == values[b]) {
                sets.unite(a, b);
            }
        });
    }

    /** Whole regions have numbers below this. */
    int count() {
        return firsts[rims.size()];
    }

    /** The whole region that a window's rim region is a part of. */
    int whole(int window, int region) {
        return sets.find(firsts[window] + region);
    }

    /** {@link #whole} for each of a window's rim regions. */
    int[] wholes(int window) {
        return IntStream.range(firsts[window], firsts[window + 1])
                .map(sets::find)
                .toArray();
    }

    /** Visits the contacts between whole regions that cross a seam. */
    void forEachContact(Contact contact) {
        forEachPair((a, b, order) -> {
            if (values[a] != values[b]) {
                contact.between(sets.find(a), sets.find(b), order);
            }
        });
    }

    /** For each of a window's {@link Rim#pixels}, whether the pixel straight across the seam has its value. */
    BitSet continued(int index) {
        Window w = rims.get(index).window;
        BitSet bits = new BitSet();
        markEqual(level.get(w.rowOff()), w.colOff(), w.width(), bits, 0);
        markEqual(level.get(w.rowEnd()), w.colOff(), w.width(), bits, w.width());
        markEqual(upright.get(w.colOff()), w.rowOff(), w.height(), bits, 2 * w.width());
        markEqual(upright.get(w.colEnd()), w.rowOff(), w.height(), bits, 2 * w.width() + w.height());
        return bits;
    }

    private void markEqual(@Nullable Seam seam, int from, int length, BitSet bits, int firstBit) {
        for (int i = 0; seam != null && i < length; i++) {
            int a = seam.before[from + i];
            int b = seam.after[from + i];
            bits.set(firstBit + i, a != Labels.MISSING && b != Labels.MISSING && values[a] == values[b]);
        }
    }

    private void add(int index, int width, int height) {
        Rim rim = rims.get(index);
        Window w = rim.window;
        System.arraycopy(rim.values, 0, values, firsts[index], rim.values.length);
        int[] all = Arrays.stream(rim.regions)
                .map(region -> region == Labels.MISSING ? region : region + firsts[index])
                .toArray();
        System.arraycopy(all, 0, seam(level, w.rowOff(), width).after, w.colOff(), w.width());
        System.arraycopy(all, w.width(), seam(level, w.rowEnd(), width).before, w.colOff(), w.width());
        int left = 2 * w.width();
        System.arraycopy(all, left, seam(upright, w.colOff(), height).after, w.rowOff(), w.height());
        System.arraycopy(all, left + w.height(), seam(upright, w.colEnd(), height).before, w.rowOff(), w.height());
    }

    private static Seam seam(Map<Integer, Seam> seams, int position, int length) {
        return seams.computeIfAbsent(position, unused -> new Seam(length));
    }

    private void forEachPair(Contact contact) {
        Contact valid = (a, b, order) -> {
            if (a != Labels.MISSING && b != Labels.MISSING) {
                contact.between(a, b, order);
            }
        };
        boolean corners = connectivity == Connectivity.EIGHT;
        level.forEach((row, seam) -> {
            for (int col = 0; col < seam.after.length; col++) {
                valid.between(seam.after[col], seam.before[col], Contact.order(col, row, Contact.ABOVE));
                if (corners && col > 0) {
                    valid.between(seam.after[col], seam.before[col - 1], Contact.order(col, row, Contact.ABOVE_LEFT));
                    valid.between(
                            seam.after[col - 1], seam.before[col], Contact.order(col - 1, row, Contact.ABOVE_RIGHT));
                }
            }
        });
        upright.forEach((col, seam) -> {
            for (int row = 0; row < seam.after.length; row++) {
                valid.between(seam.after[row], seam.before[row], Contact.order(col, row, Contact.LEFT));
                if (corners && row > 0) {
                    valid.between(seam.after[row], seam.before[row - 1], Contact.order(col, row, Contact.ABOVE_LEFT));
                    valid.between(
                            seam.before[row], seam.after[row - 1], Contact.order(col - 1, row, Contact.ABOVE_RIGHT));
                }
            }
        });
    }

    /** The rim regions on the two sides of a line across the whole raster. */
    private static final class Seam {
        final int[] before;
        final int[] after;

        Seam(int length) {
            before = new int[length];
            Arrays.fill(before, Labels.MISSING);
            after = before.clone();
        }
    }
}
