package io.sparkraster.cli;

import io.sparkraster.RasterException;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.engine.raster.TimeOptions;
import io.sparkraster.engine.zonal.ZonalOptions;
import io.sparkraster.ops.Operation;
import io.sparkraster.ops.OperationCall;
import io.sparkraster.ops.Operations;
import io.sparkraster.ops.Plot;
import io.sparkraster.ops.Zones;
import io.sparkraster.option.Option;
import io.sparkraster.option.OptionType;
import io.sparkraster.option.Settings;
import io.sparkraster.option.SharedOptions;
import io.sparkraster.sink.raster.RasterOutput;
import io.sparkraster.sink.raster.WriteOptions;
import io.sparkraster.sink.resume.ResumeOptions;
import io.sparkraster.sink.resume.ResumedTable;
import io.sparkraster.source.zones.ZoneSource;
import io.sparkraster.zonal.GroundBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The command of an operation. Its flags are made from the operation's inputs and options; a subclass adds those of the
 * output, and writes the result.
 */
abstract class OperationCommand<R> implements Runnable {
    final CommandSpec spec = CommandSpec.wrapWithoutInspection(this);

    final Operation<R> operation;

    private final @Nullable RasterFlags rasters;
    private final @Nullable ZoneFlags zones;
    private final OptionFlags options;
    final JobFlags job;

    private OperationCommand(Operation<R> operation, boolean needsRasters) {
        this.operation = operation;
        spec.name(operation.name())
                .usageMessage()
                .description(operation.summary())
                .sortOptions(false);
        rasters = inputs(operation, OptionType.TILES).isEmpty() ? null : new RasterFlags(spec, needsRasters);
        zones = inputs(operation, OptionType.ZONES).isEmpty() ? null : new ZoneFlags(spec);
        options = new OptionFlags(spec, operation.options());
        job = new JobFlags(spec, rasters != null);
    }

    /** For an operation whose result is written as rasters. */
    static CommandLine ofRasters(Operation<Dataset<Row>> operation) {
        return new CommandLine(new ToRasters(operation).spec);
    }

    /** For one whose result is a table. */
    static CommandLine ofTable(Operation<Dataset<Row>> operation) {
        return new CommandLine(new ToTable(operation).spec);
    }

    /** For one that writes the files of a folder itself, once its result is used. */
    static CommandLine ofFolder(Operation<Dataset<Row>> operation) {
        return new CommandLine(new ToFolder(operation).spec);
    }

    static CommandLine ofPicture(Operation<Plot> operation) {
        return new CommandLine(new ToPicture(operation).spec);
    }

    /** Does all that needs no Spark, so that a bad flag is refused at once, and returns the rest of the work. */
    final Function<SparkSession, R> prepare(Map<String, String> moreOptions) {
        return prepare(moreOptions, null);
    }

    /** The same, for a job that is resumed into a folder unless that is null. */
    final Function<SparkSession, R> prepare(Map<String, String> moreOptions, @Nullable String resumed) {
        job.check();
        options.settings();
        if (operation.options().contains(TimeOptions.COMPOSITE)) {
            TimeOptions.ofComposite(options.texts());
        }
        Map<String, String> shared = new HashMap<>(rasters == null ? Map.of() : rasters.check());
        Double buffer = zones == null ? null : zones.buffer();
        if (buffer != null) {
            shared.put(GroundBuffer.OPTION.name(), buffer.toString());
        }
        shared.keySet().retainAll(operation.options().stream().map(Option::name).toList());
        // An operation that dissolves zones must do so before it buffers them.
        boolean buffersHere = !shared.containsKey(GroundBuffer.OPTION.name());
        shared.putAll(moreOptions);
        OptionalInt cells = zones == null ? OptionalInt.empty() : zones.cellResolution();
        if (cells.isPresent() && (rasters == null || !rasters.areGiven())) {
            throw new RasterException(
                    "H3 zones cover rasters, and none are given; name a file with a column h3 instead");
        }
        ZoneSource zoneFile = zones == null || cells.isPresent() ? null : zones.prefetch();
        if (zoneFile == null
                && cells.isEmpty()
                && inputs(operation, OptionType.ZONES).stream().anyMatch(Option::isRequired)) {
            throw new RasterException("%s needs %s: give them with --zones"
                    .formatted(
                            operation.name(),
                            inputs(operation, OptionType.ZONES).get(0).name()));
        }
        boolean zonesAlone = rasters != null && !rasters.areGiven();
        if (zonesAlone && zoneFile == null) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(), "Missing required parameter: 'PATH', or --zones with a file of results");
        }
        return spark -> {
            Map<String, Dataset<Row>> tables = new HashMap<>();
            if (rasters != null && !zonesAlone) {
                tables.put(
                        inputs(operation, OptionType.TILES).get(0).name(),
                        job.noting(rasters.read(
                                spark, resumed == null ? Map.of() : JobFlags.readOptionsToResume(spark, resumed))));
            }
            if (zoneFile != null || cells.isPresent()) {
                Dataset<Row> shapes = zoneFile != null
                        ? zoneFile.read(spark)
                        : Zones.h3(Objects.requireNonNull(tables.get(SharedOptions.TILES.name())), cells.orElseThrow());
                tables.put(
                        inputs(operation, zonesAlone ? OptionType.TILES : OptionType.ZONES)
                                .get(0)
                                .name(),
                        buffer != null && buffersHere ? Zones.buffer(shapes, buffer) : shapes);
            }
            return operation
                    .body()
                    .apply(new OperationCall(operation.options(), tables, Settings.merge(options.texts(), shared)));
        };
    }

    private static List<Option<?>> inputs(Operation<?> operation, OptionType type) {
        return operation.options().stream()
                .filter(option -> option.type() == type)
                .toList();
    }

    private static final class ToRasters extends OperationCommand<Dataset<Row>> {
        private final OptionFlags out = new OptionFlags(spec, WriteOptions.OPTIONS);
        private final SparkFlags sparkFlags = SparkFlags.addTo(spec);

        ToRasters(Operation<Dataset<Row>> operation) {
            super(operation, true);
        }

        @Override
        public void run() {
            RasterOutput output = Operations.output(out.call());
            output.check();
            String path = out.call().get(WriteOptions.PATH);
            Function<SparkSession, Dataset<Row>> tiles = prepare(Map.of(), output.resumes() ? path : null);
            SparkSession spark = sparkFlags.session();
            job.run(spark, "table", () -> {
                int files = output.writeTiles(spark, () -> tiles.apply(spark)).size();
                if (output.resumes()) {
                    job.report(files, path);
                }
            });
        }
    }

    private static final class ToTable extends OperationCommand<Dataset<Row>> {
        private final TableFlags out = TableFlags.addTo(spec);
        private final boolean ofZones = operation.options().contains(ZonalOptions.GEOMETRY);
        private final OptionFlags resume =
                new OptionFlags(spec, ofZones ? List.of(ResumeOptions.RESUME, ResumeOptions.BATCH_SIZE) : List.of());
        private final SparkFlags sparkFlags = SparkFlags.addTo(spec);

        ToTable(Operation<Dataset<Row>> operation) {
            super(operation, true);
        }

        @Override
        public void run() {
            String folder = ofZones && ResumeOptions.resumes(resume.settings()) ? out.folderToResume() : null;
            boolean isChart = ofZones && out.isChart();
            if (folder == null && !isChart) {
                out.check();
            }
            boolean addsGeometry = ofZones && !isChart && out.needsGeometry();
            Function<SparkSession, Dataset<Row>> table =
                    prepare(addsGeometry ? Map.of(ZonalOptions.GEOMETRY.name(), "true") : Map.of(), folder);
            SparkSession spark = sparkFlags.session();
            job.run(spark, out.printedFormat(), () -> {
                if (folder != null) {
                    Integer size = resume.settings().given(ResumeOptions.BATCH_SIZE);
                    ResumedTable output = ResumedTable.to(folder);
                    job.report(
                            (size == null ? output : output.batchSize(size))
                                    .write(table.apply(spark))
                                    .size(),
                            folder);
                } else if (isChart && !job.isDry()) {
                    out.writeChart(table.apply(spark));
                } else {
                    out.write(table.apply(spark));
                }
            });
        }
    }

    private static final class ToFolder extends OperationCommand<Dataset<Row>> {
        private final SparkFlags sparkFlags = SparkFlags.addTo(spec);

        ToFolder(Operation<Dataset<Row>> operation) {
            super(operation, true);
        }

        @Override
        public void run() {
            if (spec.findOption("--out").getValue() == null) {
                throw new CommandLine.ParameterException(spec.commandLine(), "Missing required option: '--out=DIR'");
            }
            Function<SparkSession, Dataset<Row>> index = prepare(Map.of());
            SparkSession spark = sparkFlags.session();
            job.run(spark, "table", () -> {
                long files = Frames.rows(index.apply(spark)).count();
                if (!job.isDry()) {
                    spec.commandLine().getErr().printf("Wrote %d %s and their index%n", files, operation.name());
                }
            });
        }
    }

    private static final class ToPicture extends OperationCommand<Plot> {
        private static final Option<String> OUT = Option.text("out").required().help("FILE.png", "The picture.");

        private final OptionFlags out = new OptionFlags(spec, List.of(OUT));
        private final SparkFlags sparkFlags = SparkFlags.addTo(spec);

        ToPicture(Operation<Plot> operation) {
            super(operation, false);
        }

        @Override
        public void run() {
            Function<SparkSession, Plot> plot = prepare(Map.of());
            SparkSession spark = sparkFlags.session();
            job.run(spark, "table", () -> plot.apply(spark).write(out.settings().get(OUT)));
        }
    }
}
