package io.sparkraster.ops.zones;

import io.sparkraster.RasterException;
import io.sparkraster.io.LocalFile;
import io.sparkraster.source.storage.Storage;
import io.sparkraster.vector.ZoneFiles;
import io.sparkraster.vector.ZoneLayer;
import io.sparkraster.vector.ZoneOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A zone file that has not been read yet. */
public final class ZoneSource {
    private final String path;
    private final ZoneOptions options;
    private @Nullable CompletableFuture<ZoneLayer> early;

    ZoneSource(String path, ZoneOptions options) {
        this.path = path;
        this.options = options;
    }

    public static ZoneSource of(String path, Map<String, String> options) {
        return new ZoneSource(path, ZoneOptions.of(options));
    }

    /** Starts to parse a file on this machine's disks, which needs no Spark, on another thread. */
    public void prefetch() {
        if (early == null && !path.contains(":") && Files.isRegularFile(Path.of(path))) {
            early = CompletableFuture.supplyAsync(() -> ZoneFiles.open(LocalFile.of(Path.of(path)), options), task -> {
                Thread thread = new Thread(task, "zones");
                thread.setDaemon(true);
                thread.start();
            });
        }
    }

    public Dataset<Row> read(SparkSession spark) {
        return ZoneRdd.frame(spark, layer(spark));
    }

    private ZoneLayer layer(SparkSession spark) {
        if (early != null && spark.sparkContext().isLocal()) {
            try {
                return early.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RasterException refusal ? refusal : e;
            }
        }
        return ZoneFiles.open(
                Storage.of(spark.sparkContext().hadoopConfiguration()).file(path), options);
    }
}
