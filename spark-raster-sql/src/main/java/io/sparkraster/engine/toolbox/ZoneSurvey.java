package io.sparkraster.engine.toolbox;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.CrsTransform;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.crs.placement.ShortestBox;
import io.sparkraster.crs.placement.WorldWrap;
import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Grid;
import io.sparkraster.grid.Xy;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.warp.TargetGrid;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygonal;

/** What must be known of all zones before they are put on a grid. */
final class ZoneSurvey implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ShortestBox extent = new ShortestBox();
    private long zones;
    private long vertices;
    private boolean anyReachesGrid;
    private boolean anyWouldIfSwapped;
    private boolean anyWithoutArea;
    private boolean anyPastInt32;

    /** Runs a job, and refuses zones of which none has both a geometry and a value. */
    static ZoneSurvey of(ValuedZones zones, TargetGrid target) {
        return of(zones, null, target);
    }

    /** The same, but with no job if the zones are held and the grid is given. */
    static ZoneSurvey of(ValuedZones zones, @Nullable HeldZones held, TargetGrid target) {
        Crs from = zones.crs();
        Crs to = crs(zones, target);
        // Without a grid yet, the zones' own extent will give it.
        Grid given = target.like() != null || target.bounds() != null ? target.gridOver(new Bounds(0, 0, 0, 0)) : null;
        ZoneSurvey survey = held != null && given != null
                ? survey(held.all(), from, to, given)
                : zones.zones()
                        .mapPartitions(
                                own -> List.of(survey(own, from, to, given)).iterator())
                        .fold(new ZoneSurvey(), ZoneSurvey::add);
        if (survey.zones == 0) {
            throw new RasterException("No zone has both a geometry and a number in '%s'".formatted(zones.name()));
        }
        if (given != null && !survey.anyReachesGrid) {
            Warnings.warn("none of the zones lies on the grid"
                    + (survey.anyWouldIfSwapped
                            ? ", but with x and y swapped some would. Swap them"
                            : spell("; check {zones.crs}")));
        }
        return survey;
    }

    private static Crs crs(ValuedZones zones, TargetGrid target) {

        if (target.like() != null && target.crs() == null) {
            throw new RasterException(
                    spell("{like} names a raster without a CRS, on which zones cannot be placed; give it one,"
                            + " or describe its grid with {crs}, {bounds} and {resolution}"));
        }
        return Objects.requireNonNullElse(target.crs(), zones.crs());
    }

    private static ZoneSurvey survey(Iterator<ValuedZones.Zone> zones, Crs from, Crs to, @Nullable Grid given) {
        ZoneSurvey survey = new ZoneSurvey();
        CrsTransform move = CrsTransform.between(from, to);
        WorldWrap turn = turn(from, to);
        List<Envelope> reach =
                given == null ? List.of() : GridProjection.of(from, to, given).reach(given.extent());
        zones.forEachRemaining(zone -> {
            Geometry geometry = zone.geometry();
            survey.zones++;
            survey.vertices += geometry.getNumPoints();
            survey.anyWithoutArea |= !(geometry instanceof Polygonal);
            long whole = zone.value().longValue();
            survey.anyPastInt32 |= whole <= Integer.MIN_VALUE || whole > Integer.MAX_VALUE;
            if (given == null) {
                survey.extent.add(move.apply(geometry), turn);
            } else if (!survey.anyReachesGrid) {
                Envelope box = geometry.getEnvelopeInternal();
                Envelope swapped = new Envelope(box.getMinY(), box.getMaxY(), box.getMinX(), box.getMaxX());
                survey.anyReachesGrid = reach.stream().anyMatch(GridProjection.searchBox(box, from)::intersects);
                survey.anyWouldIfSwapped |=
                        reach.stream().anyMatch(GridProjection.searchBox(swapped, from)::intersects);
            }
        });
        return survey;
    }

    /** Zones that are already in a projected grid's CRS stay where their coordinates put them. */
    static WorldWrap turn(Crs from, Crs to) {
        return WorldWrap.of(from.isSameAs(to) && !to.isGeographic() ? null : to);
    }

    private ZoneSurvey add(ZoneSurvey other) {
        extent.add(other.extent);
        zones += other.zones;
        vertices += other.vertices;
        anyReachesGrid |= other.anyReachesGrid;
        anyWouldIfSwapped |= other.anyWouldIfSwapped;
        anyWithoutArea |= other.anyWithoutArea;
        anyPastInt32 |= other.anyPastInt32;
        return this;
    }

    long vertices() {
        return vertices;
    }

    /** Whether all values are int32, and leave its least free to be nodata. */
    boolean fitsInt32() {
        return !anyPastInt32;
    }

    /** The new raster, which is named after the column, as its band is. */
    LayerInfo layer(ValuedZones zones, TargetGrid target, Band band) {
        Crs crs = crs(zones, target);

        return LayerInfo.of(
                zones.name(),
                null,
                target.gridOver(extent(target, crs, turn(zones.crs(), crs))),
                crs,
                List.of(band.withName(zones.bandName())));
    }

    private Bounds extent(TargetGrid target, Crs crs, WorldWrap turn) {
        Envelope box = extent.box(turn);
        Xy size = target.resolution();
        if (size == null || box.isNull()) {
            return new Bounds(0, 0, 0, 0);
        }
        if (crs.isGeographic() && size.x() >= 1 && size.x() > box.maxExtent()) {
            throw new RasterException(
                    spell("{resolution} %s is in degrees, and wider than all the zones. For metres, give a"
                                    + " projected {crs}; 10 m is about 0.00009 degrees")
                            .formatted(size.x()));
        }
        // As in GDAL: the outermost points are then at the centres of pixels, and not on the grid's edge.
        double pad = anyWithoutArea ? 0.5 : 0;
        return new Bounds(
                box.getMinX() - pad * size.x(),
                box.getMinY() - pad * size.y(),
                box.getMaxX() + pad * size.x(),
                box.getMaxY() + pad * size.y());
    }
}
