package io.sparkraster.surface;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Window;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives each pixel the value of the point nearest to its centre; of equally near ones, that with the least x, then y.
 * A window is halved again and again, each half keeping only the points that can be nearest to one of its pixels.
 */
public final class NearestSurface implements Surface {
    private static final long serialVersionUID = 1L;
    private static final int SMALLEST_BLOCK = 16;

    /** Keeps a point that only rounding would rule out. */
    private static final double SLACK = 1 + 1e-6;

    private final Sites sites;
    private final Affine transform;
    private final int[] candidates;

    public NearestSurface(Sites sites, Affine transform) {
        this(sites, transform, IntStream.range(0, sites.count()).toArray());
    }

    private NearestSurface(Sites sites, Affine transform, int[] candidates) {
        this.sites = sites;
        this.transform = transform;
        this.candidates = candidates;
    }

    @Override
    public NearestSurface within(Window window) {
        double x = transform.x(window.colOff() + window.width() / 2.0, window.rowOff() + window.height() / 2.0);
        double y = transform.y(window.colOff() + window.width() / 2.0, window.rowOff() + window.height() / 2.0);
        double acrossX = Math.abs(transform.a()) * window.width() + Math.abs(transform.b()) * window.height();
        double acrossY = Math.abs(transform.d()) * window.width() + Math.abs(transform.e()) * window.height();
        double diameter = Math.sqrt(acrossX * acrossX + acrossY * acrossY);
        double reach = (Math.sqrt(squaredDistance(nearest(x, y), x, y)) + diameter) * SLACK;
        int[] kept = new int[candidates.length];
        int count = 0;
        for (int site : candidates) {
            if (squaredDistance(site, x, y) <= reach * reach) {
                kept[count++] = site;
            }
        }
        return new NearestSurface(sites, transform, Arrays.copyOf(kept, count));
    }

    @Override
    public double[] values(Window window) {
        double[] values = new double[(int) window.pixels()];
        within(window).paint(window, window, values);
        return values;
    }

    private void paint(Window block, Window window, double[] values) {
        if (candidates.length > 2 && block.pixels() > SMALLEST_BLOCK) {
            for (Window part : block.split((block.width() + 1) / 2, (block.height() + 1) / 2)) {
                within(part).paint(part, window, values);
            }
            return;
        }
        for (int row = block.rowOff(); row < block.rowEnd(); row++) {
            int at = (row - window.rowOff()) * window.width() - window.colOff();
            for (int col = block.colOff(); col < block.colEnd(); col++) {
                values[at + col] =
                        sites.values[nearest(transform.x(col + 0.5, row + 0.5), transform.y(col + 0.5, row + 0.5))];
            }
        }
    }

    private int nearest(double x, double y) {
        int nearest = candidates[0];
        double least = Double.POSITIVE_INFINITY;
        for (int site : candidates) {
            double squared = squaredDistance(site, x, y);
            if (squared < least) {
                least = squared;
                nearest = site;
            }
        }
        return nearest;
    }

    private double squaredDistance(int site, double x, double y) {
        double dx = sites.xs[site] - x;
        double dy = sites.ys[site] - y;
        return dx * dx + dy * dy;
    }
}
