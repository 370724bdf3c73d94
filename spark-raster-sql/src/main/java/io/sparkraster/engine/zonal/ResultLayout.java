package io.sparkraster.engine.zonal;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.crs.Crs;
import io.sparkraster.statistics.Distribution;
import io.sparkraster.statistics.Statistic;
import io.sparkraster.types.GeometryColumn;
import io.sparkraster.zonal.Tally;
import io.sparkraster.zonal.ZonalQuery;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The result's columns: the zone's attributes, its id, the layer, the class, the statistics, and the geometry. */
final class ResultLayout implements Serializable {
    private static final long serialVersionUID = 1L;
    static final String ZONE = "zone";

    private final ZonalOptions options;
    private final @Nullable StructType attributes;
    private final StructType schema;
    private transient @Nullable Crs geometryCrs;

    /**
     * Lays out the columns.
     *
     * @param attributes null for a job without zones
     */
    ResultLayout(ZonalOptions options, @Nullable StructType attributes, @Nullable StructField geometry) {
        this.options = options;
        this.attributes = attributes;
        List<StructField> fields = new ArrayList<>();
        if (attributes != null) {
            Stream.of(attributes.fields()).forEach(fields::add);
            fields.add(DataTypes.createStructField(ZONE, DataTypes.LongType, false));
        }
        fields.addAll(computedFields(options));
        if (geometry != null) {
            fields.add(geometry);
        }
        schema = DataTypes.createStructType(fields);
    }

    /** Of a result with geometries, which are its last column. */
    Crs geometryCrs() {
        if (geometryCrs == null) {
            geometryCrs = Objects.requireNonNull(GeometryColumn.crs(schema.fields()[schema.size() - 1]));
        }
        return geometryCrs;
    }

    /** The names that attributes must give way to. */
    static Set<String> reservedNames(ZonalOptions options) {
        Set<String> names = new HashSet<>(Set.of(ZONE));
        if (options.withGeometry()) {
            names.add("geometry");
        }
        Set<String> seen = new HashSet<>(names);
        for (StructField field : computedFields(options)) {
            names.add(field.name());
            if (!seen.add(field.name().toLowerCase(Locale.ROOT))) {
                throw new RasterException(
                        spell("Two result columns would be named '%s'. Name the expressions with 'as' in {expr}")
                                .formatted(field.name()));
            }
        }
        return names;
    }

    private static List<StructField> computedFields(ZonalOptions options) {
        List<StructField> fields = new ArrayList<>();
        BiConsumer<String, DataType> add = (name, type) -> fields.add(DataTypes.createStructField(name, type, true));
        if (options.merge() == Merge.NONE) {
            add.accept("scene", DataTypes.StringType);
            add.accept("datetime", DataTypes.TimestampType);
        } else if (options.merge() == Merge.DATE) {
            add.accept("date", DataTypes.DateType);
        }
        ZonalQuery query = options.query();
        if (query.classes() != null) {
            add.accept("class", DataTypes.LongType);
        }
        for (PixelExpression value : query.values()) {
            for (Statistic statistic : query.statistics()) {
                String prefix = query.values().size() > 1 ? value.name() + "_" : "";
                add.accept(
                        query.sampling() != null ? value.name() : prefix + statistic.name(),
                        StatisticCells.type(statistic));
            }
        }
        return fields;
    }

    StructType schema() {
        return schema;
    }

    boolean hasZones() {
        return attributes != null;
    }

    /** The cells that all rows of a zone share, in their places. */
    Object[] zoneCells(long zone, byte[] attributeBytes, byte @Nullable [] wkb) {
        Object[] cells = new Object[schema.size()];
        if (attributes != null) {
            InternalRow view = PackedRows.view(attributeBytes, attributes.size());
            for (int i = 0; i < attributes.size(); i++) {
                cells[i] = view.isNullAt(i) ? null : view.get(i, attributes.fields()[i].dataType());
            }
            cells[attributes.size()] = zone;
        }
        if (options.withGeometry()) {
            cells[cells.length - 1] = wkb;
        }
        return cells;
    }

    /** The cells that name a layer; nulls for a zone that meets none. */
    Object[] layerCells(LayerKey layer) {
        boolean dated = layer.time() != LayerKey.NO_TIME;
        return switch (options.merge()) {
            case NONE -> new Object[] {UTF8String.fromString(layer.scene()), dated ? layer.time() : null};
            case DATE -> new Object[] {dated ? (int) layer.time() : null};
            case ALL -> new Object[0];
        };
    }

    InternalRow row(Object[] zoneCells, Object[] layerCells, Tally.Result result) {
        Object[] cells = zoneCells.clone();
        int at = attributes == null ? 0 : attributes.size() + 1;
        for (Object cell : layerCells) {
            cells[at++] = cell;
        }
        if (options.query().classes() != null) {
            cells[at++] = result.pixelClass() == Tally.NO_CLASS ? null : result.pixelClass();
        }
        List<Statistic> statistics = options.query().statistics();
        for (int i = 0; i < result.numbers().length; i++) {
            Statistic statistic = statistics.get(i % statistics.size());
            double number = result.numbers()[i];
            Distribution values = result.maps() == null ? null : result.maps()[i];
            cells[at + i] =
                    values != null ? StatisticCells.map(values, statistic) : StatisticCells.number(number, statistic);
        }
        return new GenericInternalRow(cells);
    }
}
