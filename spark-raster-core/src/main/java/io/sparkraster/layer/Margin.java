package io.sparkraster.layer;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.Cells;
import java.util.function.Consumer;

/** Reads each window together with its neighbours' pixels on all sides. Those beyond the raster are missing. */
public final class Margin implements LayerReader {
    private final LayerReader reader;
    private final LayerInfo info;
    private final int pixels;

    private Margin(LayerReader reader, LayerInfo info, int pixels) {
        this.reader = reader;
        this.info = info;
        this.pixels = pixels;
    }

    /** The reader also takes windows that lie partly or wholly beyond the raster. */
    public static LayerReader of(LayerReader reader, LayerInfo info, int pixels) {
        return new Margin(reader, info, pixels);
    }

    public static Window around(Window window, int pixels) {
        return Window.between(
                window.colOff() - pixels, window.rowOff() - pixels, window.colEnd() + pixels, window.rowEnd() + pixels);
    }

    /** As {@link #around}, but it ends at the raster's edge. */
    public static Window clipped(LayerInfo layer, Window window, int pixels) {
        return around(window, pixels).intersection(layer.grid().extent());
    }

    @Override
    public Cells[] read(Window window) {
        Window wide = around(window, pixels);
        Window inside = wide.intersection(info.grid().extent());
        if (inside.equals(wide)) {
            return reader.read(wide);
        }
        WindowAssembler collage = new WindowAssembler(info.bands(), wide);
        if (!inside.isEmpty()) {
            collage.paste(reader.read(inside), inside);
        }
        return collage.finish();
    }

    @Override
    public void needs(Window window, Consumer<SourceWindow> needs) {
        Window inside = clipped(info, window, pixels);
        if (!inside.isEmpty()) {
            reader.needs(inside, needs);
        }
    }
}
