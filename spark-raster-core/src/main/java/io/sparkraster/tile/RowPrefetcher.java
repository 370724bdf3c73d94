package io.sparkraster.tile;

/**
 * Draws a window's rows into the processor's cache, from the top down. Small zones read them in short runs, each of which
 * would otherwise wait for memory. For one thread.
 */
public final class RowPrefetcher {
    private static final int CACHE_LINE_BYTES = 64;

    private Cells[] bands = new Cells[0];
    private int fetchedRows;

    @SuppressWarnings("UnusedVariable") // The JIT would drop reads that lead nowhere.
    private int checksum;

    public void bind(Cells[] window) {
        bands = window;
        fetchedRows = 0;
    }

    /** The rows before this one, which must be within the window. */
    public void fetchTo(int endRow) {
        if (endRow > fetchedRows) {
            for (Cells band : bands) {
                int rowBytes = band.buffer().stride() * band.buffer().type().bytes();
                checksum += sumOfLines(band.buffer().data(), fetchedRows * rowBytes, endRow * rowBytes);
            }
            fetchedRows = endRow;
        }
    }

    private static int sumOfLines(byte[] data, int from, int to) {
        int sum = 0;
        for (int at = from, end = Math.min(to, data.length); at < end; at += CACHE_LINE_BYTES) {
            sum += data[at];
        }
        return sum;
    }
}
