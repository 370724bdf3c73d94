package io.sparkraster.engine.zonal;

import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.source.RegriddingMarks;
import io.sparkraster.source.TileRows;
import io.sparkraster.tile.Regridding;
import io.sparkraster.zonal.SceneGrid;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Pixels from any DataFrame of tiles. They stay in their partitions. */
final class TilePixels implements PixelSupply {
    private JavaRDD<InternalRow> rows;
    private final TileRows tiles;
    private final ZonalOptions options;
    private final ZoneSupply zones;
    private @Nullable TileSurvey survey;

    /** A partition with the masks that were sent to it; it never leaves its task. */
    private record Work(Iterator<InternalRow> rows, Iterator<JavaSerialized<TileNeighbours.Mask>> masks) {}

    TilePixels(Dataset<Row> frame, ZonalOptions options, ZoneSupply zones) {
        Map<String, Regridding> marks = RegriddingMarks.of(frame);
        options.query().checkRegridding(null, band -> marks.getOrDefault(band, Regridding.NONE));
        this.options = options;
        this.zones = zones;
        List<String> bands = options.query().bands();
        // A query on no band still needs to know where the rows lie.
        Dataset<Row> chosen = TileRows.select(
                frame, bands, bands.isEmpty() ? TileRows.of(frame).bandNames() : List.of());
        JavaRDD<InternalRow> all = needsSurvey() ? TileRows.computedOnce(chosen) : Frames.rows(chosen);
        // Nothing can be shuffled to no partition at all.
        this.rows = all.getNumPartitions() > 0 ? all : all.repartition(1);
        this.tiles = TileRows.of(chosen);
    }

    @Override
    public int tasks() {
        return rows.getNumPartitions();
    }

    @Override
    public int layers() {
        return options.merge() == Merge.ALL ? 1 : tasks();
    }

    private boolean needsSurvey() {
        return options.merge() != Merge.NONE || zones.isShuffled();
    }

    private TileSurvey survey() {
        if (survey == null) {
            survey = TileSurvey.of(rows, tiles);
        }
        return survey;
    }

    /** Tells where the scenes lie, once that is known. Call it before {@link #fold}. */
    void whenPlaced(Consumer<Collection<SceneGrid>> action) {
        if (needsSurvey()) {
            action.accept(
                    survey().parts().stream().map(part -> part.scene().site()).collect(Collectors.toSet()));
        } else {
            rows = SiteCollector.watch(rows, tiles, action);
        }
    }

    @Override
    public JavaPairRDD<ChunkKey, byte[]> fold(Buckets buckets) {
        ZonalOptions job = options.among(options.merge() == Merge.DATE
                && (options.zone().movesMidnight()
                        || survey().parts().stream()
                                .map(part -> part.scene().name().instant())
                                .anyMatch(LocalDays::isTimeOfDay)));
        TileRows reader = tiles;
        JavaRDD<InternalRow> rows = needsSurvey() ? survey().verified(this.rows, tiles) : this.rows;
        JavaRDD<Work> work = job.merge() == Merge.NONE
                ? rows.mapPartitions(partition -> List.of(new Work(partition, Collections.emptyIterator()))
                        .iterator())
                : rows.zipPartitions(TileNeighbours.exchange(rows, tiles, survey(), job), (partition, masks) -> List.of(
                                new Work(partition, masks))
                        .iterator());
        return JavaPairRDD.fromJavaRDD(
                zones.feed(work, () -> survey().holdings(), ZoneSupply.Passes.ONE, (partition, batches) -> {
                    Work only = partition.next();
                    TileNeighbours neighbours = new TileNeighbours(job, only.masks());
                    return new TileTask(job, reader, neighbours, batches.next(), buckets).run(only.rows());
                }));
    }
}
