package io.sparkraster.examples;

import io.sparkraster.ops.Calc;
import io.sparkraster.ops.Fill;
import io.sparkraster.ops.ZonalStats;
import io.sparkraster.ops.Zones;
import io.sparkraster.sink.TableOutput;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A canopy height model from a surface and a terrain model in one folder, and the mean height of each building. */
public final class CanopyHeight {
    private CanopyHeight() {}

    public static void main(String[] args) {
        if (args.length != 5) {
            System.err.println("usage: CanopyHeight FOLDER SURFACE.tif TERRAIN.tif BUILDINGS OUT_FOLDER");
            System.exit(2);
        }
        SparkSession spark = SparkSession.builder().appName("Canopy height").getOrCreate();

        Dataset<Row> models = spark.read()
                .format("geotiff")
                .option("bands", "surface=" + args[1] + ",terrain=" + args[2])
                .load(args[0]);

        // A terrain model from lidar has holes where the buildings stand.
        Dataset<Row> filled = Fill.of(models).maxDistance(100).compute();
        Dataset<Row> heights =
                Calc.of(filled).expr("surface - terrain as height").compute();
        heights.write().format("geotiff").save(args[4] + "/height.tif");

        Dataset<Row> perBuilding = ZonalStats.of(heights, Zones.read(spark, args[3]))
                .stats("count", "mean", "max")
                .compute();
        TableOutput.to(args[4] + "/buildings.csv").write(perBuilding);
        spark.stop();
    }
}
