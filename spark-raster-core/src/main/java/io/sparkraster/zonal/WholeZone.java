package io.sparkraster.zonal;

import io.sparkraster.RasterException;
import io.sparkraster.coverage.PixelShape;
import io.sparkraster.coverage.Rasterizer;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.CrsTransform;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.crs.placement.PixelAreas;
import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.PixelSpace;
import io.sparkraster.grid.Window;
import io.sparkraster.tile.PixelBatch;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Measures a zone that reaches beyond a scene, as the {@link PixelGround} of all pixels that it would take if the grid went on. */
final class WholeZone {
    /** A zone whose box has more pixels is measured by its area, which then differs from their count by next to nothing. */
    private static final double MOST_COUNTED = 1 << 28;

    private static final int WINDOW_EDGE = 4096;

    /** Edges may bulge between vertices, by this share of the box. */
    private static final double BULGE = 0.02;

    /** In metres. The edges of a larger zone may bulge further, and are followed in steps. */
    private static final double LONGEST_STRAIGHT = 20_000;

    private static final int STEPS = 64;

    /** Lines and points have no area to stand in for their pixels, and are counted in a box of up to this many. */
    private static final double MOST_COUNTED_OF_LINES = 0x1p40;

    private final Crs from;
    private final SceneGrid site;
    private final ZonalQuery query;

    WholeZone(Crs from, SceneGrid site, ZonalQuery query) {
        this.from = from;
        this.site = site;
        this.query = query;
    }

    /** 0 if the zone lies within the grid. {@code area} gives its square metres. */
    double ground(Geometry zone, DoubleSupplier area) {
        Envelope box = pixelBox(zone);
        Grid grid = site.grid();
        if (box != null && (box.isNull() || new Envelope(0, grid.width(), 0, grid.height()).covers(box))) {
            return 0;
        }
        boolean hasArea = zone.getDimension() > 1;
        if (box == null
                || box.getArea() > (hasArea ? MOST_COUNTED : MOST_COUNTED_OF_LINES)
                || box.maxExtent() > MOST_COUNTED) {
            if (!hasArea) {
                throw new RasterException(
                        "valid_fraction cannot measure a line that reaches this far beyond a scene; cut it into shorter ones, or buffer it");
            }
            return ofArea(area.getAsDouble());
        }
        Window around = Window.between(
                (int) Math.floor(box.getMinX()), (int) Math.floor(box.getMinY()), (int) Math.ceil(box.getMaxX()), (int)
                        Math.ceil(box.getMaxY()));
        int turn = WorldWrap.of(site.crs()).columns(grid);
        SceneGrid wider = new SceneGrid(
                grid.subgrid(new Window(
                        around.colOff(),
                        around.rowOff(),
                        turn > 0 ? Math.min(turn, around.width()) : around.width(),
                        around.height())),
                site.crs());
        PixelShape shape = PixelShape.of(
                GridProjection.of(from, wider.requireCrs(null), wider.grid()).toPixels(zone));
        Rasterizer rasterizer = new Rasterizer(query.rule(), query.minCoverage());
        PixelGround ground = new PixelGround(wider);
        return wider.grid().extent().split(WINDOW_EDGE, WINDOW_EDGE).stream()
                .mapToDouble(window -> ground.of(rasterizer.cover(shape, window), window))
                .sum();
    }

    /** Whether a zone of this many square metres is far too large to be counted, or to lie within the grid. */
    boolean isVast(double area) {
        return area / middlePixelArea()
                > Math.max(MOST_COUNTED, 2.0 * (double) site.grid().extent().pixels());
    }

    double ofArea(double area) {
        PixelGround ground = new PixelGround(site);
        return ground.isConstant() ? ground.of(area / middlePixelArea()) : area;
    }

    private double middlePixelArea() {
        double[] area = new double[1];
        PixelAreas.of(site.requireCrs(null), site.grid())
                .fill(
                        new Window(site.grid().width() / 2, site.grid().height() / 2, 1, 1),
                        new PixelBatch(0, 0, 1),
                        area);
        return area[0];
    }

    /** Null if a vertex is off the grid's map. */
    private @Nullable Envelope pixelBox(Geometry zone) {
        Crs to = site.requireCrs(null);
        CrsTransform transform = CrsTransform.between(from, to);
        PixelSpace pixels = new PixelSpace(site.grid().transform());
        WorldWrap turn = WorldWrap.of(to);
        double middle =
                site.grid().transform().x(site.grid().width() / 2.0, site.grid().height() / 2.0);
        Envelope box = new Envelope();
        double extent = zone.getEnvelopeInternal().maxExtent();
        boolean mayCurve = extent * from.meaning().unit().groundMetres() > LONGEST_STRAIGHT;
        for (Coordinate vertex :
                (mayCurve ? GroundGeometry.inSteps(zone, from, extent / STEPS) : zone).getCoordinates()) {
            double[] xy = {vertex.x, vertex.y};
            if (!transform.apply(xy)) {
                return null;
            }
            double x = turn.near(xy[0], middle);
            box.expandToInclude(pixels.col(x, xy[1]), pixels.row(x, xy[1]));
        }
        box.expandBy(1 + (from.isSameAs(to) ? 0 : BULGE * box.maxExtent()));
        return box;
    }
}
