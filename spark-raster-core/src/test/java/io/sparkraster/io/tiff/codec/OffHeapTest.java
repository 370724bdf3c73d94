package io.sparkraster.io.tiff.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.io.MemoryFile;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import io.sparkraster.io.tiff.write.CogBand;
import io.sparkraster.io.tiff.write.CogLayout;
import io.sparkraster.io.tiff.write.CogOptions;
import io.sparkraster.io.tiff.write.Cogs;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Native codecs do not keep the garbage collector from running. */
class OffHeapTest {
    private static final Grid GRID = new Grid(Affine.fromOrigin(0, 0, 10, 10), 1024, 1024);
    private static final int COLLECTIONS = 12;

    @ParameterizedTest
    @EnumSource(names = {"DEFLATE", "ZSTD"})
    void garbageIsCollectedWhileBlocksAreWrittenAndRead(CogOptions.Codec codec) throws InterruptedException {
        CogLayout layout = new CogLayout(
                "block.tif",
                GRID,
                null,
                List.of(new CogBand("v", Encoding.of(CellType.UINT16))),
                new CogOptions(codec, GRID.width(), CogOptions.Overviews.NONE, false));
        double[] values =
                new Random(1).ints(1024 * 1024, 0, 40).asDoubleStream().toArray();
        assertThat(refusedCollectionsDuring(() -> Cogs.toBytes(layout, values))).isLessThan(2);

        CellBuffer cells = new CellBuffer();
        try (RasterReader reader = Rasters.open(new MemoryFile("block.tif", Cogs.toBytes(layout, values)))) {
            assertThat(refusedCollectionsDuring(() -> reader.read(1, GRID.extent(), cells)))
                    .isLessThan(2);
            assertThat(reader.blocksDecoded()).isGreaterThan(1);
        }
    }

    /** One may be refused by chance, as loading a class from a jar also holds the collector off. */
    private static int refusedCollectionsDuring(Runnable work) throws InterruptedException {
        AtomicBoolean done = new AtomicBoolean();
        CountDownLatch started = new CountDownLatch(1);
        work.run();
        CompletableFuture<Void> worker = CompletableFuture.runAsync(() -> {
            started.countDown();
            do {
                work.run();
            } while (!done.get());
        });
        started.await();
        int refused = 0;
        for (int i = 0; i < COLLECTIONS; i++) {
            Thread.sleep(7);
            WeakReference<Object> garbage = new WeakReference<>(new Object());
            System.gc();
            refused += garbage.refersTo(null) ? 0 : 1;
        }
        done.set(true);
        worker.join();
        return refused;
    }
}
