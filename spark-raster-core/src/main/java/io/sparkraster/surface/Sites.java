package io.sparkraster.surface;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.locationtech.jts.geom.Coordinate;

/** Distinct points with a value each, in an order that depends only on where they are. */
public final class Sites implements Serializable {
    private static final long serialVersionUID = 1L;

    final double[] xs;
    final double[] ys;
    final double[] values;

    private Sites(double[] xs, double[] ys, double[] values) {
        this.xs = xs;
        this.ys = ys;
        this.values = values;
    }

    /** From the x, y and value of one point after another. Points at one place become one, with their mean. */
    public static Sites of(double[] triples) {
        Coordinate[] points = new Coordinate[triples.length / 3];
        Arrays.setAll(points, i -> new Coordinate(triples[3 * i] + 0.0, triples[3 * i + 1] + 0.0, triples[3 * i + 2]));
        Arrays.sort(points, Comparator.<Coordinate>naturalOrder().thenComparingDouble(Coordinate::getZ));
        int count = 0;
        for (int first = 0, end; first < points.length; first = end) {
            double sum = 0;
            for (end = first; end < points.length && points[end].equals2D(points[first]); end++) {
                sum += points[end].getZ();
            }
            points[first].setZ(sum / (end - first));
            points[count++] = points[first];
        }
        return new Sites(
                Arrays.stream(points, 0, count).mapToDouble(Coordinate::getX).toArray(),
                Arrays.stream(points, 0, count).mapToDouble(Coordinate::getY).toArray(),
                Arrays.stream(points, 0, count).mapToDouble(Coordinate::getZ).toArray());
    }

    int count() {
        return xs.length;
    }
}
