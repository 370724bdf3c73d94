package io.sparkraster.benchmarks;

import io.sparkraster.algebra.PixelExpression;
import io.sparkraster.algebra.PixelProgram;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.PixelBatch;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** An expression of the pixel language over decoded cells, with and without a cloud mask. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls the set-up
public class EvaluatorBenchmark extends BlockBenchmark {
    private static final List<String> BANDS = List.of("blue", "red", "nir", "scl");

    @Param({"red", "ndvi(nir, red)", "2.5 * (nir - red) / (nir + 6 * red - 7.5 * blue + 10000)"})
    public String expression;

    @Param({"false", "true"})
    public boolean masked;

    private final List<PixelBatch> batches = PixelBatch.covering(EDGE, EDGE);
    private final Cells[] bands = {reflectances(400), reflectances(800), reflectances(3000), classes()};
    private PixelProgram program;

    @Setup
    public void compile() {
        PixelExpression where = masked ? PixelExpression.parse("sentinel2_clear(scl)", BANDS) : null;
        program = PixelProgram.compile(List.of(PixelExpression.parse(expression, BANDS)), where, BANDS);
    }

    @Benchmark
    public void evaluate(Blackhole results) {
        program.bind(bands, null);
        for (PixelBatch batch : batches) {
            results.consume(program.evaluate(batch));
        }
    }
}
