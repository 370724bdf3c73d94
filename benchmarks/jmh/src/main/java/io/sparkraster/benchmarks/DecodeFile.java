package io.sparkraster.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sparkraster.grid.Window;
import io.sparkraster.io.LocalFile;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import io.sparkraster.tile.CellBuffer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Our half of {@code decode.py}. For each line of input, {@code WINDOW_WIDTH WINDOW_HEIGHT PATH}, it opens the file, reads
 * all of it, and prints the seconds of this thread's processor time, then the CRC-32 of the last pixels that it read.
 */
public final class DecodeFile {
    private DecodeFile() {}

    public static void main(String[] arguments) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        CellBuffer buffer = new CellBuffer();
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] words = line.split(" ", 3);
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            decode(Path.of(words[2]), Integer.parseInt(words[0]), Integer.parseInt(words[1]), buffer);
            long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
            CRC32 checksum = new CRC32();
            checksum.update(buffer.toByteArray());
            System.out.println((double) nanos / 1e9 + " " + checksum.getValue());
        }
    }

    private static void decode(Path path, int width, int height, CellBuffer buffer) {
        try (RasterReader reader = Rasters.open(LocalFile.of(path))) {
            List<Window> windows = reader.info().grid().extent().split(width, height);
            int[] bands = IntStream.rangeClosed(1, reader.info().bands().size()).toArray();
            reader.willRead(windows, bands);
            for (Window window : windows) {
                for (int band : bands) {
                    reader.read(band, window, buffer);
                }
            }
        }
    }
}
