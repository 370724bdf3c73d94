package io.sparkraster.engine.zonal;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.LazyIterators;
import io.sparkraster.engine.LayerRequest;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.RasterPlan;
import io.sparkraster.engine.RowsPlan;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.source.ScanColumns;
import io.sparkraster.source.SceneLabel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The properties of STAC items that a result keeps, as columns after {@code datetime}. They join the finished rows. */
public final class KeptProperties {
    public static final Option<String> OPTION = Option.of("properties", OptionType.TEXTS)
            .help(
                    "LIST",
                    "Properties of each scene's STAC item to keep as columns, such as 'platform, eo:cloud_cover as cloud'.");

    /** The columns must be known before any item is, so only what STAC itself defines as a number is one. */
    private static final Pattern NUMERIC = Pattern.compile(
            "gsd|eo:(cloud|snow)_cover|view:(off_nadir|\\w*(angle|azimuth|elevation))|s2:\\w+_percentage|landsat:cloud_cover_land");

    private static final Pattern ENTRY = Pattern.compile("(?i)(\\S+)(?:\\s+as\\s+(\\S+))?");

    private final List<String> keys = new ArrayList<>();
    private final StructType plain;
    private final StructType schema;

    /** The cells by scene and time, of all scenes that have been planned. */
    private final Map<List<Object>, List<Object>> known = new HashMap<>();

    /** {@code plain} is the result's schema without them. */
    KeptProperties(@Nullable String given, Merge merge, StructType plain) {
        this.plain = plain;
        List<StructField> fields = new ArrayList<>(List.of(plain.fields()));
        if (given != null && merge != Merge.NONE) {
            throw new RasterException(spell("{properties} belong to single scenes, and so cannot go with {merge}"));
        }
        for (String text : given == null ? new String[0] : given.split(",", -1)) {
            Matcher entry = ENTRY.matcher(text.strip());
            if (!entry.matches()) {
                throw new RasterException(spell(
                                "{properties} cannot read '%s'; give names between commas, as in 'platform, eo:cloud_cover as cloud'")
                        .formatted(text));
            }
            String key = entry.group(1);
            String name = Objects.requireNonNullElse(entry.group(2), key);
            if (fields.stream().anyMatch(field -> field.name().equalsIgnoreCase(name))) {
                throw new RasterException(
                        spell("Two result columns would be named '%s'. In {properties}, write '%s as NAME'")
                                .formatted(name, key));
            }
            fields.add(
                    plain.fieldIndex(ScanColumns.DATETIME) + 1 + keys.size(),
                    DataTypes.createStructField(
                            name, NUMERIC.matcher(key).matches() ? DataTypes.DoubleType : DataTypes.StringType, true));
            keys.add(key);
        }
        this.schema = DataTypes.createStructType(fields);
    }

    StructType schema() {
        return schema;
    }

    /** Takes the properties of scenes that are read from files. */
    void note(LayerSet layers) {
        if (!keys.isEmpty()) {
            if (layers.scenes().isEmpty() && !layers.layers().isEmpty()) {
                throw new RasterException(
                        spell(
                                "{properties} are lost where an operation works on cached or stored tiles; join them to the result by scene"));
            }
            layers.scenes()
                    .forEach(scene -> note(
                            scene.name(),
                            scene.datetime() == null ? null : ScanColumns.micros(scene.datetime()),
                            scene.properties()));
        }
    }

    /** Takes them from tiles that come as rows. For those that Spark has cached or stored, that runs a job, which reads no tile. */
    void note(Dataset<Row> tiles, RasterPlan plan, LayerRequest request) {
        if (keys.isEmpty()) {
            return;
        }
        if (!List.of(tiles.columns()).containsAll(SceneLabel.COLUMNS)) {
            throw new RasterException(
                    spell("{properties} needs tiles of STAC items, with their columns scene, datetime and properties"));
        }
        LayerSet files = plan instanceof RowsPlan ? null : plan.headers(request);
        if (files != null && !files.scenes().isEmpty()) {
            note(files);
            return;
        }
        Column values = functions.array(keys.stream()
                .map(key -> functions.try_element_at(functions.col(ScanColumns.PROPERTIES), functions.lit(key)))
                .toArray(Column[]::new));
        for (Row row : tiles.select(
                        functions.col(ScanColumns.SCENE),
                        functions.unix_micros(functions.col(ScanColumns.DATETIME)),
                        values)
                .distinct()
                .collectAsList()) {
            Map<String, String> properties = new HashMap<>();
            IntStream.range(0, keys.size())
                    .forEach(i ->
                            properties.put(keys.get(i), row.<String>getList(2).get(i)));
            note(row.getString(0), row.isNullAt(1) ? null : row.getLong(1), properties);
        }
    }

    private void note(String scene, @Nullable Long time, Map<String, String> properties) {
        List<Object> cells = new ArrayList<>();
        for (String key : keys) {
            String text = properties.get(key);
            try {
                cells.add(
                        text == null
                                ? null
                                : NUMERIC.matcher(key).matches()
                                        ? (Object) Double.valueOf(text)
                                        : UTF8String.fromString(text));
            } catch (NumberFormatException e) {
                throw new RasterException("%s: its %s, '%.40s', is not a number".formatted(scene, key, text));
            }
        }
        List<Object> other = known.putIfAbsent(Arrays.asList(scene, time), cells);
        if (other != null && !other.equals(cells)) {
            throw new RasterException(spell(
                            "%s: two items have this id and time, and differ in their {properties}; read one collection at a time")
                    .formatted(scene));
        }
    }

    /** Rows of the plain schema, with the properties that were noted. */
    RDD<InternalRow> addTo(RDD<InternalRow> rows) {
        if (keys.isEmpty()) {
            return rows;
        }
        IntStream.range(0, keys.size())
                .filter(i -> !known.isEmpty() && known.values().stream().allMatch(cells -> cells.get(i) == null))
                .forEach(i ->
                        Warnings.warn(spell("{properties}: no scene has the STAC property '%s', so its column is empty")
                                .formatted(keys.get(i))));
        // The tasks' closures must not hold this object.
        Broadcast<JavaSerialized<HashMap<List<Object>, List<Object>>>> cells = JavaSparkContext.fromSparkContext(
                        rows.sparkContext())
                .broadcast(JavaSerialized.of(new HashMap<>(known)));
        StructType before = plain;
        int count = keys.size();
        return rows.toJavaRDD()
                .mapPartitions(plainRows -> {
                    Map<List<Object>, List<Object>> byScene = cells.value().value();
                    return LazyIterators.map(plainRows, row -> widened(row, before, count, byScene));
                })
                .rdd();
    }

    private static InternalRow widened(
            InternalRow row, StructType plain, int count, Map<List<Object>, List<Object>> byScene) {
        int time = plain.fieldIndex(ScanColumns.DATETIME);
        Object[] cells = new Object[plain.size() + count];
        for (int i = 0; i < plain.size(); i++) {
            cells[i <= time ? i : i + count] = row.isNullAt(i) ? null : row.get(i, plain.fields()[i].dataType());
        }
        List<Object> kept =
                byScene.getOrDefault(Arrays.asList(Objects.toString(cells[time - 1], null), cells[time]), List.of());
        for (int i = 0; i < kept.size(); i++) {
            cells[time + 1 + i] = kept.get(i);
        }
        return new GenericInternalRow(cells);
    }
}
