package io.sparkraster.layer;

import io.sparkraster.crs.Crs;
import io.sparkraster.crs.GridProjection;
import io.sparkraster.grid.Bounds;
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
            places.add(List.of(Geometries.parse(this.shapes[i]).getEnvelopeInternal()), i);
        }
    }

    public static Cutline of(Bounds box, @Nullable Crs crs) {
        Geometry rectangle =
                new GeometryFactory().toGeometry(new Envelope(box.xmin(), box.xmax(), box.ymin(), box.ymax()));
        return new Cutline(List.of(Geometries.toWkb(rectangle)), crs);
    }

    public Placed on(LayerInfo raster) {
        return new Placed(raster);
    }

    /** The shapes in the pixels of one raster. For one thread. */
    public final class Placed {
        private static final long CACHED_WKB_BYTES = 16 << 20;

        private final Window extent;
        private final GridProjection projection;
        private final RecentCache<Integer, PixelShape> recent = new RecentCache<>(CACHED_WKB_BYTES);

        private Placed(LayerInfo raster) {
            Crs own = crs == null ? raster.crsOrPlane() : raster.requireCrs();
            this.extent = raster.grid().extent();
            this.projection = GridProjection.of(crs == null ? own : crs, own, raster.grid());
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
            for (int i = 0; i < shapes.length && !box.covers(whole); i++) {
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

        private Geometry inPixels(int number) {
            return projection.toPixels(Geometries.parse(shapes[number]));
        }
    }
}
