package io.sparkraster.warp;

import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.GridMapping;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Cost;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.Wraparound;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.canvas.Canvas;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A layer on another grid. Each new pixel is placed by itself, and none depends on the window in which it lies. */
public final class WarpLayer implements Layer {
    private static final long serialVersionUID = 1L;
    static final long SOURCE_PIXELS_PER_WINDOW = 1 << 22;

    private final Layer input;
    private final Resampling method;
    private final LayerInfo info;
    private final double shrinkage;
    private final @Nullable PolynomialBend bend;

    /** Without a {@code crs}, the grid is in the input's. */
    public WarpLayer(Layer input, Grid grid, @Nullable Crs crs, Resampling method) {
        this(input, grid, crs, method, null);
    }

    /** With a {@code bend}, the input's transform is only roughly where its pixels lie. */
    WarpLayer(Layer input, Grid grid, @Nullable Crs crs, Resampling method, @Nullable PolynomialBend bend) {
        LayerInfo source = input.info();
        if (crs != null) {
            source.requireCrs();
        }
        for (Band band : source.bands()) {
            if (method == Resampling.SUM && band.repeated()) {
                throw new RasterException(
                        "%s: the band '%s' is repeated from a coarser grid, so its sum would be several times too large; read it by itself"
                                .formatted(source.scene(), band.name()));
            }
            if (method == Resampling.SUM) {
                band.regridding().warnOfTotal("The sum in each new pixel", band.name());
            }
        }
        LayerInfo target = source.withGrid(grid, crs != null ? crs : source.crs());
        this.input = input;
        this.method = method;
        this.bend = bend;
        this.shrinkage = shrinkage(source, target);
        boolean movesPixels = bend != null || Alignment.of(source, target) == null;
        boolean uneven = method == Resampling.NEAREST && (bend != null || !takesPixelsEvenly(source, target));
        this.info = target.withBands(source.bands().stream()
                        .map(band -> method.result(band, movesPixels))
                        .map(band -> band.withMetadata(band.metadata().orFromNearest(uneven && mayBeHeights(band))))
                        .toList())
                .withWork(workIn(grid.extent()) / (double) grid.extent().pixels())
                .withWindowsWithin(mostSourcePixels(source));
    }

    /**
     * Smaller windows of a deep stack would each decode its blocks again. But a series must keep all that a window takes of
     * it for the next date, so that window must not be read in many parts.
     */
    private static long mostSourcePixels(LayerInfo source) {
        int bands = source.cost().reuse() == Cost.Reuse.BY_WINDOW
                ? Math.max(1, source.bands().size())
                : 1;
        return (long) (SOURCE_PIXELS_PER_WINDOW * source.cost().depth() / bands);
    }

    /** Whether each new pixel lies the same whole number of old ones from the next. */
    private static boolean takesPixelsEvenly(LayerInfo source, LayerInfo target) {
        Affine step = source.grid().transform().invert().multiply(target.grid().transform());
        return source.crsOrPlane().isSameAs(target.crsOrPlane())
                && DoubleStream.of(step.a(), step.b(), step.d(), step.e())
                        .allMatch(pixels -> Math.abs(pixels - Math.rint(pixels)) < 1e-6);
    }

    private static boolean mayBeHeights(Band band) {
        return band.encoding().type().bytes() > 1
                && band.palette().isEmpty()
                && !band.metadata().classes();
    }

    /** How many of the source's pixels make a new one, in the middle of the source. */
    private static double shrinkage(LayerInfo source, LayerInfo target) {
        Grid grid = source.grid();
        SourceMap.Points corners =
                new SourceMap(source, target).corners(new Window(grid.width() / 3, grid.height() / 2, 1, 1));
        double[] x = corners.cols();
        double[] y = corners.rows();
        double area = Math.abs((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]));
        return area > 0 ? Math.min(1 / area, (double) grid.extent().pixels()) : 1;
    }

    /** About how many pixels of the sources go into a window that holds all of the input that is on the new grid. */
    double workIn(Window window) {
        LayerInfo source = input.info();
        return source.work()
                * Math.min(shrinkage * (double) window.pixels(), (double)
                        source.grid().extent().pixels());
    }

    /** Windows of the new grid outside which all is missing; none if the input lies off it. */
    public List<Window> reach() {
        return reach(input.info(), input.info().grid().extent(), info);
    }

    /** Windows of the target that hold every pixel under a window of the source. */
    static List<Window> reach(LayerInfo source, Window window, LayerInfo target) {
        return GridMapping.of(source.crsOrPlane(), source.grid(), target.crsOrPlane(), target.grid())
                .reach(window);
    }

    @Override
    public LayerInfo info() {
        return info;
    }

    @Override
    public LayerReader open(Inputs inputs) {
        LayerInfo source = input.info();
        LayerReader reader = Wraparound.of(input.open(inputs), source);
        SourceMap map = new SourceMap(info, source, bend);
        return new LayerReader() {
            @Override
            public Cells[] read(Window window) {
                Canvas[] out = info.bands().stream()
                        .map(band -> new Canvas(band.encoding(), window))
                        .toArray(Canvas[]::new);
                Resampler resampler = Resampler.of(method, map, window, source);
                resampler.forEachPart((part, box) -> resampler.fill(part, box, reader, out));
                return Stream.of(out).map(Canvas::finish).toArray(Cells[]::new);
            }

            @Override
            public void needs(Window window, Consumer<SourceWindow> needs) {
                Resampler.of(method, map, window, source).forEachPart((part, box) -> reader.needs(box, needs));
            }
        };
    }
}
