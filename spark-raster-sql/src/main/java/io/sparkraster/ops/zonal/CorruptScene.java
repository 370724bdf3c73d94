package io.sparkraster.ops.zonal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sparkraster.RasterException;
import io.sparkraster.scene.Scene;
import io.sparkraster.source.storage.Faults;
import java.util.function.Supplier;
import scala.Tuple2;

/** A fault in the files of one scene, met by a task. It travels among the task's chunks, so that none can go unseen. */
final class CorruptScene extends RasterException {
    private static final long serialVersionUID = 1L;

    /** No zone is in this bucket. */
    private static final long BUCKET = Long.MIN_VALUE;

    private final String scene;

    private CorruptScene(String scene, RasterException cause) {
        super(Faults.ofScene(cause), cause);
        this.scene = scene;
    }

    /** Puts down to the scene any fault of its own that reading it meets. */
    static <T> T blame(Scene scene, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (RasterException e) {
            throw new CorruptScene(scene.name(), e);
        }
    }

    Tuple2<ChunkKey, byte[]> asChunk() {
        return new Tuple2<>(
                new ChunkKey(BUCKET, LayerKey.of(scene, null), 0),
                String.valueOf(getMessage()).getBytes(UTF_8));
    }

    static boolean isReport(Tuple2<ChunkKey, byte[]> chunk) {
        return chunk._1().bucket == BUCKET;
    }

    static String sceneOf(Tuple2<ChunkKey, byte[]> report) {
        return requireNonNull(report._1().layer().scene());
    }

    static String faultOf(Tuple2<ChunkKey, byte[]> report) {
        return new String(report._2(), UTF_8);
    }
}
