package io.sparkraster.engine;

import io.sparkraster.catalyst.ArrowFunction;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.PlainScan;
import io.sparkraster.grid.Window;
import io.sparkraster.layer.Band;
import io.sparkraster.layer.Inputs;
import io.sparkraster.layer.Layer;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.layer.Margin;
import io.sparkraster.layer.SourceWindow;
import io.sparkraster.layer.WindowAssembler;
import io.sparkraster.source.PushedFilter;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.SceneLabel;
import io.sparkraster.source.TileRows;
import io.sparkraster.source.relation.ResultKey;
import io.sparkraster.tile.Cells;
import io.sparkraster.types.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Python's {@code map_tiles} and {@code map_series}. The package hands over a {@code mapInArrow} on the user's tiles; this plan
 * runs its function on only the scenes, windows and bands that a consumer needs, read from the tiles' layers.
 */
public final class MappedPlan implements RasterPlan {
    /**
     * How the function is called.
     *
     * @param bands its arguments
     * @param raw whether it is given stored cells
     * @param stacked whether a call takes a window of all scenes, and not of one
     */
    public record Signature(List<String> bands, List<String> outputs, int margin, boolean raw, boolean stacked) {}

    private final ResultKey call;
    private final ArrowFunction function;
    private final Signature signature;
    private final Dataset<Row> tiles;
    private final StructType schema;
    private final List<String> bandNames;
    /** The columns of the tiles that are those of a scan or an operation, unchanged. */
    private final Set<String> plainColumns;
    /** As it was at the call. A scan knows its scenes' properties, which layers made of cached rows do not. */
    private final RasterPlan labels;

    private MappedPlan(Dataset<Row> mapped, Signature signature) {
        this.function = ArrowFunction.of(mapped);
        this.signature = signature;
        this.tiles = function.input();
        this.schema = mapped.schema();
        this.bandNames = TileRows.of(mapped).bandNames();
        this.labels = RasterPlan.of(tiles);
        this.plainColumns = labels instanceof SelectionPlan
                ? PlainScan.behind(Frames.replanned(tiles))
                        .map(PlainScan::unchanged)
                        .orElse(Set.of())
                : Set.of();
        this.call = ResultKey.of(
                        signature.stacked ? "map_series" : "map_tiles",
                        Map.of("bands", signature.bands.toString(), "margin", Integer.toString(signature.margin)))
                .with("function", mapped);
    }

    /** Rows that need no neighbours, and have more to them than a scan's, are left to Spark: {@code mapped} is the result. */
    public static Dataset<Row> frame(Dataset<Row> mapped, Signature signature) {
        MappedPlan plan = new MappedPlan(mapped, signature);
        boolean inPlace = signature.margin == 0 && !signature.stacked && !plan.takesPlainLayers();
        return inPlace ? mapped : Frames.of(mapped.sparkSession(), plan.new Relation());
    }

    private boolean takesPlainLayers() {
        return labels instanceof SelectionPlan chosen
                && !(chosen.input() instanceof MappedPlan)
                && plainColumns.containsAll(List.of(tiles.columns()));
    }

    @Override
    public List<String> bandNames() {
        return bandNames;
    }

    private boolean needsFunction(List<String> bands) {
        return signature.stacked || bands.stream().anyMatch(signature.outputs::contains);
    }

    @Override
    public LayerSet layers(LayerRequest request) {
        if (!needsFunction(request.bands())) {
            return inputLayers(request);
        }
        if (request.headersOnly() && !signature.stacked) {
            return inputLayers(request.withBands(List.of(signature.bands.get(0))))
                    .map(layer -> new Unread(layer.info()
                            .withBands(request.bands().stream()
                                    .map(name -> Band.computed(name, List.of()))
                                    .toList())));
        }
        LayerSet results = RowLayers.of(call(request, request.windows(), false), request);
        return signature.stacked ? results.keep(request.filters()) : results;
    }

    /** Tiles that have been cached since the call know no properties, so the scan says which scenes meet the filters. */
    private LayerSet inputLayers(LayerRequest request) {
        RasterPlan input = RasterPlan.of(tiles);
        if (!(input instanceof RowsPlan)
                || labels instanceof RowsPlan
                || request.filters().isEmpty()) {
            return input.layers(request);
        }
        Set<SceneLabel> chosen =
                labels.headers(request).infos().stream().map(SceneLabel::of).collect(Collectors.toSet());
        LayerSet all = input.layers(request.forAllScenes());
        return all.with(all.layers().stream()
                .filter(layer -> chosen.contains(SceneLabel.of(layer.info())))
                .toList());
    }

    /** The header of a result, for a consumer that reads no pixel: the function does not run, and all are missing. */
    private record Unread(LayerInfo info) implements Layer {
        @Override
        public LayerReader open(Inputs inputs) {
            return new LayerReader() {
                @Override
                public Cells[] read(Window window) {
                    return new WindowAssembler(info.bands(), window).finish();
                }

                @Override
                public void needs(Window window, Consumer<SourceWindow> needs) {}
            };
        }
    }

    /** The scenes of a series' result are known only once the function has run, so their filters need its layers. The rows
     * serve statistics, which take only their values, so they may be of a smaller type than the function's. */
    @Override
    public @Nullable Dataset<Row> rows(LayerRequest request, WindowFilter needed) {
        return needsFunction(request.bands())
                        && (!signature.stacked || request.filters().isEmpty())
                ? call(request, needed, true)
                : null;
    }

    /** All columns; the bands that were not asked for are null. At least one output is not. */
    private Dataset<Row> call(LayerRequest request, WindowFilter needed, boolean anyType) {
        List<String> wanted =
                request.bands().stream().filter(signature.outputs::contains).toList();
        List<String> kept =
                request.bands().stream().filter(band -> !wanted.contains(band)).toList();
        LayerSet layers = input(
                request,
                Stream.concat(signature.bands.stream(), kept.stream())
                        .distinct()
                        .toList(),
                needed);
        FunctionInputs inputs = new FunctionInputs(
                signature.stacked ? List.of() : List.of(schema.fieldNames()),
                kept,
                signature.bands,
                wanted.isEmpty() ? List.of(signature.outputs.get(0)) : wanted,
                signature.stacked ? layers.layers().size() : 1,
                anyType);
        if (layers.layers().isEmpty()) {
            return Frames.create(layers.spark(), layers.context().emptyRDD(), schema);
        }
        Broadcast<JavaSerialized<List<Map<String, String>>>> properties =
                layers.context().broadcast(JavaSerialized.of(properties(layers, request)));
        JavaRDD<WindowReads.Result<FunctionWindows.Place>> windows = signature.stacked
                ? FunctionWindows.ofStack(layers, needed, signature.margin)
                : FunctionWindows.ofScenes(layers, needed, signature.margin);
        JavaSerialized<FunctionInputs> encoder = JavaSerialized.of(inputs);
        return function.apply(
                windows.map(read -> encoder.value()
                        .row(
                                read.layer(),
                                new SceneLabel(
                                        read.layer().scene(),
                                        read.layer().datetime(),
                                        properties
                                                .value()
                                                .value()
                                                .get(read.purpose().layer())),
                                read.purpose().window(),
                                read.window(),
                                read.cells())),
                inputs.schema(schema));
    }

    private LayerSet input(LayerRequest request, List<String> bands, WindowFilter needed) {
        LayerRequest asked = signature.stacked
                ? LayerRequest.of(bands)
                : new LayerRequest(bands, request.filters(), request.nearby(), WindowFilter.ALL, false);
        WindowFilter read = signature.margin == 0 || needed.equals(WindowFilter.ALL)
                ? needed
                : (layer, area) -> needed.mayNeed(
                        layer,
                        Margin.clipped(
                                layer, area, signature.margin + Math.max(layer.windowWidth(), layer.windowHeight())));
        LayerSet layers = inputLayers(asked).withoutCorruptScenes(read);
        return signature.stacked ? ObservationStack.of(layers, signature.raw) : layers;
    }

    /** For each layer. */
    private List<Map<String, String>> properties(LayerSet layers, LayerRequest request) {
        Map<String, Map<String, String>> byScene = new HashMap<>();
        if (!signature.stacked && plainColumns.contains(ScanColumns.PROPERTIES)) {
            labels.headers(request).scenes().forEach(scene -> byScene.put(scene.name(), scene.properties()));
        }
        return layers.infos().stream()
                .map(layer -> byScene.getOrDefault(layer.scene(), Map.of()))
                .toList();
    }

    @Override
    public String describe() {
        return RasterPlan.of(tiles).describe() + THEN + call;
    }

    final class Relation extends RasterTable {
        @Override
        RasterPlan plan() {
            return MappedPlan.this;
        }

        @Override
        List<LayerInfo> layersSeen() {
            return List.of();
        }

        @Override
        public String name() {
            return call.name();
        }

        @Override
        public StructType schema() {
            return new StructType(Stream.of(schema.fields())
                    .filter(field ->
                            !field.name().equals(ScanColumns.PROPERTIES) || plainColumns.contains(field.name()))
                    .toArray(StructField[]::new));
        }

        /** The function's rows stream out as they are made. It may cut a stack's window, so no filter prunes those. */
        @Override
        JavaRDD<InternalRow> rows(TileQuery query) {
            List<String> columns = List.of(query.schema().fieldNames());
            LayerRequest request = LayerRequest.of(
                            columns.stream().filter(ScanColumns::isBand).toList())
                    .withFilters(query.filters().stream()
                            .filter(PushedFilter::isOnLabels)
                            .toList());
            if (!request.bands().isEmpty()
                    && !needsFunction(request.bands())
                    && !columns.contains(ScanColumns.PROPERTIES)) {
                return query.rows();
            }
            Dataset<Row> result = call(request, signature.stacked ? WindowFilter.ALL : query.windows(), false);
            return Frames.rows(result.select(
                    columns.stream().map(name -> Columns.named(result, name)).toArray(Column[]::new)));
        }

        @Override
        ResultKey operation() {
            return call;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Relation table && call.equals(table.operation());
        }

        @Override
        public int hashCode() {
            return call.hashCode();
        }
    }
}
