package io.sparkraster.source;

import io.sparkraster.grid.Bounds;
import io.sparkraster.grid.Window;
import io.sparkraster.scene.BlockTally;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.Scene;
import io.sparkraster.source.storage.ReadMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A scan that gives a row for each window. Files and windows that the filters rule out are not read. */
final class TileScan implements Scan, Batch {
    private final Archive archive;
    private final StructType schema;
    private final List<String> bandsRead;
    private final List<PushedFilter> filters;
    private @Nullable Selection selection;
    private @Nullable List<Partitioner.Partition> partitions;

    private record Selection(List<Slice> slices, long blocksSkipped) {}

    TileScan(Archive archive, StructType schema, List<String> bandsRead, List<PushedFilter> filters) {
        this.archive = archive;
        this.schema = schema;
        this.bandsRead = bandsRead;
        this.filters = filters;
    }

    @Override
    public StructType readSchema() {
        return schema;
    }

    @Override
    public Batch toBatch() {
        return this;
    }

    @Override
    public ColumnarSupportMode columnarSupportMode() {
        return ColumnarSupportMode.UNSUPPORTED;
    }

    @Override
    public String description() {
        List<Slice> slices = selection().slices();
        return "Scenes: %d of %d listed, Windows: %d, BandsRead: %s, PushedFilters: %s"
                .formatted(
                        slices.size(),
                        archive.listedCount(),
                        slices.stream().mapToLong(Slice::count).sum(),
                        bandsRead,
                        filters);
    }

    private synchronized Selection selection() {
        if (selection == null) {
            List<SceneFilter> onLabels = filters.stream()
                    .filter(PushedFilter::isOnLabels)
                    .<SceneFilter>map(filter -> filter)
                    .toList();
            List<PushedFilter> onWindows =
                    filters.stream().filter(filter -> !filter.isOnLabels()).toList();
            Map<List<Object>, BitSet> byGrid = new HashMap<>();
            List<Slice> slices = new ArrayList<>();
            long skipped = 0;
            for (Scene scene : archive.scenes(onLabels, footprint -> true)) {
                Slice slice = onWindows.isEmpty() ? Slice.whole(scene) : select(scene, onWindows, byGrid);
                if (slice.count() < scene.windowCount()) {
                    skipped += BlockTally.skipped(scene, bandsRead, slice.stream());
                }
                if (slice.count() > 0) {
                    slices.add(slice);
                }
            }
            selection = new Selection(slices, skipped);
        }
        return selection;
    }

    private static Slice select(Scene scene, List<PushedFilter> filters, Map<List<Object>, BitSet> byGrid) {
        if (!filters.stream().allMatch(PushedFilter::isOnGrid)) {
            return Slice.of(scene, accepted(scene, filters));
        }
        List<Object> layout = Arrays.asList(scene.grid(), scene.crs(), scene.windowWidth(), scene.windowHeight());
        return Slice.of(scene, byGrid.computeIfAbsent(layout, absent -> accepted(scene, filters)));
    }

    private static BitSet accepted(Scene scene, List<PushedFilter> filters) {
        BitSet accepted = new BitSet();
        for (int i = 0, count = Math.toIntExact(scene.windowCount()); i < count; i++) {
            Window window = scene.window(i);
            Bounds bounds = scene.grid().bounds(window);
            accepted.set(i, filters.stream().allMatch(filter -> filter.accepts(scene, window, bounds)));
        }
        return accepted;
    }

    @Override
    public synchronized InputPartition[] planInputPartitions() {
        if (partitions == null) {
            List<Slice> slices = selection().slices();
            if (archive.skipsCorrupt() && !bandsRead.isEmpty()) {
                slices = TrialRead.soundSlices(archive, slices, bandsRead);
            }
            partitions = Partitioner.pack(slices, bandsRead, archive.spark());
        }
        return partitions.toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
        return new TileReader.Factory(List.of(schema.fieldNames()), bandsRead, new ReadMeter(archive.spark()));
    }

    @Override
    public CustomMetric[] supportedCustomMetrics() {
        return ScanMetrics.supported();
    }

    @Override
    public CustomTaskMetric[] reportDriverMetrics() {
        ReadCounts.TOTAL.add(ReadCounts.Kind.BLOCKS_SKIPPED, selection().blocksSkipped());
        return new CustomTaskMetric[] {
            ScanMetrics.value(ReadCounts.Kind.BLOCKS_SKIPPED, selection().blocksSkipped())
        };
    }
}
