package io.sparkraster.engine;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Spelling;
import io.sparkraster.join.LayerJoin;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.source.Archive;
import io.sparkraster.source.RegriddingMarks;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.tile.Regridding;
import io.sparkraster.warp.Alignment;
import io.sparkraster.warp.Resampling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The rasters of one DataFrame, each with the bands of another's. */
public final class JoinPlan implements RasterPlan {
    private final ResultKey call;
    private final Dataset<Row> tiles;
    private final Dataset<Row> other;
    private final LayerJoin join;
    private final List<String> ownBands;
    private final List<String> otherBands;

    /** Refuses a name that both sides have. */
    public JoinPlan(ResultKey call, Dataset<Row> tiles, Dataset<Row> other, LayerJoin join) {
        this.call = call.with("tiles", tiles).with("other", other);
        this.tiles = tiles;
        this.other = other;
        this.join = join;
        this.ownBands = TileRows.of(tiles).bandNames();
        this.otherBands = TileRows.of(other).bandNames();
        for (String band : otherBands) {
            String name = join.prefix() + band;
            if (!ScanColumns.isBand(name.toLowerCase(Locale.ROOT))
                    || ownBands.stream().anyMatch(name::equalsIgnoreCase)) {
                throw new RasterException("The name '%s' is on both sides of a join; ".formatted(name)
                        + spell(
                                Spelling.current() == Spelling.FLAGS
                                        ? "give the layer another in {with}"
                                        : "part them with {prefix}, or name the bands with {bands}"));
            }
        }
    }

    /** Rows like those of a scan. */
    public Dataset<Row> toFrame() {
        Regridding moved = expectedRegridding();
        Regridding own = join.grid() == LayerJoin.Side.RIGHT && moved != Regridding.NONE
                ? Regridding.RESAMPLED
                : Regridding.NONE;
        Regridding added = join.grid() == LayerJoin.Side.LEFT ? moved : Regridding.NONE;
        return RasterTable.frame(
                tiles.sparkSession(),
                call,
                this,
                Stream.concat(expectedBands(tiles, "", own), expectedBands(other, join.prefix(), added))
                        .toList());
    }

    private static Stream<Band> expectedBands(Dataset<Row> side, String prefix, Regridding least) {
        Map<String, Regridding> marks = RegriddingMarks.of(side);
        return TileRows.of(side).bandNames().stream().map(band -> Band.computed(prefix + band, List.of())
                .withRegridding(marks.getOrDefault(band, Regridding.NONE).or(least)));
    }

    /** A forecast for the schema, from the first file of each side. Where that cannot be had, a sum gets a warning and is not refused. */
    private Regridding expectedRegridding() {
        if (join.resampling() == Resampling.SUM) {
            return Regridding.NONE;
        }
        List<LayerInfo> samples = Stream.of(tiles, other)
                .flatMap(side -> archiveOf(RasterPlan.of(side)).flatMap(Archive::sample).stream())
                .map(scene -> SourceLayer.of(scene, List.of()).info())
                .toList();
        if (samples.size() < 2 || samples.stream().anyMatch(sample -> sample.crs() == null)) {
            return Regridding.RESAMPLED;
        }
        return Alignment.of(samples.get(1), samples.get(0)) != null ? Regridding.NONE : Regridding.JOINED;
    }

    private static Optional<Archive> archiveOf(RasterPlan plan) {
        return plan instanceof SelectionPlan chosen
                        && chosen.filters().isEmpty()
                        && chosen.input() instanceof ReadPlan read
                ? Optional.of(read.archive())
                : Optional.empty();
    }

    @Override
    public List<String> bandNames() {
        return Stream.concat(ownBands.stream(), otherBands.stream().map(band -> join.prefix() + band))
                .toList();
    }

    @Override
    public LayerSet layers(LayerRequest request) {
        LayerSet scenes = RasterPlan.of(tiles)
                .layers((join.grid() == LayerJoin.Side.LEFT ? request : request.forAllWindows())
                        .withBands(request.bands().stream()
                                .filter(ownBands::contains)
                                .toList()));
        List<String> wanted = otherBands.stream()
                .filter(band -> request.bands().contains(join.prefix() + band))
                .toList();
        if (scenes.layers().isEmpty() || (wanted.isEmpty() && join.grid() == LayerJoin.Side.LEFT)) {
            return scenes;
        }
        List<String> read = wanted.isEmpty() ? List.of(otherBands.get(0)) : wanted;

        // A catalogue's items are opened only near the scenes. Its listing still says whether the layer has several
        // dates.
        RasterPlan otherPlan = RasterPlan.of(other);
        Archive archive = archiveOf(otherPlan).orElse(null);
        LayerRequest asked =
                request.forAllScenes().withBands(read).near(archive == null ? null : new SceneReach(scenes.infos()));
        LayerSet others = otherPlan.layers(asked);
        others = request.headersOnly() ? others : others.withoutCorruptScenes();
        List<Layer> joined = join.apply(
                scenes.layers(),
                others.layers(),
                read,
                new LayerJoin.Dates(
                        scenes.hasTimesOfDay(),
                        others.hasTimesOfDay(),
                        archive != null && archive.listsSeveralDates()));
        return scenes.with(
                joined.stream().map(layer -> layer.select(request.bands())).toList(), others);
    }

    @Override
    public String describe() {
        return "%s%s%s with [%s]"
                .formatted(
                        RasterPlan.of(tiles).describe(),
                        THEN,
                        call,
                        RasterPlan.of(other).describe());
    }
}
