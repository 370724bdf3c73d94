package io.sparkraster.layer;

import io.sparkraster.crs.Crs;
import io.sparkraster.crs.CrsTransform;
import io.sparkraster.crs.GridProjection;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.PixelSpace;
import io.sparkraster.grid.Window;
import io.sparkraster.vector.Geometries;
import io.sparkraster.zonal.BoxIndex;
import io.sparkraster.zonal.PixelRule;
import io.sparkraster.zonal.PixelShape;
import io.sparkraster.zonal.Rasterizer;
import io.sparkraster.zonal.RecentCache;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Shapes to clip by. */
public final class Cutline implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[][] shapes;
    private final @Nullable Crs crs;
    private final BoxIndex places = new BoxIndex();

    /** Geometries as WKB. Without a {@code crs}, they are in that of each raster. */
    public Cutline(List<byte[]> shapes, @Nullable Crs crs) {
        this.shapes = shapes.toArray(byte[][]::new);
        this.crs = crs;
        for (int i = 0; i < this.shapes.length; i++) {
            Envelope box = Geometries.parse(this.shapes[i]).getEnvelopeInternal();
            places.add(List.of(crs == null ? box : GridProjection.searchBox(box, crs)), i);
        }
    }

    public static Cutline of(Bounds box, @Nullable Crs crs) {
        Geometry rectangle =
                new GeometryFactory().toGeometry(new Envelope(box.xmin(), box.xmax(), box.ymin(), box.ymax()));
        // A long edge between longitudes would be taken to go the short way, across the antimeridian.
        Geometry stepped = Densifier.densify(rectangle, rectangle.getLength() / 16);
        return new Cutline(List.of(Geometries.toWkb(stepped)), crs);
    }

    public Placed on(LayerInfo raster) {
        return new Placed(raster);
    }

    /** The shapes in the pixels of one raster. For one thread. */
    public final class Placed {
        private static final long CACHED_WKB_BYTES = 16 << 20;

        private final Window extent;
        private final Grid grid;
        private final Crs from;
        private final Crs to;
        private final GridProjection projection;
        private final RecentCache<Integer, PixelShape> recent = new RecentCache<>(CACHED_WKB_BYTES);

        private Placed(LayerInfo raster) {
            this.to = crs == null ? raster.crsOrPlane() : raster.requireCrs();
            this.from = crs == null ? to : crs;
            this.grid = raster.grid();
            this.extent = grid.extent();
            this.projection = GridProjection.of(from, to, grid);
        }

        /** Those that may take a pixel of the window, by number. */
        private IntStream numbersNear(Window window) {
            return IntStream.of(
                    places.query(projection.reach(Margin.around(window, 1).intersection(extent))));
        }

        public Stream<PixelShape> near(Window window) {
            return numbersNear(window)
                    .mapToObj(i ->
                            recent.computeIfAbsent(i, () -> PixelShape.of(inPixels(i)), shape -> shapes[i].length));
        }

        public Stream<Geometry> geometries() {
            return numbersNear(extent).mapToObj(this::inPixels);
        }

        public boolean overlapsRaster() {
            Rasterizer rasterizer = new Rasterizer(PixelRule.ALL_TOUCHED);
            return near(extent).anyMatch(shape -> {
                Window part = shape.extentWithin(extent);
                return !part.isEmpty() && rasterizer.overlaps(shape, part);
            });
        }

        /** The raster's pixels within the box around all shapes, those off the raster too, as rasterio has it. */
        public Window box() {
            Envelope whole = new Envelope(0, extent.width(), 0, extent.height());
            Envelope box = new Envelope();
            CoordinateFilter addVertex = vertexAdder(box);
            for (int i = 0; i < shapes.length && !box.covers(whole); i++) {
                // The projection cuts away what lies off the raster.
                Geometries.parse(shapes[i]).apply(addVertex);
                Geometry shape = inPixels(i);
                Envelope own = shape.getEnvelopeInternal();
                box.expandToInclude(own);
                // A point or a line on a pixel's left or top edge takes that pixel.
                if (shape.getDimension() < 2 && !own.isNull()) {
                    box.expandToInclude(Math.floor(own.getMaxX()) + 1, Math.floor(own.getMaxY()) + 1);
                }
            }
            Envelope inside = box.intersection(whole);
            return Window.between(
                    (int) inside.getMinX(), (int) inside.getMinY(), (int) Math.ceil(inside.getMaxX()), (int)
                            Math.ceil(inside.getMaxY()));
        }

        private CoordinateFilter vertexAdder(Envelope box) {
            CrsTransform transform = CrsTransform.between(from, to);
            PixelSpace pixels = new PixelSpace(grid.transform());
            double middle = grid.transform().x(grid.width() / 2.0, grid.height() / 2.0);
            boolean repeats = to.units().equals("degree");
            return vertex -> {
                double[] xy = {vertex.x, vertex.y};
                if (transform.apply(xy)) {
                    double x = repeats ? xy[0] - 360 * Math.rint((xy[0] - middle) / 360) : xy[0];
                    box.expandToInclude(pixels.col(x, xy[1]), pixels.row(x, xy[1]));
                }
            };
        }

        private Geometry inPixels(int number) {
            return projection.toPixels(Geometries.parse(shapes[number]));
        }
    }
}
