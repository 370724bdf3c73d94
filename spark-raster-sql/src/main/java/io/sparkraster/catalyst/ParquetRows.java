package io.sparkraster.catalyst;

import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.types.StructType;

/** Spark's own way of putting rows into Parquet. */
public final class ParquetRows {
    private ParquetRows() {}

    /** Adds to {@code configuration} the settings that the result reads from it. */
    public static WriteSupport<InternalRow> writeSupport(StructType schema, Configuration configuration) {
        ParquetWriteSupport.setSchema(schema, configuration);
        configuration.set("spark.sql.parquet.writeLegacyFormat", "false");
        configuration.set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
        configuration.set("spark.sql.parquet.fieldId.write.enabled", "false");
        configuration.set("spark.sql.parquet.variant.annotateLogicalType.enabled", "false");
        configuration.set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
        configuration.set("spark.sql.parquet.int96RebaseModeInWrite", "CORRECTED");
        return new ParquetWriteSupport();
    }
}
