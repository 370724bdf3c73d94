package io.sparkraster.source;

import io.sparkraster.RasterException;
import io.sparkraster.source.storage.Locations;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** An {@link Archive} as Spark's table. */
final class RasterTable implements SupportsRead {
    private final SparkSession spark;
    private final CaseInsensitiveStringMap options;
    /** What a catalogue has stored, or the user has stated. */
    private final @Nullable StructType declared;

    private @Nullable Archive archive;

    RasterTable(SparkSession spark, CaseInsensitiveStringMap options, @Nullable StructType declared) {
        this.spark = spark;
        this.options = options;
        this.declared = declared == null || declared.isEmpty() ? null : declared;
    }

    CaseInsensitiveStringMap options() {
        return options;
    }

    synchronized Archive archive() {
        if (archive == null) {
            Archive listed = new Archive(spark, new ReadOptions(options));
            if (declared != null) {
                requireColumns(declared, ScanColumns.schema(listed));
            }
            archive = listed;
        }
        return archive;
    }

    private void requireColumns(StructType wanted, StructType actual) {
        for (StructField column : wanted.fields()) {
            if (Stream.of(actual.fields())
                    .noneMatch(field -> field.name().equals(column.name())
                            && field.dataType()
                                    .catalogString()
                                    .equals(column.dataType().catalogString()))) {
                throw new RasterException(
                        "%s: has no column '%s' of the stated type; its columns are %s. Leave the schema out"
                                .formatted(name(), column.name(), String.join(", ", actual.fieldNames())));
            }
        }
    }

    @Override
    public String name() {
        return "geotiff " + (archive != null ? archive : Locations.redact(options.getOrDefault("path", "")));
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor's default calls it.
    public StructType schema() {
        return declared != null ? declared : ScanColumns.schema(archive());
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
        return new TileScanBuilder(archive(), schema());
    }
}
