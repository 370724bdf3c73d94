package io.sparkraster.functions;

import io.sparkraster.Api;
import org.apache.spark.sql.SparkSession;

/** The {@code raster_} functions of docs/sql-reference.md, for columns. */
@Api
public final class RasterFunctions {
    private RasterFunctions() {}

    /** Adds all functions to a running session. Calling it again does no harm. */
    public static void register(SparkSession spark) {
        RasterExtensions.install(spark);
    }
}
