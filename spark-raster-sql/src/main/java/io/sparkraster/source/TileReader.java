package io.sparkraster.source;

import io.sparkraster.grid.Window;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneBand;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.source.storage.ReadMeter;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Placement;
import io.sparkraster.tile.Tile;
import io.sparkraster.types.BoundsType;
import io.sparkraster.types.TileType;
import io.sparkraster.types.WindowType;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Makes the rows of one partition. With no bands to read, it opens no file. */
final class TileReader implements PartitionReader<InternalRow> {
    private final Factory plan;
    private final ReadCounts counts = new ReadCounts();
    private final Iterator<Slice> slices;
    private final SceneQueue queue;
    private Iterator<InternalRow> rows = Collections.emptyIterator();
    private @Nullable InternalRow row;
    private boolean closed;

    record Factory(List<String> columns, List<String> bandsRead, ReadMeter meter) implements PartitionReaderFactory {
        @Override
        public PartitionReader<InternalRow> createReader(InputPartition partition) {
            return new TileReader(this, ((Partitioner.Partition) partition).slices());
        }
    }

    private TileReader(Factory plan, List<Slice> slices) {
        this.plan = plan;
        this.slices = slices.iterator();
        Iterator<SceneQueue.Visit> visits = slices.stream()
                .map(slice -> new SceneQueue.Visit(
                        slice.scene(),
                        plan.bandsRead().isEmpty() ? List.of() : slice.stream().toList()))
                .iterator();
        this.queue = counts.during(() -> new SceneQueue(plan.bandsRead(), visits));
    }

    @Override
    public boolean next() {
        while (!rows.hasNext()) {
            if (!slices.hasNext()) {
                queue.closeCurrent();
                return false;
            }
            Slice slice = slices.next();
            SceneReader reader = counts.during(queue::next);
            queue.lookAhead();
            rows = slice.stream()
                    .map(window -> row(slice.scene(), window, reader.read(window)))
                    .iterator();
        }
        row = rows.next();
        return true;
    }

    @Override
    public InternalRow get() {
        return Objects.requireNonNull(row);
    }

    private InternalRow row(Scene scene, Window window, Cells[] cells) {
        Placement placement = scene.placement(window);
        return new GenericInternalRow(plan.columns().stream()
                .map(column -> switch (column) {
                    case ScanColumns.SCENE, ScanColumns.DATETIME, ScanColumns.PROPERTIES ->
                        SceneLabel.of(scene).value(column);
                    case ScanColumns.CRS -> UTF8String.fromString(placement.crs());
                    case ScanColumns.WINDOW -> WindowType.toRow(window);
                    case ScanColumns.BOUNDS -> BoundsType.toRow(placement.bounds());
                    default -> tile(scene.band(column), placement, cells);
                })
                .toArray());
    }

    private InternalRow tile(SceneBand band, Placement placement, Cells[] cells) {
        int index = plan.bandsRead().indexOf(band.name());
        return index >= 0
                ? TileType.toRow(new Tile(placement, cells[index], band.repeated()))
                : TileType.toRowWithoutPixels(
                        new Tile(placement, new Cells(band.encoding(), new CellBuffer(), null), band.repeated()));
    }

    @Override
    public CustomTaskMetric[] currentMetricsValues() {
        return Stream.of(ReadCounts.Kind.BYTES, ReadCounts.Kind.REQUESTS, ReadCounts.Kind.BLOCKS_READ)
                .map(kind -> ScanMetrics.value(kind, counts.get(kind)))
                .toArray(CustomTaskMetric[]::new);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            plan.meter().report(counts);
            queue.close();
        }
    }
}
