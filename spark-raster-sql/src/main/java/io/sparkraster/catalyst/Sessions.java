package io.sparkraster.catalyst;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** Starts Spark. */
public final class Sessions {
    private Sessions() {}

    /** {@link SparkSession#builder} finds the same builder by Scala's reflection, which takes a second to start. */
    public static SparkSession getOrCreate(SparkConf conf) {
        return org.apache.spark.sql.classic.SparkSession.builder().config(conf).getOrCreate();
    }
}
