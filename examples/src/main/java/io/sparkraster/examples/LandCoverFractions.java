package io.sparkraster.examples;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.try_divide;

import io.sparkraster.ops.ZonalStats;
import io.sparkraster.ops.Zones;
import io.sparkraster.sink.TableOutput;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;

/** The hectares and the fraction of each land-cover class in each region. The map may be one file or many. */
public final class LandCoverFractions {
    private LandCoverFractions() {}

    public static void main(String[] args) {
        if (args.length != 3) {
            System.err.println("usage: LandCoverFractions MAP REGIONS OUT.csv");
            System.exit(2);
        }
        SparkSession spark = SparkSession.builder().appName("Land cover").getOrCreate();

        Dataset<Row> map =
                spark.read().format("geotiff").option("bands", "cover=1").load(args[0]);

        // Ground area, unlike a count of pixels, is also right on a grid of degrees.
        Dataset<Row> areas = ZonalStats.of(map, Zones.read(spark, args[1]))
                .classes("cover")
                .pixels("exact")
                .merge("all")
                .stats("area")
                .compute();

        Column regionArea = sum("area").over(Window.partitionBy("zone"));
        Dataset<Row> fractions = areas.withColumn("hectares", col("area").divide(10_000))
                .withColumn("fraction", try_divide(col("area"), regionArea))
                .drop("area");

        TableOutput.to(args[2]).write(fractions.orderBy("zone", "class"));
        spark.stop();
    }
}
