package io.sparkraster.source;

import io.sparkraster.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;

/** Packs runs of windows into partitions of like cost: a big scene is cut, and small ones share a partition. */
final class Partitioner {
    /** Opening a file takes about as long as decoding this many bytes. */
    private static final long COST_OF_OPENING = 128 << 10;

    /** A highly compressed pixel still has to be decoded and copied. */
    private static final double LEAST_COST_PER_PIXEL = 0.25;

    private static final long COST_OF_A_ROW = 1 << 10;
    private static final long LEAST_COST = 1 << 20;
    private static final int PARTITIONS_PER_CORE = 2;

    record Partition(List<Slice> slices) implements InputPartition {}

    private Partitioner() {}

    static List<Partition> pack(List<Slice> slices, List<String> bands, SparkSession spark) {
        long opening = COST_OF_OPENING * bands.size();
        double total = slices.stream()
                .mapToDouble(slice -> opening + slice.count() * costOfWindow(slice.scene(), bands))
                .sum();
        long most = JavaUtils.byteStringAsBytes(spark.conf().get("spark.sql.files.maxPartitionBytes"));
        double target = Math.min(
                (double) most,
                Math.max(
                        LEAST_COST,
                        total / (PARTITIONS_PER_CORE * spark.sparkContext().defaultParallelism())));
        List<Partition> partitions = new ArrayList<>();
        List<Slice> open = new ArrayList<>();
        double cost = 0;
        for (Slice slice : slices) {
            double each = costOfWindow(slice.scene(), bands);
            for (Slice rest = slice; rest.count() > 0; ) {
                long taken = Math.min(rest.count(), Math.max(1, (long) Math.ceil((target - cost) / each)));
                List<Slice> halves = rest.cut(taken);
                open.add(halves.get(0));
                rest = halves.get(1);
                cost += opening + taken * each;
                if (cost >= target) {
                    partitions.add(new Partition(List.copyOf(open)));
                    open.clear();
                    cost = 0;
                }
            }
        }
        if (!open.isEmpty()) {
            partitions.add(new Partition(List.copyOf(open)));
        }
        return partitions;
    }

    private static double costOfWindow(Scene scene, List<String> bands) {
        double decoding = LEAST_COST_PER_PIXEL * (double) scene.grid().extent().pixels() * bands.size();
        return COST_OF_A_ROW + Math.max((double) scene.storedBytes(bands), decoding) / (double) scene.windowCount();
    }
}
