package io.sparkraster.source;

import io.sparkraster.types.TileType;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Learns which columns and rows a query wants. */
final class TileScanBuilder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final Archive archive;
    private final StructType all;
    private StructType wanted;
    private List<PushedFilter> filters = List.of();

    TileScanBuilder(Archive archive, StructType all) {
        this.archive = archive;
        this.all = all;
        this.wanted = all;
    }

    /** Filters only prune: Spark still applies each one. */
    @Override
    public Filter[] pushFilters(Filter[] offered) {
        filters = Stream.of(offered)
                .flatMap(filter -> PushedFilter.of(filter).stream())
                .toList();
        return offered;
    }

    @Override
    public Filter[] pushedFilters() {
        return filters.stream().map(PushedFilter::filter).toArray(Filter[]::new);
    }

    @Override
    public void pruneColumns(StructType required) {
        wanted = required;
    }

    /** Structs are returned whole, but a tile of which neither cells nor mask are wanted comes without them. */
    @Override
    public Scan build() {
        StructField[] columns = Stream.of(wanted.fieldNames()).map(all::apply).toArray(StructField[]::new);
        List<String> bandsRead = Stream.of(wanted.fields())
                .filter(field ->
                        ScanColumns.isBand(field.name()) && TileType.holdsPixels((StructType) field.dataType()))
                .map(StructField::name)
                .toList();
        return new TileScan(archive, new StructType(columns), bandsRead, filters);
    }
}
