package io.sparkraster;

import io.sparkraster.grid.Window;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small raster in an array, for working it window by window. */
public record TestRaster(int width, int height, IntToDoubleFunction pixels) {
    /** Rows of numbers, with a dot for a missing pixel. */
    public static TestRaster of(String... rows) {
        double[] values = Stream.of(rows)
                .flatMap(row -> Stream.of(row.strip().split(" +")))
                .mapToDouble(word -> word.equals(".") ? Double.NaN : Double.parseDouble(word))
                .toArray();
        return new TestRaster(values.length / rows.length, rows.length, i -> values[i]);
    }

    /** Clumps of a few classes, some of them missing, on up to 30 x 30 pixels. */
    public static TestRaster classes(long seed) {
        Random random = new Random(seed);
        int width = 1 + random.nextInt(30);
        double[] values = new double[width * (1 + random.nextInt(30))];
        int classes = 2 + random.nextInt(4);
        double clumping = 0.7 * random.nextDouble();
        double missing = random.nextBoolean() ? 0 : 0.3 * random.nextDouble();
        for (int i = 0; i < values.length; i++) {
            if (i >= width && random.nextDouble() < clumping) {
                values[i] = values[i - (random.nextBoolean() ? 1 : width)];
            } else {
                values[i] = random.nextDouble() < missing ? Double.NaN : random.nextInt(classes);
            }
        }
        return new TestRaster(width, values.length / width, i -> values[i]);
    }

    /** Fractions near {@code level}, with clumps of missing pixels. */
    public static TestRaster heights(long seed, double level) {
        TestRaster classes = classes(seed);
        double[] noise = new Random(seed).doubles(classes.extent().pixels()).toArray();
        return new TestRaster(classes.width, classes.height, i -> level + classes.pixels.applyAsDouble(i) + noise[i]);
    }

    public Window extent() {
        return new Window(0, 0, width, height);
    }

    /** NaN beyond the raster. */
    public double at(int col, int row) {
        return col < 0 || row < 0 || col >= width || row >= height
                ? Double.NaN
                : pixels.applyAsDouble(row * width + col);
    }

    public double[] values() {
        return values(extent());
    }

    public double[] values(Window w) {
        return IntStream.range(0, (int) w.pixels())
                .mapToDouble(i -> at(w.colOff() + i % w.width(), w.rowOff() + i / w.width()))
                .toArray();
    }

    /** Puts together what a function gives for each window of this size. */
    public static double[] byWindow(Window extent, int tileSize, Function<Window, double[]> function) {
        double[] whole = new double[(int) extent.pixels()];
        for (Window w : extent.split(tileSize, tileSize)) {
            double[] part = function.apply(w);
            for (int row = 0; row < w.height(); row++) {
                System.arraycopy(
                        part, row * w.width(), whole, (w.rowOff() + row) * extent.width() + w.colOff(), w.width());
            }
        }
        return whole;
    }
}
