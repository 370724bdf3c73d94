package io.sparkraster.engine;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.layer.CalcLayer;
import io.sparkraster.layer.Calculation;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LocalDays;
import io.sparkraster.layer.Piece;
import io.sparkraster.layer.SourceLayer;
import io.sparkraster.scene.ReflectanceCheck;
import io.sparkraster.scene.Scene;
import io.sparkraster.source.Archive;
import io.sparkraster.source.SceneFilter;
import io.sparkraster.source.SceneLabel;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Rasters with the same band names, as {@link Layer}s, and where their pixels come from. Files are read by the tasks that need
 * them; the pieces of a {@link Feed} are shuffled to those tasks. Driver only, and immutable.
 */
public final class LayerSet {
    private final SparkSession spark;
    private final List<Layer> layers;
    private final List<Scene> scenes;
    private final List<Feed> feeds;

    /** Set while scenes that turn out to be corrupt are to be left out. Each layer then has the name of its scene. */
    private final @Nullable Archive untried;

    /** Unlike the layers, this outlasts a filter. */
    private final boolean timesOfDay;

    private LayerSet(
            SparkSession spark,
            List<? extends Layer> layers,
            List<Scene> scenes,
            List<Feed> feeds,
            @Nullable Archive untried,
            boolean timesOfDay) {
        this.spark = spark;
        this.layers = List.copyOf(layers);
        this.scenes = scenes;
        this.feeds = feeds;
        this.untried = untried;
        this.timesOfDay = timesOfDay
                || layers.stream().map(layer -> layer.info().datetime()).anyMatch(LocalDays::isTimeOfDay);
    }

    /** All of a DataFrame of tiles, ready to be read: at least one layer, and none that is to be skipped as corrupt. */
    public static LayerSet of(Dataset<Row> tiles) {
        RasterPlan plan = RasterPlan.of(tiles);
        return of(plan, plan.bandNames());
    }

    /** As above, for these bands of a plan. */
    public static LayerSet of(RasterPlan plan, List<String> bands) {
        LayerSet layers = plan.layers(LayerRequest.of(bands)).withoutCorruptScenes();
        layers.requireAny();
        return layers;
    }

    /** What is known of a plan's layers, of which there is at least one. No pixel of a file is read. */
    public static List<LayerInfo> headers(RasterPlan plan) {
        LayerSet layers = plan.layers(LayerRequest.of(plan.bandNames()).forHeaders());
        layers.requireAny();
        return layers.infos();
    }

    static LayerSet ofScenes(Archive archive, List<Scene> scenes, LayerRequest request) {
        List<SourceLayer> layers = scenes.stream()
                .map(scene -> SourceLayer.of(scene, request.bands()))
                .toList();
        return new LayerSet(
                archive.spark(),
                layers,
                scenes,
                List.of(),
                archive.skipsCorrupt() && !request.headersOnly() ? archive : null,
                archive.hasTimesOfDay());
    }

    /** Layers that read no source. */
    public static LayerSet of(SparkSession spark, List<? extends Layer> layers) {
        return new LayerSet(spark, layers, List.of(), List.of(), null, false);
    }

    /** Layers made of pieces, each numbered by its place in {@code infos}. What no piece covers is missing. */
    public static LayerSet ofPieces(SparkSession spark, List<LayerInfo> infos, JavaRDD<Piece> pieces) {
        return of(spark, new Feed(pieces, infos, null));
    }

    /** As above, from a job that can also make its pixels as {@link #blocks}, which spares a writer the shuffle. */
    public static LayerSet ofPieces(
            SparkSession spark, List<LayerInfo> infos, JavaRDD<Piece> pieces, IntFunction<JavaRDD<Piece>> blocks) {
        return of(spark, new Feed(pieces, infos, blocks));
    }

    private static LayerSet of(SparkSession spark, Feed feed) {
        return new LayerSet(spark, feed.layers(), List.of(), List.of(feed), null, false);
    }

    public SparkSession spark() {
        return spark;
    }

    public JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    public List<Layer> layers() {
        return layers;
    }

    public List<LayerInfo> infos() {
        return layers.stream().map(Layer::info).toList();
    }

    /** There must be a layer. */
    public List<String> bandNames() {
        return layers.get(0).info().bandNames();
    }

    /** The scenes whose files the layers may read. */
    public List<Scene> scenes() {
        return scenes;
    }

    List<Feed> feeds() {
        return feeds;
    }

    /** Whether any layer has a time of day, or any did that a filter has left out. A midnight is then one too. */
    public boolean hasTimesOfDay() {
        return timesOfDay;
    }

    /** Whether a task can compute any window by itself, with no shuffle. */
    public boolean readsOnlyFiles() {
        return feeds.isEmpty();
    }

    void requireAny() {
        if (layers.isEmpty()) {
            throw new RasterException("There are no rasters to work on: the DataFrame has no tiles. Check its filters");
        }
    }

    /** Other layers, made from these. */
    public LayerSet with(List<? extends Layer> derived) {
        return new LayerSet(spark, derived, scenes, feeds, untried, timesOfDay);
    }

    /** Other layers, made from these and from those of another set, whose corrupt scenes must have been left out. */
    public LayerSet with(List<? extends Layer> derived, LayerSet other) {
        return new LayerSet(
                spark,
                derived,
                Stream.concat(scenes.stream(), other.scenes.stream()).toList(),
                Stream.concat(feeds.stream(), other.feeds.stream()).distinct().toList(),
                untried,
                timesOfDay);
    }

    public LayerSet map(Function<Layer, Layer> operation) {
        return with(layers.stream().map(operation).toList());
    }

    LayerSet inOrderOfNames() {
        return with(layers.stream()
                .sorted(Comparator.comparing(
                        Layer::info,
                        Comparator.comparing(LayerInfo::scene)
                                .thenComparing(LayerInfo::datetime, Comparator.nullsFirst(Comparator.naturalOrder()))))
                .toList());
    }

    /** The layers that may meet the filters. */
    LayerSet keep(List<SceneFilter> filters) {
        List<Layer> kept = layers;
        for (SceneFilter filter : filters) {
            kept = filter.keep(kept, layer -> SceneLabel.of(layer.info()), layer -> false);
        }
        return with(kept);
    }

    /** Only these bands, in this order. */
    LayerSet select(List<String> bands) {
        return layers.isEmpty() || bands.equals(bandNames()) ? this : calculate(Calculation.parse(null, null, bands));
    }

    /** Pieces are worked on where they are, so that rows that were filtered away stay away. */
    public LayerSet calculate(Calculation calculation) {
        ReflectanceCheck.warnIfUnscaled(scenes, calculation.indexBands());
        LayerSet calculated = map(layer -> new CalcLayer(layer, calculation));
        Feed own = calculation.hasDilations() ? null : ownFeed();
        if (own == null) {
            return calculated;
        }
        Broadcast<JavaSerialized<List<LayerInfo>>> inputs = context().broadcast(JavaSerialized.of(infos()));
        return of(
                spark,
                own.map(
                        calculated.infos(),
                        all -> all.mapPartitions(pieces -> new CalculatedPieces(
                                pieces, calculation, inputs.value().value()))));
    }

    /** Whether a consumer must leave out the layers whose files turn out to be corrupt, and {@link #reportSkipped} them. */
    public boolean skipsCorrupt() {
        return untried != null;
    }

    public void reportSkipped(String scene, String fault) {
        Objects.requireNonNull(untried).reject(scene, fault);
    }

    /** Under {@code skip_corrupt}, this decodes each scene once. */
    public LayerSet withoutCorruptScenes() {
        return withoutCorruptScenes(WindowFilter.ALL);
    }

    /** As above, but only what is needed is decoded. */
    public LayerSet withoutCorruptScenes(WindowFilter needed) {
        return withoutCorruptAmong(layers, needed);
    }

    /**
     * The result of an operation that puts the scenes together, and so cannot leave a corrupt one out later. A batch of a
     * resumed job tries only the scenes that its own results take.
     */
    LayerSet merged(LayerRequest request, UnaryOperator<LayerSet> operation) {
        LayerSet results = untried == null ? operation.apply(this) : mergedIfSound(request, operation, untried);
        return new LayerSet(spark, results.layers, results.scenes, results.feeds, results.untried, false);
    }

    private LayerSet mergedIfSound(LayerRequest request, UnaryOperator<LayerSet> operation, Archive archive) {
        List<Layer> suspects = layers;
        if (request.resumes()) {
            Set<String> taken = operation.apply(this).keep(request.filters()).layers.stream()
                    .flatMap(SourceLayer::scenesUnder)
                    .map(Scene::name)
                    .collect(Collectors.toSet());
            suspects = layers.stream()
                    .filter(layer -> taken.contains(layer.info().scene()))
                    .toList();
        }
        LayerSet sound = withoutCorruptAmong(suspects, WindowFilter.ALL);
        if (sound.layers.isEmpty() && archive.mayBeEmpty()) {
            return sound;
        }
        sound.requireAny();
        return operation.apply(sound);
    }

    private LayerSet withoutCorruptAmong(List<Layer> suspects, WindowFilter needed) {
        if (untried == null || layers.isEmpty() || bandNames().isEmpty()) {
            return this;
        }
        Map<String, String> faults = suspects.isEmpty() ? Map.of() : TrialRead.faults(with(suspects), needed);
        faults.forEach(this::reportSkipped);
        return new LayerSet(
                spark,
                layers.stream()
                        .filter(layer -> !faults.containsKey(layer.info().scene()))
                        .toList(),
                scenes,
                feeds,
                null,
                timesOfDay);
    }

    /** The same layers, computed by a job of their own if they rest on pieces. */
    public LayerSet computedIfFed() {
        return readsOnlyFiles() || layers.isEmpty() ? this : ofPieces(spark, infos(), pieces());
    }

    private @Nullable Feed ownFeed() {
        return feeds.size() == 1 ? feeds.get(0).of(layers) : null;
    }

    /** Every window of every layer. A piece lasts only until the next is asked for, and cannot be shuffled as it is. */
    public JavaRDD<Piece> pieces() {
        return PieceJob.windows(this, WindowFilter.ALL);
    }

    /** As {@link #pieces()}, but at least those needed; and of layers that are a feed as it stands, only the feed's own. */
    JavaRDD<Piece> existingPieces(WindowFilter needed) {
        Feed own = ownFeed();
        return own != null ? own.pieces() : PieceJob.windows(this, needed);
    }

    /** As {@link #pieces()}, in square windows that hold whole blocks of this edge. */
    public JavaRDD<Piece> blocks(int edge) {
        Feed own = ownFeed();
        IntFunction<JavaRDD<Piece>> blocks = own == null ? null : own.blocks();
        return blocks != null ? blocks.apply(edge) : PieceJob.blocks(this, edge);
    }
}
