package io.sparkraster.engine.toolbox;

import static java.util.Objects.requireNonNull;

import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.catalyst.Parcels;
import io.sparkraster.catalyst.SortedShuffle;
import io.sparkraster.coverage.PixelRule;
import io.sparkraster.coverage.PixelShape;
import io.sparkraster.crs.Crs;
import io.sparkraster.crs.placement.GridProjection;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.raster.GridOptions;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.Piece;
import io.sparkraster.surface.Burner;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.vector.geometry.Geometries;
import io.sparkraster.warp.TargetGrid;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import scala.Tuple2;

/** Burns zones onto a grid. Unless they are few, each is shuffled to the blocks that it may touch, so there can be any number. */
public final class RasterizeJob implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A block is about this wide and high, and holds whole windows. */
    private static final int BLOCK = 1024;

    /** A task burns a square of blocks, which holds whole blocks of a file's first overviews. */
    private static final int MOST_BLOCKS_ACROSS_TASK = 4;

    private static final int LEAST_TASKS_PER_CORE = 4;

    /** A zone travels as its number, its value's bits, and WKB in pixel coordinates. */
    private static final int HEADER_BYTES = 2 * Long.BYTES;

    private final LayerInfo info;
    private final Crs zonesCrs;
    private final PixelRule rule;
    private final int blockWidth;
    private final int blockHeight;
    private final int blocksAcrossTask;
    private final int tasksAcross;
    private final int tasks;

    private RasterizeJob(LayerInfo info, Crs zonesCrs, PixelRule rule, int cores) {
        this.info = info;
        this.zonesCrs = zonesCrs;
        this.rule = rule;
        this.blockWidth = info.windowWidth() * Math.max(1, BLOCK / info.windowWidth());
        this.blockHeight = info.windowHeight() * Math.max(1, BLOCK / info.windowHeight());
        int across = MOST_BLOCKS_ACROSS_TASK;
        while (across > 1
                && (long) squares(info.grid().width(), blockWidth, across)
                                * squares(info.grid().height(), blockHeight, across)
                        < (long) LEAST_TASKS_PER_CORE * cores) {
            across /= 2;
        }
        this.blocksAcrossTask = across;
        this.tasksAcross = squares(info.grid().width(), blockWidth, across);
        this.tasks = Math.multiplyExact(tasksAcross, squares(info.grid().height(), blockHeight, across));
    }

    /** How many squares of this many blocks it takes to span the pixels. */
    private static int squares(int pixels, int block, int blocks) {
        return (pixels - 1) / block / blocks + 1;
    }

    public static LayerSet run(ValuedZones zones, GridOptions grid, PixelRule rule) {
        TargetGrid target = grid.target();
        HeldZones held = HeldZones.of(zones);
        ZoneSurvey survey = ZoneSurvey.of(zones, held, target);
        LayerInfo info =
                grid.retile(survey.layer(zones, target, Band.of(zones.name(), encoding(zones.type(), survey))));
        Broadcast<HeldZones> shared = held == null ? null : context(zones).broadcast(held);
        return LayerSet.ofPieces(
                zones.spark(),
                List.of(info),
                pieces(zones, shared, info, rule),
                edge -> pieces(zones, shared, info.withWindows(edge, edge), rule));
    }

    /** All windows of the layer. */
    private static JavaRDD<Piece> pieces(
            ValuedZones zones, @Nullable Broadcast<HeldZones> held, LayerInfo info, PixelRule rule) {
        RasterizeJob job = new RasterizeJob(
                info, zones.crs(), rule, zones.spark().sparkContext().defaultParallelism());
        if (held != null) {
            return context(zones)
                    .parallelize(
                            IntStream.range(0, job.tasks).boxed().collect(Collectors.toCollection(ArrayList::new)),
                            job.tasks)
                    .flatMap(task -> job.burnHeld(task, held.value()));
        }
        return SortedShuffle.of(
                        zones.zones().mapPartitionsToPair(own -> Parcels.pack(job.address(own))),
                        new SortedShuffle.ByUpperHalf(job.tasks))
                .mapPartitionsWithIndex(
                        (task, sorted) -> job.burnShuffled(task, new SortedShuffle.Reader(sorted)), false);
    }

    private static JavaSparkContext context(ValuedZones zones) {
        return JavaSparkContext.fromSparkContext(zones.spark().sparkContext());
    }

    private static Encoding encoding(CellType type, ZoneSurvey survey) {
        if (type.isFloating()) {
            return Encoding.of(type).withNodata("nan");
        }
        return survey.fitsInt32()
                ? Encoding.of(CellType.INT32).withNodata(Integer.toString(Integer.MIN_VALUE))
                : Encoding.of(CellType.INT64);
    }

    private Iterator<Tuple2<Long, byte[]>> address(Iterator<ValuedZones.Zone> zones) {
        GridProjection projection = projection();
        return LazyIterators.flatMap(zones, zone -> {
            Geometry shape = projection.toPixels(zone.geometry());
            long bits = bits(zone);
            List<Long> touched =
                    blocksOf(PixelShape.of(shape).extentWithin(info.grid().extent()));
            return LazyIterators.map(touched.iterator(), block -> {
                byte[] wkb = Geometries.toWkb(touched.size() == 1 ? shape : Burner.near(shape, window(block)));
                ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + wkb.length);
                return new Tuple2<>(
                        block,
                        bytes.putLong(zone.number()).putLong(bits).put(wkb).array());
            });
        });
    }

    private GridProjection projection() {
        return GridProjection.of(zonesCrs, requireNonNull(info.crs()), info.grid());
    }

    private long bits(ValuedZones.Zone zone) {
        CellType type = info.bands().get(0).encoding().type();
        return type.isFloating()
                ? CellBits.fromDouble(type, zone.value().doubleValue())
                : zone.value().longValue();
    }

    private List<Long> blocksOf(Window area) {
        List<Long> numbers = new ArrayList<>();
        for (int row = area.rowOff() / blockHeight;
                !area.isEmpty() && row <= (area.rowEnd() - 1) / blockHeight;
                row++) {
            for (int col = area.colOff() / blockWidth; col <= (area.colEnd() - 1) / blockWidth; col++) {
                numbers.add(number(col, row));
            }
        }
        return numbers;
    }

    /** A block's task in the upper half, and its turn there in the lower. */
    private long number(int col, int row) {
        long task = row / blocksAcrossTask * (long) tasksAcross + col / blocksAcrossTask;
        return task << Integer.SIZE | (row % blocksAcrossTask * blocksAcrossTask + col % blocksAcrossTask);
    }

    private Window window(long block) {
        int task = (int) (block >>> Integer.SIZE);
        int turn = (int) block;
        int col = task % tasksAcross * blocksAcrossTask + turn % blocksAcrossTask;
        int row = task / tasksAcross * blocksAcrossTask + turn / blocksAcrossTask;
        return new Window(col * blockWidth, row * blockHeight, blockWidth, blockHeight)
                .intersection(info.grid().extent());
    }

    private Iterator<Piece> burnHeld(int task, HeldZones zones) {
        GridProjection projection = projection();
        return burn(task, (burner, block) -> zones.near(projection.reach(window(block)))
                .forEachRemaining(zone -> burner.burnOnTop(projection.toPixels(zone.geometry()), bits(zone))));
    }

    private Iterator<Piece> burnShuffled(int task, SortedShuffle.Reader arrivals) {
        return burn(
                task,
                (burner, block) -> arrivals.take(
                        block,
                        parcel -> Parcels.unpack(parcel, bytes -> {
                            ByteBuffer header = ByteBuffer.wrap(bytes);
                            Geometry shape = Geometries.parse(Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length));
                            burner.burn(shape, header.getLong(), header.getLong());
                        })));
    }

    /** All blocks of a task, empty ones too, cut into windows. */
    private Iterator<Piece> burn(int task, ObjLongConsumer<Burner> zonesOfBlock) {
        int firstCol = task % tasksAcross * blocksAcrossTask;
        int firstRow = task / tasksAcross * blocksAcrossTask;
        int cols = Math.min(blocksAcrossTask, squares(info.grid().width(), blockWidth, 1) - firstCol);
        int rows = Math.min(blocksAcrossTask, squares(info.grid().height(), blockHeight, 1) - firstRow);
        Iterator<Long> own = IntStream.range(0, cols * rows)
                .mapToObj(i -> number(firstCol + i % cols, firstRow + i / cols))
                .iterator();
        Burner burner = new Burner(info.bands().get(0).encoding(), rule);
        return LazyIterators.flatMap(own, block -> {
            Window window = window(block);
            burner.start(window);
            zonesOfBlock.accept(burner, block);
            Piece whole = new Piece(0, window, new Cells[] {burner.finish()});
            return LazyIterators.map(
                    window.split(info.windowWidth(), info.windowHeight()).iterator(), whole::cut);
        });
    }
}
