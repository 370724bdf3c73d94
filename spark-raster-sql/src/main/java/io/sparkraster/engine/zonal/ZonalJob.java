package io.sparkraster.engine.zonal;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.engine.RowsPlan;
import io.sparkraster.engine.TileEncoder;
import io.sparkraster.layer.Calculation;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.source.PushedFilter;
import io.sparkraster.source.SceneFilter;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.source.relation.ResultTable;
import io.sparkraster.source.zones.ReshapedZones;
import io.sparkraster.source.zones.ZoneFrame;
import io.sparkraster.source.zones.ZoneRow;
import io.sparkraster.statistics.Statistic;
import io.sparkraster.zonal.PackedZones;
import io.sparkraster.zonal.SceneGrid;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Puts a zonal job together: tasks fold pixels into tallies, one shuffle brings each zone's tallies and attributes
 * together, and rows come out in the order of zone and layer.
 */
public final class ZonalJob implements ResultTable.Planner {
    private static final String BROADCAST_LIMIT = "spark.raster.zones.broadcastLimit";
    private static final String DEFAULT_BROADCAST_LIMIT = "64m";
    /** Points are small as bytes, but not as objects. */
    public static final int MOST_BROADCAST_ZONES = 300_000;

    private final ResultKey call;
    private final Dataset<Row> tiles;
    private final @Nullable Dataset<Row> zones;
    private final ZonalOptions options;
    private final ResultLayout layout;
    private final KeptProperties properties;
    private final long broadcastLimit;

    private ZonalJob(ResultKey call, Dataset<Row> tiles, @Nullable Dataset<Row> zones, ZonalOptions options) {
        this.call = call.with("tiles", tiles).with("zones", zones);
        this.tiles = tiles;
        this.zones = zones;
        this.options = options;
        this.layout = layout(zones, options);
        this.properties = new KeptProperties(options.properties(), options.merge(), layout.schema());
        this.broadcastLimit = broadcastLimit(tiles.sparkSession());
    }

    public static Dataset<Row> statistics(
            Dataset<Row> tiles, @Nullable Dataset<Row> zones, Map<String, String> options) {
        return new ZonalJob(
                        ResultKey.of("zonal_stats", options),
                        tiles,
                        zones,
                        ZonalOptions.ofStatistics(options, TileRows.of(tiles).bandNames()))
                .toFrame();
    }

    public static Dataset<Row> samples(Dataset<Row> tiles, Dataset<Row> points, Map<String, String> options) {
        return new ZonalJob(
                        ResultKey.of("sample", options),
                        tiles,
                        points,
                        ZonalOptions.ofSamples(options, TileRows.of(tiles).bandNames()))
                .toFrame();
    }

    private Dataset<Row> toFrame() {
        return ResultTable.frame(tiles.sparkSession(), call, properties.schema(), this);
    }

    private static ResultLayout layout(@Nullable Dataset<Row> zones, ZonalOptions options) {
        Set<String> reserved = ResultLayout.reservedNames(options);
        if (zones == null) {
            if (options.dissolve() != null || options.withGeometry()) {
                throw new RasterException(spell("%s needs zones: give them with {zones}")
                        .formatted(options.withGeometry() ? "A result with geometries" : spell("{dissolve}")));
            }
            if (options.buffer() != 0) {
                throw new RasterException(spell("{buffer} needs zones: give them with {zones}"));
            }
            return new ResultLayout(options, null, null);
        }
        ZoneFrame frame = ZoneFrame.of(zones);
        return new ResultLayout(
                options,
                options.dissolve() == null
                        ? frame.attributes(reserved)
                        : Dissolve.attributes(frame, options.dissolve(), reserved),
                options.withGeometry() ? ZoneFrame.geometryField(frame.crs()) : null);
    }

    @Override
    public String describe() {
        return RasterPlan.of(tiles).describe() + RasterPlan.THEN + call;
    }

    /** With fewer scenes, more zones meet none and get a row without one. The filter must drop such a row. */
    @Override
    public boolean takes(PushedFilter filter) {
        return options.merge() == Merge.NONE && filter.rejectsNulls();
    }

    @Override
    public RDD<InternalRow> plan(List<SceneFilter> filters) {
        return prepare().rows(filters);
    }

    /** Reads the zones. */
    public ZonalRun prepare() {
        LayerRequest request = LayerRequest.of(options.query().sceneBands());
        if (zones == null) {
            ZoneSupply whole = new NoZones(context());
            return new ZonalRun(tiles, options, request, asked -> rows(pixels(asked, whole, sites -> {}), whole));
        }
        ZoneFrame frame = reshaped(ZoneFrame.of(Frames.replanned(zones)));
        ZoneSupply supply = supply(context(), frame, options, broadcastLimit, false);
        SwappedAxes swapped = new SwappedAxes(supply, frame.crs());
        return new ZonalRun(
                tiles,
                options,
                request.near(swapped.noting(new ZoneReach(supply, frame.crs()))),
                asked -> rows(pixels(asked, supply, swapped::check), supply));
    }

    /** The zones as they are to be rasterised: first dissolved, then buffered. */
    private ZoneFrame reshaped(ZoneFrame given) {
        SparkSession spark = tiles.sparkSession();
        ZoneFrame frame = options.dissolve() == null ? given : Dissolve.renumber(spark, given, options.dissolve());
        // Members are united pixel by pixel, unless the outline or the area of the whole is needed.
        boolean unites = options.dissolve() != null
                && (options.buffer() != 0 || options.query().asksFor(Statistic.Kind.VALID_FRACTION));
        if (!unites && options.buffer() == 0) {
            return frame;
        }
        JavaRDD<ZoneRow> rows = unites ? Dissolve.united(frame.rows(), frame.crs()) : frame.rows();
        return ReshapedZones.frame(
                spark,
                frame,
                options.buffer() == 0 ? rows : ReshapedZones.buffered(rows, frame.crs(), options.buffer()));
    }

    public static long broadcastLimit(SparkSession spark) {
        return JavaUtils.byteStringAsBytes(spark.conf().get(BROADCAST_LIMIT, DEFAULT_BROADCAST_LIMIT));
    }

    /** Without {@code withAttributes}, the tasks may be sent only the zones' shapes. */
    static ZoneSupply supply(
            JavaSparkContext context,
            ZoneFrame frame,
            ZonalOptions options,
            long broadcastLimit,
            boolean withAttributes) {
        return frame.collectIfSmall(broadcastLimit)
                .filter(few -> few.size() <= MOST_BROADCAST_ZONES)
                .<ZoneSupply>map(few -> new BroadcastZones(context, few, frame.crs(), options.query()))
                .orElseGet(() -> new ShuffledZones(context, frame.rows(), frame.crs(), options, withAttributes));
    }

    /** {@code onSites} is told where the scenes lie, as soon as that is known. */
    private PixelSupply pixels(LayerRequest request, ZoneSupply supply, Consumer<Collection<SceneGrid>> onSites) {
        RasterPlan plan = RasterPlan.of(tiles);
        // A dilation looks past the edge of its row's tile.
        Dataset<Row> rows = options.query().hasDilations() ? null : plan.rows(request, supply.filter());
        if (rows != null) {
            properties.note(tiles, plan, request);
            // Rows know nothing of the scenes that a filter has left out.
            boolean timesOfDay = options.merge() == Merge.DATE
                    && !options.zone().equals(LocalDays.UTC)
                    && !(plan instanceof RowsPlan)
                    && plan.headers(request).hasTimesOfDay();
            TilePixels inPlace = new TilePixels(rows, options.among(timesOfDay), supply);
            inPlace.whenPlaced(onSites);
            return inPlace;
        }
        LayerSet scenes = plan.layers(options.query().hasDilations() ? request : request.forWindows(supply.filter()));
        LayerPixels.check(scenes, options, supply);
        LayerSet layers = scenes.map(options.query()::operands);
        properties.note(layers);
        PixelSupply pixels = layers.readsOnlyFiles() || layers.layers().isEmpty()
                ? LayerPixels.of(layers, options, supply)
                : new TilePixels(rowsUnder(supply, layers), options, supply);
        onSites.accept(sites(layers, plan, request));
        return pixels;
    }

    /** Where the scenes lie. A Python function gives no layer for a scene of which no window was wanted. */
    static Set<SceneGrid> sites(LayerSet found, RasterPlan plan, LayerRequest request) {
        return (found.layers().isEmpty() ? plan.layers(request.forHeaders()) : found)
                .infos().stream().map(scene -> SceneId.of(scene).site()).collect(Collectors.toSet());
    }

    /** The windows near zones, of layers whose pixels come by a shuffle. */
    private static Dataset<Row> rowsUnder(ZoneSupply supply, LayerSet layers) {
        // A row without any tile would lie nowhere.
        LayerSet placed = layers.bandNames().isEmpty()
                ? layers.calculate(Calculation.parse("0 as place", null, List.of()))
                : layers;
        return TileEncoder.frame(placed.withoutCorruptScenes(supply.filter()), supply.filter());
    }

    private RDD<InternalRow> rows(PixelSupply pixels, ZoneSupply supply) {
        // The tasks' closures must not hold this job.
        ZonalOptions job = options;
        ResultLayout columns = layout;
        Buckets buckets = new Buckets(
                supply, job.query(), pixels.layers(), pixels.tasks(), context().defaultParallelism());
        return properties.addTo(pixels.fold(buckets)
                .union(supply.packs().mapPartitionsToPair(packs -> descriptions(packs, job, buckets)))
                .repartitionAndSortWithinPartitions(buckets, new ChunkKey.Order())
                .mapPartitions(chunks -> BucketRows.of(chunks, job, columns, buckets))
                .rdd());
    }

    private static Iterator<Tuple2<ChunkKey, byte[]>> descriptions(
            Iterator<byte[]> packs, ZonalOptions options, Buckets buckets) {
        ChunkWriter out = new ChunkWriter(buckets);
        return out.chunksOf(LazyIterators.map(packs, pack -> () -> {
            PackedZones zones = new PackedZones(pack);
            for (int i = 0; i < zones.size(); i++) {
                out.describe(zones.id(i), zones.attributes(i), options.withGeometry() ? zones.wkb(i) : null);
            }
        }));
    }

    private JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(tiles.sparkSession().sparkContext());
    }
}
