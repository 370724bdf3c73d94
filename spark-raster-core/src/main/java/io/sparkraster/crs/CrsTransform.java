package io.sparkraster.crs;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Bounds;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** Moves coordinates from one reference system to another. For one thread. */
public final class CrsTransform {
    private static final Map<Crs, CoordinateReferenceSystem> PARAMETERS = new ConcurrentHashMap<>();

    private final @Nullable BasicCoordinateTransform transform;
    private final ProjCoordinate in = new ProjCoordinate();
    private final ProjCoordinate out = new ProjCoordinate();

    private CrsTransform(@Nullable BasicCoordinateTransform transform) {
        this.transform = transform;
    }

    public static CrsTransform between(Crs from, Crs to) {
        return new CrsTransform(
                from.isSameAs(to) ? null : new BasicCoordinateTransform(parameters(from), parameters(to)));
    }

    static CoordinateReferenceSystem parameters(Crs crs) {
        try {
            return PARAMETERS.computeIfAbsent(crs, c -> new CRSFactory().createFromName(c.definition()));
        } catch (Proj4jException e) {
            throw new RasterException("Unknown CRS: " + crs, e);
        }
    }

    /** Moves a point in place; false if it lies outside either system's domain. */
    public boolean apply(double[] xy) {
        if (transform == null) {
            return true;
        }
        in.setValue(xy[0], xy[1]);
        try {
            transform.transform(in, out);
        } catch (Proj4jException e) {
            return false;
        }
        xy[0] = out.x;
        xy[1] = out.y;
        return Double.isFinite(out.x) && Double.isFinite(out.y);
    }

    /** The box around the image of a box. */
    public Bounds apply(Bounds b) {
        Envelope box = new Envelope();
        for (int i = 0; i <= 8; i++) {
            for (int j = 0; j <= 8; j++) {
                double[] xy = {b.xmin() + (b.xmax() - b.xmin()) * i / 8, b.ymin() + (b.ymax() - b.ymin()) * j / 8};
                if (apply(xy)) {
                    box.expandToInclude(xy[0], xy[1]);
                }
            }
        }
        return new Bounds(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    }

    /** A copy with each vertex moved. */
    public Geometry apply(Geometry geometry) {
        Geometry copy = geometry.copy();
        copy.apply((CoordinateFilter) c -> {
            double[] xy = {c.x, c.y};
            if (!apply(xy)) {
                throw new RasterException("Cannot transform the point " + c);
            }
            c.x = xy[0];
            c.y = xy[1];
        });
        copy.geometryChanged();
        return copy;
    }
}
