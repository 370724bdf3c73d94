package io.sparkraster.regions;

import io.sparkraster.grid.Window;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Outlines the connected regions of equal value. Pixels that meet only at a corner cannot be in one valid polygon, so
 * an 8-connected region is kept as its 4-connected parts.
 */
public record RegionTracer(Connectivity connectivity)
        implements RegionOperation<RegionTracer.Summary, RegionTracer.Verdict> {

    public static final class Summary implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Rim parts;
        private final Rim regions;

        private Summary(Rim parts, Rim regions) {
            this.parts = parts;
            this.regions = regions;
        }
    }

    /** What the parts and regions on a window's rim belong to, and where they go on across it. */
    public static final class Verdict implements Serializable {
        private static final long serialVersionUID = 1L;

        private final int[] parts;
        private final int[] regions;
        private final BitSet continued;

        private Verdict(int[] parts, int[] regions, BitSet continued) {
            this.parts = parts;
            this.regions = regions;
            this.continued = continued;
        }
    }

    @Override
    public Summary summarise(double[] pixels, Window window) {
        Rim parts = new Labels(pixels, window, Connectivity.FOUR).rim();
        return new Summary(parts, partsAreRegions() ? parts : new Labels(pixels, window, connectivity).rim());
    }

    @Override
    public List<Verdict> settle(List<Summary> summaries) {
        Seams parts = new Seams(summaries.stream().map(summary -> summary.parts).toList(), Connectivity.FOUR);
        Seams regions = partsAreRegions()
                ? parts
                : new Seams(summaries.stream().map(summary -> summary.regions).toList(), connectivity);
        return IntStream.range(0, summaries.size())
                .mapToObj(i -> new Verdict(parts.wholes(i), regions.wholes(i), parts.continued(i)))
                .toList();
    }

    /** The complete outlines of the regions inside the window, and pieces of those on its rim. */
    public Iterator<RegionOutline> finish(double[] pixels, Window window, Verdict verdict) {
        Labels parts = new Labels(pixels, window, Connectivity.FOUR);
        Labels regions = partsAreRegions() ? parts : new Labels(pixels, window, connectivity);
        Edges edges = new Edges(parts, verdict.continued);
        int[][] members = members(parts, regions);
        return IntStream.range(0, regions.count())
                .mapToObj(region -> {
                    int[] own = members[region];
                    long[][] outlines = new long[own.length][];
                    long[] names = new long[own.length];
                    for (int i = 0; i < own.length; i++) {
                        outlines[i] = edges.of(own[i]);
                        // An inner part is named for one of its edges, which no other part has.
                        names[i] = own[i] < parts.rimCount ? verdict.parts[own[i]] : ~outlines[i][0];
                    }
                    int whole = region < regions.rimCount ? verdict.regions[region] : RegionOutline.COMPLETE;
                    return new RegionOutline(whole, regions.values[region], names, outlines);
                })
                .iterator();
    }

    private boolean partsAreRegions() {
        return connectivity == Connectivity.FOUR;
    }

    /** The parts of each region. */
    private static int[][] members(Labels parts, Labels regions) {
        int[] regionOfPart = new int[parts.count()];
        for (int run = 0; run < parts.ofRun.length; run++) {
            if (parts.ofRun[run] != Labels.MISSING) {
                regionOfPart[parts.ofRun[run]] = regions.ofRun[run];
            }
        }
        int[] counts = new int[regions.count()];
        for (int region : regionOfPart) {
            counts[region]++;
        }
        int[][] members = new int[counts.length][];
        Arrays.setAll(members, region -> new int[counts[region]]);
        for (int part = 0; part < regionOfPart.length; part++) {
            members[regionOfPart[part]][--counts[regionOfPart[part]]] = part;
        }
        return members;
    }
}
