package io.sparkraster.algebra;

import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.PixelBatch;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows of pixels for tests to evaluate expressions on. */
final class Pixels {
    private final Map<String, Cells> bands = new LinkedHashMap<>();
    private int width = 1;

    Pixels with(String name, double... values) {
        return with(name, Encoding.of(CellType.FLOAT64), values);
    }

    Pixels with(String name, Encoding encoding, double... stored) {
        return with(name, cells(encoding, null, stored));
    }

    Pixels with(String name, Cells cells) {
        bands.put(name, cells);
        width = cells.buffer().width();
        return this;
    }

    static Cells cells(Encoding encoding, byte @Nullable [] mask, double... stored) {
        CellBuffer buffer = new CellBuffer();
        byte[] data = buffer.reset(encoding.type(), stored.length, 1);
        for (int i = 0; i < stored.length; i++) {
            CellBits.write(encoding.type(), data, i, CellBits.fromDouble(encoding.type(), stored[i]));
        }
        return new Cells(encoding, buffer, mask == null ? null : CellBuffer.wrap(CellType.UINT8, mask.length, 1, mask));
    }

    double[] evaluate(String expression) {
        return evaluate(expression, null)[0];
    }

    double[][] evaluate(String expressions, @Nullable String where) {
        List<String> names = List.copyOf(bands.keySet());
        PixelProgram program = PixelProgram.compile(
                PixelExpression.parseList(expressions, names),
                where == null ? null : PixelExpression.parse(where, names),
                names);
        program.bind(bands.values().toArray(Cells[]::new), (batch, out) -> Arrays.fill(out, 100));
        return Arrays.stream(program.evaluate(new PixelBatch(0, 0, width)))
                .map(values -> Arrays.copyOf(values, width))
                .toArray(double[][]::new);
    }
}
