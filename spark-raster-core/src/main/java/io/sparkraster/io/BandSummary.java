package io.sparkraster.io;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.PixelBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Statistics of a band's stored values, without the missing ones. All but the count are NaN where it is 0.
 *
 * @param stddev the population form
 */
public record BandSummary(long count, double min, double max, double mean, double stddev) {
    private static final int WINDOW_PIXELS = 1 << 16;
    /** Bounds the memory that one announcement takes. */
    private static final int READS_ANNOUNCED = 1 << 12;

    /** Reads the whole raster once. */
    static List<BandSummary> ofAll(RasterReader reader) {
        RasterInfo info = reader.info();
        int[] bands = IntStream.rangeClosed(1, info.bands().size()).toArray();
        List<Moments> moments =
                Stream.generate(Moments::new).limit(bands.length).toList();
        int blocksHigh = (int) Math.max(1, WINDOW_PIXELS / ((long) info.blockWidth() * info.blockHeight()));
        int windowHeight = blocksHigh * info.blockHeight();
        List<Window> pending = new ArrayList<>();
        for (long top = 0; top < info.height(); top += windowHeight) {
            Window row = Window.between(0, (int) top, info.width(), (int) Math.min(info.height(), top + windowHeight));
            for (long left = 0; left < info.width(); left += info.blockWidth()) {
                int width = (int) Math.min(info.blockWidth(), info.width() - left);
                pending.add(new Window((int) left, row.rowOff(), width, row.height()));
                if ((long) pending.size() * bands.length >= READS_ANNOUNCED) {
                    add(reader, pending, bands, moments);
                    pending.clear();
                }
            }
        }
        add(reader, pending, bands, moments);
        return moments.stream().map(Moments::summary).toList();
    }

    private static void add(RasterReader reader, List<Window> windows, int[] bands, List<Moments> moments) {
        double[] values = new double[PixelBatch.CAPACITY];
        BandReader band = BandReader.of(reader, 1);
        reader.willRead(windows, bands);
        for (Window window : windows) {
            List<PixelBatch> batches = List.of();
            for (int number : bands) {
                band = band.forBand(number);
                Cells cells = band.read(window);
                // Only after a read is the size that the header claims known to be real.
                batches = batches.isEmpty() ? PixelBatch.covering(window.width(), window.height()) : batches;
                for (PixelBatch batch : batches) {
                    cells.gatherStored(batch, values);
                    moments.get(number - 1).add(values, batch.size());
                }
            }
        }
    }

    /** Two passes over each batch, merged by the formula of Chan, Golub and LeVeque. */
    private static final class Moments {
        private long count;
        private double min = Double.POSITIVE_INFINITY;
        private double max = Double.NEGATIVE_INFINITY;
        private double sum;
        private double squares;

        void add(double[] values, int size) {
            int valid = 0;
            double batchSum = 0;
            for (int i = 0; i < size; i++) {
                double value = values[i];
                if (!Double.isNaN(value)) {
                    values[valid++] = value;
                    batchSum += value;
                    min = value < min ? value : min;
                    max = value > max ? value : max;
                }
            }
            if (valid == 0) {
                return;
            }
            double batchMean = batchSum / valid;
            double batchSquares = 0;
            for (int i = 0; i < valid; i++) {
                batchSquares += (values[i] - batchMean) * (values[i] - batchMean);
            }
            double shift = count == 0 ? 0 : batchMean - sum / (double) count;
            squares += batchSquares + shift * shift * ((double) count * valid / (double) (count + valid));
            sum += batchSum;
            count += valid;
        }

        BandSummary summary() {
            return count == 0
                    ? new BandSummary(0, Double.NaN, Double.NaN, Double.NaN, Double.NaN)
                    : new BandSummary(count, min, max, sum / (double) count, Math.sqrt(squares / (double) count));
        }
    }
}
