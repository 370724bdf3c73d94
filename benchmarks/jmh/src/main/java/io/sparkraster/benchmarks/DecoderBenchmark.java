package io.sparkraster.benchmarks;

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
import io.sparkraster.tile.Cells;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A block of 16-bit cells, from the bytes of a file in memory to a reused buffer. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up
public class DecoderBenchmark extends BlockBenchmark {
    @Param({"DEFLATE", "ZSTD", "LZW", "NONE"})
    public CogOptions.Codec codec;

    private final CellBuffer buffer = new CellBuffer();
    private RasterReader reader;

    @Setup
    public void writeFile() {
        Cells band = reflectances(800);
        CogLayout layout = new CogLayout(
                "block.tif",
                new Grid(Affine.fromOrigin(0, 0, 10, 10), EDGE, EDGE),
                null,
                List.of(new CogBand("red", band.encoding())),
                new CogOptions(codec, EDGE, CogOptions.Overviews.NONE, false));
        reader = Rasters.open(new MemoryFile(layout.name(), Cogs.toBytes(layout, band)));
    }

    @Benchmark
    public CellBuffer decode() {
        reader.read(1, BLOCK, buffer);
        return buffer;
    }

    @TearDown
    public void close() {
        if (reader.blocksDecoded() < 2) {
            throw new IllegalStateException("The block came from a cache, so nothing was measured");
        }
        reader.close();
    }
}
