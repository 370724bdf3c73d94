package io.sparkraster.zonal;

import io.sparkraster.BoundedCache;
import io.sparkraster.RasterException;
import io.sparkraster.coverage.BoxIndex;
import io.sparkraster.coverage.PixelShape;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Margin;
import io.sparkraster.vector.geometry.Geometries;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * Zones by place, with the plans made of them lately. Members with one id form one zone, which is their union. Safe for
 * many threads.
 */
public final class ZoneIndex implements ZonePlans {
    private static final long CACHE_BYTES = Runtime.getRuntime().maxMemory() / 10;
    /** A zone this large spans many areas and grids, and is worth indexing, and keeping in pixel coordinates. */
    private static final int LARGE_WKB = 256 << 10;

    private static final int MOST_MEASURES = 1 << 14;
    private static final int HEAP_PER_VERTEX = 64;
    private static final int HEAP_PER_WKB_BYTE = 2;

    private final PackedZones zones;
    private final Crs crs;
    private final ZonalQuery query;
    private final long mostPlanBytes;
    private final BoxIndex places;
    private final BoundedCache<PlanKey, SharedPlan> plans = new BoundedCache<>(CACHE_BYTES);
    private final BoundedCache<ShapeKey, PixelShape> largeShapes = new BoundedCache<>(CACHE_BYTES);

    private final BoundedCache<Integer, DetailedZone> largeZones = new BoundedCache<>(CACHE_BYTES);

    private final BoundedCache<Integer, Double> largeAreas = new BoundedCache<>(MOST_MEASURES);
    private final BoundedCache<ShapeKey, Double> largeGrounds = new BoundedCache<>(MOST_MEASURES);

    private record PlanKey(SceneGrid site, Window area, int windowWidth, int windowHeight) {}

    private record ShapeKey(SceneGrid site, int member) {}

    public ZoneIndex(PackedZones zones, Crs crs, ZonalQuery query) {
        this(zones, crs, query, CACHE_BYTES / Runtime.getRuntime().availableProcessors());
    }

    ZoneIndex(PackedZones zones, Crs crs, ZonalQuery query, long mostPlanBytes) {
        this.mostPlanBytes = mostPlanBytes;
        this.zones = zones;
        this.crs = crs;
        this.query = query;
        this.places = zones.byPlace(crs);
    }

    /** False only if no zone takes a pixel of the area. */
    public boolean mayTouch(SceneGrid site, Window area) {
        return places.meets(site.reach(crs, area));
    }

    @Override
    public AreaPlan plan(SceneGrid site, Window area, int windowWidth, int windowHeight) {
        PlanKey key = new PlanKey(site, area, windowWidth, windowHeight);
        return plans.computeIfAbsent(key, () -> new SharedPlan(key), unmade -> 0)
                .await();
    }

    /** Zones that overlap can take an area many times over. Beyond this size, a plan does not keep their pixels. */
    long mostPlanBytes() {
        return mostPlanBytes;
    }

    public PackedZones zones() {
        return zones;
    }

    public Crs crs() {
        return crs;
    }

    long id(int[] members) {
        return zones.id(members[0]);
    }

    /** For each zone that may touch the area, those of its members that may. */
    List<int[]> zonesNear(SceneGrid site, Window area) {
        Map<Long, IntStream.Builder> byId = new LinkedHashMap<>();
        for (int member : places.query(site.reach(crs, area))) {
            byId.computeIfAbsent(zones.id(member), id -> IntStream.builder()).add(member);
        }
        return byId.values().stream().map(members -> members.build().toArray()).toList();
    }

    PixelShape shape(int[] members, SceneGrid site, GridProjection projection) {
        int first = members[0];
        if (members.length > 1) {
            Geometry[] parts = IntStream.of(members)
                    .mapToObj(member -> inPixels(member, site, projection))
                    .toArray(Geometry[]::new);
            return PixelShape.of(parts[0].getFactory().createGeometryCollection(parts));
        }
        if (zones.wkbLength(first) < LARGE_WKB) {
            return PixelShape.of(inPixels(first, site, projection));
        }
        ShapeKey key = new ShapeKey(site, first);
        PixelShape shape = largeShapes.get(key);
        if (shape == null) {
            Geometry placed = inPixels(first, site, projection);
            shape = PixelShape.of(placed);
            largeShapes.put(key, shape, HEAP_PER_VERTEX * (placed.getNumPoints() + 1L));
        }
        return shape;
    }

    /** As {@link WholeZone} measures a zone of one member. */
    double wholeGround(int member, SceneGrid site) {
        WholeZone whole = new WholeZone(crs, site, query);
        if (zones.wkbLength(member) < LARGE_WKB) {
            return whole.ground(geometry(member), () -> new GroundGeometry(crs).area(geometry(member)));
        }
        double area = largeAreas.computeIfAbsent(member, () -> new GroundGeometry(crs).area(geometry(member)));
        return whole.isVast(area)
                ? whole.ofArea(area)
                : largeGrounds.computeIfAbsent(
                        new ShapeKey(site, member), () -> whole.ground(geometry(member), () -> area));
    }

    private Geometry geometry(int member) {
        return Geometries.parse(Objects.requireNonNull(zones.wkb(member)));
    }

    private Geometry inPixels(int member, SceneGrid site, GridProjection projection) {
        if (zones.wkbLength(member) >= LARGE_WKB && query.sampling() == null) {
            DetailedZone indexed = largeZones.computeIfAbsent(
                    member,
                    () -> new DetailedZone(geometry(member), crs),
                    zone -> (long) HEAP_PER_WKB_BYTE * zones.wkbLength(member));
            return projection.toPixels(
                    indexed.within(projection.reach(Margin.around(site.grid().extent(), 1))));
        }
        Geometry geometry = geometry(member);
        if (query.sampling() != null && (geometry.getDimension() > 0 || geometry.getNumPoints() > 1)) {
            throw new RasterException(
                    "Cannot sample at zone %d: it is a %s, not one point. Use zonal for other geometries"
                            .formatted(zones.id(member), geometry.getGeometryType()));
        }
        return projection.toPixels(geometry);
    }

    /** A plan in the making, or made; the shapes go once it is. */
    private final class SharedPlan {
        private final PlanKey key;
        private @Nullable AreaPlanner planner;
        private @Nullable AreaPlan plan;

        SharedPlan(PlanKey key) {
            this.key = key;
        }

        AreaPlan await() {
            AreaPlanner shared;
            synchronized (this) {
                if (plan != null) {
                    return plan;
                }
                if (planner == null) {
                    planner = new AreaPlanner(
                            ZoneIndex.this, query, key.site(), key.area(), key.windowWidth(), key.windowHeight());
                }
                shared = planner;
            }
            shared.help();
            synchronized (this) {
                if (plan == null) {
                    plan = shared.plan();
                    planner = null;
                    plans.put(key, this, plan.bytes());
                }
                return plan;
            }
        }
    }
}
