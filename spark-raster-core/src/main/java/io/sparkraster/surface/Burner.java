package io.sparkraster.surface;

import io.sparkraster.coverage.Coverage;
import io.sparkraster.coverage.PixelRule;
import io.sparkraster.coverage.PixelShape;
import io.sparkraster.coverage.Rasterizer;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import io.sparkraster.tile.canvas.Canvas;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Paints shapes onto one window after another. In whatever order they come, a pixel goes to the one of the highest rank. What no shape
 * takes is missing. For one thread.
 */
public final class Burner {
    private final Encoding encoding;
    private final Rasterizer rasterizer;
    private Window window = new Window(0, 0, 0, 0);
    private Canvas canvas;
    private long[] ranks = new long[0];
    private boolean ranked;

    public Burner(Encoding encoding, PixelRule rule) {
        this.encoding = encoding;
        this.rasterizer = new Rasterizer(rule);
        this.canvas = new Canvas(encoding, window);
    }

    /** Turns to an empty window. */
    public void start(Window next) {
        if (next.width() == window.width() && next.height() == window.height()) {
            canvas.clear();
        } else {
            canvas = new Canvas(encoding, next);
        }
        window = next;
        ranked = false;
    }

    /** The shape without the parts and holes that lie clear of a window. It takes the same pixels there. */
    public static Geometry near(Geometry inPixels, Window window) {
        Envelope box = new Envelope(window.colOff(), window.colEnd(), window.rowOff(), window.rowEnd());
        if (inPixels instanceof Polygon polygon) {
            LinearRing[] holes = IntStream.range(0, polygon.getNumInteriorRing())
                    .mapToObj(polygon::getInteriorRingN)
                    .filter(hole -> box.intersects(hole.getEnvelopeInternal()))
                    .toArray(LinearRing[]::new);
            return inPixels.getFactory().createPolygon(polygon.getExteriorRing(), holes);
        }
        if (inPixels instanceof GeometryCollection) {
            return inPixels.getFactory()
                    .createGeometryCollection(IntStream.range(0, inPixels.getNumGeometries())
                            .mapToObj(inPixels::getGeometryN)
                            .filter(part -> box.intersects(part.getEnvelopeInternal()))
                            .map(part -> near(part, window))
                            .toArray(Geometry[]::new));
        }
        return inPixels;
    }

    /** Gives the shape's pixels these {@link CellBits bits}, unless a shape of a higher rank has them. */
    public void burn(Geometry inPixels, long rank, long bits) {
        if (!ranked) {
            int pixels = (int) window.pixels();
            ranks = ranks.length < pixels ? new long[pixels] : ranks;
            Arrays.fill(ranks, 0, pixels, Long.MIN_VALUE);
            ranked = true;
        }
        forEachRun(inPixels, (first, end) -> claim(first, end, rank, bits));
    }

    /** For a window whose shapes all come in the order of their ranks. */
    public void burnOnTop(Geometry inPixels, long bits) {
        forEachRun(inPixels, (first, end) -> canvas.fill(first, end, bits));
    }

    private interface RunAction {
        void on(int firstPixel, int end);
    }

    private void forEachRun(Geometry inPixels, RunAction action) {
        Coverage coverage = rasterizer.cover(PixelShape.of(inPixels), window);
        for (int i = 0; i < coverage.batchCount(); i++) {
            PixelBatch batch = coverage.batch(i);
            for (int run = 0; run < batch.runCount(); run++) {
                int first = batch.row(run) * window.width() + batch.col(run);
                action.on(first, first + batch.length(run));
            }
        }
    }

    private void claim(int first, int end, long rank, long bits) {
        for (int pixel = first; pixel < end; pixel++) {
            int start = pixel;
            while (pixel < end && rank >= ranks[pixel]) {
                ranks[pixel++] = rank;
            }
            if (pixel > start) {
                canvas.fill(start, pixel, bits);
            }
        }
    }

    /** They last until the next {@link #start}. */
    public Cells finish() {
        return canvas.finish();
    }
}
