package io.sparkraster.tile;

import io.sparkraster.grid.Window;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cells that are computed when they are asked for. Gathering them computes one batch at a time and stores nothing, so a
 * chain of calculations stays within the processor's cache. Any other use stores all of them, once. For one thread.
 */
public final class DeferredCells extends Cells {
    private final int width;
    private final int height;
    private final Function<PixelBatch, double[]> compute;
    private final Supplier<Cells> store;
    private final Function<PixelBatch, @Nullable PixelBatch> nonZero;
    private @Nullable Cells stored;
    private @Nullable PixelBatch lastBatch;
    private double[] lastValues = new double[0];

    /**
     * @param compute gives a batch's scaled values, which last until it is called again
     * @param store gives cells of this encoding with the same values
     */
    public DeferredCells(
            Encoding encoding, Window window, Function<PixelBatch, double[]> compute, Supplier<Cells> store) {
        this(encoding, window, compute, store, batch -> null);
    }

    /** As above, with a way to find {@link #nonZero}. */
    public DeferredCells(
            Encoding encoding,
            Window window,
            Function<PixelBatch, double[]> compute,
            Supplier<Cells> store,
            Function<PixelBatch, @Nullable PixelBatch> nonZero) {
        super(encoding, new CellBuffer(), null);
        this.width = window.width();
        this.height = window.height();
        this.compute = compute;
        this.store = store;
        this.nonZero = nonZero;
    }

    /** The pixels that are neither missing nor 0, if that is known without computing them; otherwise null. */
    public @Nullable PixelBatch nonZero(PixelBatch batch) {
        return nonZero.apply(batch);
    }

    private Cells whole() {
        if (stored == null) {
            stored = store.get();
        }
        return stored;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A program that reads a band twice passes the same batch.
    public void gather(PixelBatch batch, double[] out) {
        if (stored != null) {
            stored.gather(batch, out);
            return;
        }
        if (batch != lastBatch) {
            lastValues = compute.apply(batch);
            lastBatch = batch;
        }
        System.arraycopy(lastValues, 0, out, 0, batch.size());
    }

    @Override
    public void gatherStored(PixelBatch batch, double[] out) {
        if (encoding().isScaled()) {
            whole().gatherStored(batch, out);
        } else {
            gather(batch, out);
        }
    }

    @Override
    public void gatherThrough(PixelBatch batch, double[] table, double masked, double[] out) {
        whole().gatherThrough(batch, table, masked, out);
    }

    @Override
    public double[] values() {
        return values(width, height);
    }

    @Override
    public double stored(int col, int row) {
        return whole().stored(col, row);
    }

    @Override
    public boolean isValid(int cell) {
        return whole().isValid(cell);
    }

    @Override
    public CellBuffer buffer() {
        return whole().buffer();
    }

    @Override
    public @Nullable CellBuffer mask() {
        return whole().mask();
    }
}
