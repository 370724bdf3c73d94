package io.sparkraster.cli;

import io.sparkraster.ops.Operation;
import io.sparkraster.ops.Operations;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine;

/** The commands of the command line. */
final class Commands {
    private final Map<String, Supplier<CommandLine>> byName = new LinkedHashMap<>();

    private Commands() {
        byName.put("demo", () -> new CommandLine(new DemoCommand()));
        byName.put("info", InfoCommand::commandLine);
        add(Operations.ZONAL, OperationCommand::ofTable);
        add(Operations.SAMPLE, OperationCommand::ofTable);
        Stream.of(
                        Operations.CALC,
                        Operations.CLIP,
                        Operations.WARP,
                        Operations.MOSAIC,
                        Operations.COMPOSITE,
                        Operations.SERIES,
                        Operations.EDIT)
                .forEach(this::addRasters);
        add(Operations.PLOT, OperationCommand::ofPicture);
        Stream.of(Operations.FOCAL, Operations.FILL, Operations.SIEVE).forEach(this::addRasters);
        add(Operations.POLYGONIZE, OperationCommand::ofTable);
        Stream.of(Operations.RASTERIZE, Operations.INTERPOLATE).forEach(this::addRasters);
        add(Operations.PIXELS, OperationCommand::ofTable);
        add(Operations.CHIPS, OperationCommand::ofFolder);
        byName.put("sql", () -> new CommandLine(new SqlCommand()));
    }

    /** What makes each, in the order of the help. The map is the caller's own. */
    static Map<String, Supplier<CommandLine>> byName() {
        return new Commands().byName;
    }

    private void addRasters(Operation<Dataset<Row>> operation) {
        add(operation, OperationCommand::ofRasters);
    }

    private <R> void add(Operation<R> operation, Function<Operation<R>, CommandLine> command) {
        byName.put(operation.name(), () -> command.apply(operation));
    }
}
