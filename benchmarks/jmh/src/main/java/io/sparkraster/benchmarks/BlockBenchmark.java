package io.sparkraster.benchmarks;

import io.sparkraster.grid.Window;
import io.sparkraster.tile.CellBits;
import io.sparkraster.tile.CellBuffer;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Cells;
import io.sparkraster.tile.Encoding;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntBinaryOperator;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What the benchmarks share. One operation is the work for one block of 1024 x 1024 pixels. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
public abstract class BlockBenchmark {
    static final int EDGE = 1024;
    static final Window BLOCK = new Window(0, 0, EDGE, EDGE);

    /** Fields of an even brightness under sensor noise, which compress about as a satellite's band does. */
    static Cells reflectances(int brightness) {
        SplittableRandom random = new SplittableRandom(brightness);
        return cells(
                CellType.UINT16,
                (col, row) -> brightness + (col / 50 * 37 + row / 40 * 91) % 23 * 40 + random.nextInt(120));
    }

    /** Sentinel-2 scene classes: vegetation, with a fifth under cloud. */
    static Cells classes() {
        return cells(CellType.UINT8, (col, row) -> (col / 90 + row / 70) % 5 == 0 ? 9 : 4);
    }

    private static Cells cells(CellType type, IntBinaryOperator valueAt) {
        CellBuffer buffer = new CellBuffer();
        byte[] data = buffer.reset(type, EDGE, EDGE);
        for (int cell = 0; cell < EDGE * EDGE; cell++) {
            CellBits.write(type, data, cell, valueAt.applyAsInt(cell % EDGE, cell / EDGE));
        }
        return new Cells(Encoding.of(type).withNodata("0"), buffer, null);
    }
}
