package io.sparkraster.source;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Parcel;
import io.sparkraster.grid.Window;
import io.sparkraster.scene.SceneReader;
import io.sparkraster.source.storage.Faults;
import io.sparkraster.source.storage.ReadMeter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Finds corrupt scenes by decoding what a scan is about to read. Rows that have been handed to a query cannot be called
 * back, so this is the only way for a scan to leave a scene out whole.
 */
final class TrialRead {
    private record Failure(String scene, String fault) implements Serializable {}

    private TrialRead() {}

    static List<Slice> soundSlices(Archive archive, List<Slice> slices, List<String> bands) {
        SparkSession spark = archive.spark();
        List<Parcel<Partitioner.Partition>> partitions =
                Partitioner.pack(slices, bands, spark).stream().map(Parcel::of).toList();
        ReadMeter meter = new ReadMeter(spark);
        List<Parcel<List<Failure>>> failures = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(new ArrayList<>(partitions), Math.max(1, partitions.size()))
                .map(partition -> {
                    meter.trackTask();
                    return Parcel.of(partition.value().slices().stream()
                            .flatMap(slice -> read(slice, bands).stream())
                            .toList());
                })
                .collect();
        Set<String> corrupt = new HashSet<>();
        failures.stream().flatMap(parcel -> parcel.value().stream()).forEach(failure -> {
            corrupt.add(failure.scene());
            archive.reject(failure.scene(), failure.fault());
        });
        return slices.stream()
                .filter(slice -> !corrupt.contains(slice.scene().name()))
                .toList();
    }

    private static Optional<Failure> read(Slice slice, List<String> bands) {
        List<Window> windows = slice.stream().toList();
        try (SceneReader reader = new SceneReader(slice.scene(), bands)) {
            reader.willRead(windows);
            windows.forEach(reader::read);
            return Optional.empty();
        } catch (RasterException e) {
            return Optional.of(new Failure(slice.scene().name(), Faults.ofScene(e)));
        }
    }
}
