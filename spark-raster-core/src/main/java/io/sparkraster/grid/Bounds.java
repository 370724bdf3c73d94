package io.sparkraster.grid;

import io.sparkraster.Api;
import io.sparkraster.RasterException;
import java.io.Serializable;

/** An axis-aligned box in map coordinates. */
@Api
public record Bounds(double xmin, double ymin, double xmax, double ymax) implements Serializable {
    public Bounds {
        if (!(xmin <= xmax && ymin <= ymax)) {
            throw new RasterException("Bounds need xmin <= xmax and ymin <= ymax, but are (%s, %s, %s, %s)"
                    .formatted(xmin, ymin, xmax, ymax));
        }
    }

    /** Whether the boxes share a point, be it only on an edge. */
    public boolean intersects(Bounds other) {
        return xmin <= other.xmax && other.xmin <= xmax && ymin <= other.ymax && other.ymin <= ymax;
    }
}
