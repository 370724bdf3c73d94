package io.sparkraster.gdal;

import io.sparkraster.grid.Window;
import io.sparkraster.io.RasterInfo;
import io.sparkraster.io.RasterReader;
import io.sparkraster.scene.ReadCounts;
import io.sparkraster.tile.CellBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * The one thread on which NetCDF and HDF files are opened, read and closed. The NetCDF library silences HDF5 only on the
 * thread that first uses it; on any other, each sound file prints pages of diagnostics. Little is lost, since GDAL lets
 * only one thread into that library at a time.
 */
public final class NetcdfThread {
    private static final ExecutorService THREAD = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(null, work, "spark-raster-netcdf", 0, false);
        thread.setDaemon(true);
        return thread;
    });

    private NetcdfThread() {}

    /** Waits through an interrupt, as a native call would: the work may be writing to the caller's buffer. */
    public static <T> T call(Supplier<T> work) {
        ReadCounts counts = ReadCounts.current();
        try {
            return CompletableFuture.supplyAsync(() -> counts.during(work), THREAD)
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** A reader that does all its work on this thread. */
    static RasterReader open(Supplier<RasterReader> opener) {
        return new Confined(call(opener));
    }

    private record Confined(RasterReader reader) implements RasterReader {
        @Override
        public RasterInfo info() {
            return reader.info();
        }

        @Override
        public void read(int band, Window window, CellBuffer into) {
            run(() -> reader.read(band, window, into));
        }

        @Override
        public void readMask(int band, Window window, CellBuffer into) {
            run(() -> reader.readMask(band, window, into));
        }

        @Override
        public long blocksDecoded() {
            return reader.blocksDecoded();
        }

        @Override
        public void close() {
            run(reader::close);
        }

        private static void run(Runnable work) {
            call(() -> {
                work.run();
                return work;
            });
        }
    }
}
