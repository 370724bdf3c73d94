package io.sparkraster.warp;

import io.sparkraster.grid.Window;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.layer.LayerReader;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.canvas.Canvas;

/** Copies the stored cell under each centre, bit for bit. */
final class NearestResampler extends Resampler {
    NearestResampler(SourceMap map, Window window, LayerInfo source) {
        super(window, source);
        SourceMap.Points centres = map.centres(window);
        for (int i = 0; i < left.length; i++) {
            if (isInside(centres.cols()[i], centres.rows()[i])) {
                left[i] = (int) Math.floor(centres.cols()[i]);
                top[i] = (int) centres.rows()[i];
                right[i] = left[i] + 1;
                bottom[i] = top[i] + 1;
            }
        }
    }

    @Override
    void fill(Window part, Window box, LayerReader reader, Canvas[] out) {
        Cells[] bands = reader.read(box);
        for (int band = 0; band < bands.length; band++) {
            CellBuffer cells = bands[band].buffer();
            CellBuffer mask = bands[band].mask();
            for (int y = part.rowOff(); y < part.rowEnd(); y++) {
                for (int i = y * window.width() + part.colOff(), stop = i + part.width(); i < stop; i++) {
                    int col = left[i] - box.colOff();
                    int row = top[i] - box.rowOff();
                    if (left[i] < right[i] && (mask == null || mask.bits(col, row) != 0)) {
                        out[band].set(i, cells.bits(col, row));
                    }
                }
            }
        }
    }
}
