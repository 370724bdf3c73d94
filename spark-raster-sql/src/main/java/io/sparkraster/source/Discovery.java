package io.sparkraster.source;

import io.sparkraster.scene.SceneOptions;
import io.sparkraster.source.listing.FileScenes;
import io.sparkraster.source.listing.SceneSpec;
import io.sparkraster.source.storage.Fanout;
import io.sparkraster.source.storage.Storage;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Finds the scenes that a read's paths name. */
final class Discovery {
    record Result(List<SceneSpec> specs, boolean isStac) {}

    private Discovery() {}

    static Result find(SparkSession spark, ReadOptions read, SceneOptions options) {
        Storage storage = Storage.of(spark, read.asMap());
        FileScenes grouping = new FileScenes(options.bands());
        return new Result(
                grouping.group(storage.files(read.paths(), grouping::wants, grouping.wanted(), Fanout.on(spark))),
                false);
    }
}
