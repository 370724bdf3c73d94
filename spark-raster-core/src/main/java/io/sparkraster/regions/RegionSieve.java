package io.sparkraster.regions;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Gives each region of fewer than {@code size} pixels the value of its largest neighbour, by GDAL's rules: sizes are
 * those before any change; a neighbour that is too small itself passes on what it gets; a region that reaches no large
 * one that way is kept; missing pixels are nobody's neighbour.
 */
public record RegionSieve(long size, Connectivity connectivity)
        implements RegionOperation<RegionSieve.Summary, RegionSieve.Verdict> {
    public RegionSieve {
        if (size < 1) {
            throw new RasterException(spell("{size} must be at least 1 pixel, but is ") + size);
        }
    }

    /** A window's rim regions, then the inner ones that their fate may hang on, and who may be whose largest neighbour. */
    public static final class Summary implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Rim rim;
        private final int[] sizes;
        private final double[] values;

        /** Region, neighbour and order of each candidate. */
        private final long[] candidates;

        private Summary(Rim rim, int[] sizes, double[] values, long[] candidates) {
            this.rim = rim;
            this.sizes = sizes;
            this.values = values;
            this.candidates = candidates;
        }
    }

    /** For each rim region of a window, the whole region's size, and its new value or NaN if it reaches none. */
    public static final class Verdict implements Serializable {
        private static final long serialVersionUID = 1L;

        private final long[] sizes;
        private final double[] outcomes;

        private Verdict(long[] sizes, double[] outcomes) {
            this.sizes = sizes;
            this.outcomes = outcomes;
        }
    }

    @Override
    public Summary summarise(double[] pixels, Window window) {
        Labels labels = new Labels(pixels, window, connectivity);
        LargestNeighbours inner = new LargestNeighbours(sizes(labels));
        LongStream.Builder rimContacts = LongStream.builder();
        int[] lastOnRim = new int[labels.count()];
        long[] lastOrder = new long[labels.count()];
        Arrays.fill(lastOnRim, LargestNeighbours.NONE);
        Contact note = (region, other, order) -> {
            if (labels.sizes[region] >= size) {
                return;
            }
            if (other >= labels.rimCount) {
                inner.offer(region, other, order);
            } else if (lastOnRim[region] != other || order < lastOrder[region]) {
                // The sizes of rim regions are not known yet, so each is a candidate.
                lastOnRim[region] = other;
                lastOrder[region] = order;
                rimContacts.add(region).add(other).add(order);
            }
        };
        labels.forEachContact((region, other, order) -> {
            note.between(region, other, order);
            note.between(other, region, order);
        });
        return reachableFromRim(labels, inner, rimContacts.build().toArray());
    }

    private static Summary reachableFromRim(Labels labels, LargestNeighbours inner, long[] rimContacts) {
        int[] numbers = new int[labels.count()];
        Arrays.setAll(numbers, region -> region < labels.rimCount ? region : -1);
        int[] kept = numbers.clone();
        int count = labels.rimCount;
        LongStream.Builder candidates = LongStream.builder();
        for (int i = 0; i < count; i++) {
            int next = inner.of(kept[i]);
            if (next != LargestNeighbours.NONE) {
                if (numbers[next] < 0) {
                    numbers[next] = count;
                    kept[count++] = next;
                }
                candidates.add(i).add(numbers[next]).add(inner.order(kept[i]));
            }
        }
        for (int i = 0; i < rimContacts.length; i += 3) {
            if (numbers[(int) rimContacts[i]] >= 0) {
                candidates
                        .add(numbers[(int) rimContacts[i]])
                        .add(rimContacts[i + 1])
                        .add(rimContacts[i + 2]);
            }
        }
        return new Summary(
                labels.rim(),
                Arrays.stream(kept, 0, count)
                        .map(region -> labels.sizes[region])
                        .toArray(),
                Arrays.stream(kept, 0, count)
                        .mapToDouble(region -> labels.values[region])
                        .toArray(),
                candidates.build().toArray());
    }

    @Override
    public List<Verdict> settle(List<Summary> summaries) {
        Seams seams = new Seams(summaries.stream().map(summary -> summary.rim).toList(), connectivity);
        int[][] numbers = new int[summaries.size()][];
        int count = seams.count();
        for (int w = 0; w < numbers.length; w++) {
            Summary summary = summaries.get(w);
            numbers[w] = new int[summary.sizes.length];
            for (int i = 0; i < numbers[w].length; i++) {
                numbers[w][i] = i < summary.rim.values.length ? seams.whole(w, i) : count++;
            }
        }
        long[] sizes = new long[count];
        double[] outcomes = new double[count];
        for (int w = 0; w < numbers.length; w++) {
            for (int i = 0; i < numbers[w].length; i++) {
                sizes[numbers[w][i]] += summaries.get(w).sizes[i];
                outcomes[numbers[w][i]] = summaries.get(w).values[i];
            }
        }
        LargestNeighbours neighbours = new LargestNeighbours(sizes);
        seams.forEachContact(neighbours::offerBoth);
        for (int w = 0; w < numbers.length; w++) {
            long[] candidates = summaries.get(w).candidates;
            for (int i = 0; i < candidates.length; i += 3) {
                neighbours.offer(
                        numbers[w][(int) candidates[i]], numbers[w][(int) candidates[i + 1]], candidates[i + 2]);
            }
        }
        neighbours.follow(outcomes, region -> sizes[region] >= size);
        return IntStream.range(0, numbers.length)
                .mapToObj(seams::wholes)
                .map(wholes -> new Verdict(
                        Arrays.stream(wholes).mapToLong(region -> sizes[region]).toArray(),
                        Arrays.stream(wholes)
                                .mapToDouble(region -> outcomes[region])
                                .toArray()))
                .toList();
    }

    /** Sieves the window's pixels in place, and returns them. */
    public double[] finish(double[] pixels, Window window, Verdict verdict) {
        Labels labels = new Labels(pixels, window, connectivity);
        long[] sizes = sizes(labels);
        double[] outcomes = labels.values.clone();
        System.arraycopy(verdict.sizes, 0, sizes, 0, labels.rimCount);
        System.arraycopy(verdict.outcomes, 0, outcomes, 0, labels.rimCount);
        LargestNeighbours neighbours = new LargestNeighbours(sizes);
        labels.forEachContact(neighbours::offerBoth);
        neighbours.follow(outcomes, region -> region < labels.rimCount || sizes[region] >= size);
        for (int run = 0; run < labels.ofRun.length; run++) {
            int region = labels.ofRun[run];
            if (region != Labels.MISSING && sizes[region] < size && !Double.isNaN(outcomes[region])) {
                Arrays.fill(pixels, labels.runs.start(run), labels.runs.end(run), outcomes[region]);
            }
        }
        return pixels;
    }

    private static long[] sizes(Labels labels) {
        return Arrays.stream(labels.sizes).asLongStream().toArray();
    }
}
