package io.sparkraster.warp;

import io.sparkraster.grid.Window;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.Values;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.canvas.Canvas;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The average, mode or sum of the pixels under each new one, by the exact area that they share with it. */
final class AreaResampler extends Resampler {
    /** A share this much smaller than either pixel is rounding error, and must not make a missing pixel valid. */
    private static final double LEAST_SHARE = 1e-9;
    /** Classes are weighed in whole numbers of this part of the area, so that rounding breaks no tie. */
    private static final double MODE_STEPS = 1e6;

    private final Resampling method;
    private final SourceMap.Points centres;
    private final SourceMap.Points corners;
    private final Quadrilateral shape;
    private final double[] sums;
    private final double[] areas;
    private final List<SortedMap<Double, Double>> classes;

    AreaResampler(Resampling method, SourceMap map, Window window, LayerInfo source) {
        super(window, source);
        this.method = method;
        this.centres = map.centres(window);
        this.corners = map.corners(window);
        this.shape = new Quadrilateral(Wraparound.turn(source));
        this.sums = new double[source.bands().size()];
        this.areas = new double[sums.length];
        this.classes = Stream.<SortedMap<Double, Double>>generate(TreeMap::new)
                .limit(sums.length)
                .toList();
        for (int y = 0, pixel = 0; y < window.height(); y++) {
            for (int x = 0; x < window.width(); x++, pixel++) {
                if (outline(pixel, y)) {
                    setBox(pixel, shape.colMin(), shape.rowMin(), shape.colMax(), shape.rowMax());
                }
            }
        }
    }

    private boolean outline(int pixel, int row) {
        return shape.set(corners, pixel + row, window.width() + 1, centres.cols()[pixel], centres.rows()[pixel]);
    }

    @Override
    void fill(Window part, Window box, LayerReader reader, Canvas[] out) {
        SourceRows rows =
                new SourceRows(reader, box, mostPixels(), method == Resampling.MODE ? Values::stored : Values::of);
        for (int y = part.rowOff(); y < part.rowEnd(); y++) {
            for (int pixel = y * window.width() + part.colOff(), stop = pixel + part.width(); pixel < stop; pixel++) {
                if (left[pixel] < right[pixel] && outline(pixel, y)) {
                    gather(rows, pixel);
                    for (int band = 0; band < out.length; band++) {
                        if (areas[band] > 0) {
                            out[band].set(pixel, takeResult(band));
                        }
                    }
                }
            }
        }
    }

    private void gather(SourceRows rows, int pixel) {
        double least = LEAST_SHARE * Math.min(1, shape.area());
        int count = right[pixel] - left[pixel];
        for (int row = top[pixel]; row < bottom[pixel]; row++) {
            double[] shares = shape.shares(row, left[pixel], count);
            int first = rows.seek(left[pixel], row);
            for (int band = 0; band < sums.length; band++) {
                if (method == Resampling.MODE) {
                    addClasses(band, rows.band(band), first, shares, count, least);
                } else {
                    addValues(band, rows.band(band), first, shares, count, least);
                }
            }
        }
    }

    private void addValues(int band, double[] values, int first, double[] shares, int count, double least) {
        double sum = 0;
        double area = 0;
        for (int i = 0; i < count; i++) {
            if (shares[i] > least && !Double.isNaN(values[first + i])) {
                sum += shares[i] * values[first + i];
                area += shares[i];
            }
        }
        sums[band] += sum;
        areas[band] += area;
    }

    private void addClasses(int band, double[] values, int first, double[] shares, int count, double least) {
        double run = 0;
        for (int i = 0; i < count; i++) {
            double value = values[first + i];
            run += shares[i];
            if (i + 1 == count || values[first + i + 1] != value) {
                if (run > least && !Double.isNaN(value)) {
                    classes.get(band).merge(value + 0.0, run, Double::sum);
                    areas[band] += run;
                }
                run = 0;
            }
        }
    }

    /** The bits of the result. Clears the band's totals. */
    private long takeResult(int band) {
        long bits = method == Resampling.MODE
                ? CellBits.fromDouble(source.bands().get(band).encoding().type(), takeCommonest(band))
                : Double.doubleToRawLongBits(method == Resampling.SUM ? sums[band] : sums[band] / areas[band]);
        sums[band] = 0;
        areas[band] = 0;
        return bits;
    }

    private double takeCommonest(int band) {
        double commonest = Double.NaN;
        long most = -1;
        for (Map.Entry<Double, Double> entry : classes.get(band).entrySet()) {
            long weight = Math.round(entry.getValue() / areas[band] * MODE_STEPS);
            if (weight > most) {
                most = weight;
                commonest = entry.getKey();
            }
        }
        classes.get(band).clear();
        return commonest;
    }
}
