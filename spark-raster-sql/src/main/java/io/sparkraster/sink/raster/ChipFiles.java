package io.sparkraster.sink.raster;

import static io.sparkraster.Spelling.spell;
import static java.util.Objects.requireNonNull;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.catalyst.Frames;
import io.sparkraster.catalyst.JavaSerialized;
import io.sparkraster.catalyst.PackedRows;
import io.sparkraster.engine.ReadForecast;
import io.sparkraster.engine.chips.Chip;
import io.sparkraster.engine.chips.ChipsJob;
import io.sparkraster.grid.Window;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.MemoryFile;
import io.sparkraster.io.Rasters;
import io.sparkraster.io.tiff.write.CogAssembler;
import io.sparkraster.io.tiff.write.CogLayout;
import io.sparkraster.io.tiff.write.CogOptions;
import io.sparkraster.io.tiff.write.CogPart;
import io.sparkraster.io.tiff.write.CogPartWriter;
import io.sparkraster.io.tiff.write.PartStore;
import io.sparkraster.io.tiff.write.Rounding;
import io.sparkraster.option.Option;
import io.sparkraster.sink.TableOutput;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.sink.folder.Overwrite;
import io.sparkraster.sink.folder.ScratchFolder;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.Storage;
import io.sparkraster.tile.canvas.Canvas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Writes a GeoTIFF of each chip, within the task that cuts it, and then an index. Files appear once all are complete. */
public final class ChipFiles {
    /** Those of writing rasters that apply to chips. */
    public static final List<Option<?>> OPTIONS = WriteOptions.OPTIONS.stream()
            .filter(option -> Set.of("out_type", "out_nodata", "out_scale", "out_offset", "compress")
                    .contains(option.name()))
            .toList();

    private static final String INDEX = "index.csv";

    /** A chip's file, and its row of the index. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Written(CogJob.Staged file, byte[] row, List<Rounding> roundings) implements Serializable {}

    /** A chip's compressed blocks, until they are put together. */
    private static final class MemoryParts implements PartStore {
        private final Map<String, ByteArrayOutputStream> parts = new HashMap<>();

        @Override
        public OutputStream create(String name) {
            return parts.computeIfAbsent(name, first -> new ByteArrayOutputStream());
        }

        @Override
        public InputFile open(String name) {
            return new MemoryFile(name, requireNonNull(parts.get(name)).toByteArray());
        }
    }

    private final String path;
    private final boolean overwrite;
    private final Map<String, String> options = new HashMap<>();

    /** Takes its own from the options, and checks them. {@code size} is the edge of a chip. */
    public ChipFiles(String path, boolean overwrite, Map<String, String> given, int size) {
        if (path.isBlank() || Rasters.isTiffName(path)) {
            throw new RasterException("Chips are written to a folder, with a file for each; '%s' is not the name of one"
                    .formatted(Locations.redact(path)));
        }
        this.path = path.replaceFirst("/*$", "/");
        this.overwrite = overwrite;
        OPTIONS.stream()
                .map(Option::name)
                .filter(given::containsKey)
                .forEach(name -> options.put(name, given.get(name)));
        int block = CogOptions.SMALLEST_BLOCK * ((size - 1) / CogOptions.SMALLEST_BLOCK + 1);
        options.put("block_size", Integer.toString(Math.min(block, CogOptions.DEFAULT.blockSize())));
        options.put("overviews", "none");
        WriteOptions.of(options);
    }

    /** Checks the folder before it asks for the chips. Returns the rows of the index, in the order of their paths. */
    public JavaRDD<InternalRow> write(SparkSession spark, ChipsJob job) {
        try {
            OutputPath outlet = new OutputPath(path, Storage.of(spark, Map.of()));
            if (!overwrite && outlet.isTaken()) {
                throw new RasterException(outlet.path("")
                        + spell(": is not empty; name another folder, or give {overwrite} to replace the files in it"));
            }
            JavaRDD<Chip> chips = job.chips(true);
            if (ReadForecast.isRunning(spark)) {
                chips.count();
                return JavaSparkContext.fromSparkContext(spark.sparkContext()).emptyRDD();
            }
            List<Written> written;
            try (ScratchFolder staging = new ScratchFolder(outlet.folder())) {
                written = stage(
                        chips,
                        new Stager(outlet.folder(), staging.name(), outlet.path(""), options, job.indexSchema()));
                Rounding.check(outlet.path(""), written.stream().flatMap(chip -> chip.roundings.stream()));
                List<CogJob.Staged> files = written.stream().map(Written::file).toList();
                Overwrite.run(
                        outlet.folder(),
                        outlet.path(""),
                        files.stream().map(CogJob.Staged::name).toList(),
                        () -> staging.commit(() -> outlet.commit(files)));
            }
            warnOfOthers(outlet, written);
            int fields = job.indexSchema().size();
            JavaRDD<InternalRow> index = JavaSparkContext.fromSparkContext(spark.sparkContext())
                    .parallelize(written.stream().map(Written::row).collect(Collectors.toCollection(ArrayList::new)))
                    .map(row -> PackedRows.view(row, fields));
            TableOutput.to(path + INDEX).overwrite().write(Frames.create(spark, index, job.indexSchema()));
            return index;
        } catch (IOException | InvalidPathException e) {
            throw Staging.failure(path, e);
        }
    }

    private static List<Written> stage(JavaRDD<Chip> chips, Stager stager) {
        JavaSerialized<Stager> shared = JavaSerialized.of(stager);
        return chips
                .mapPartitions(own ->
                        List.of(JavaSerialized.of(shared.value().stage(own))).iterator())
                .collect()
                .stream()
                .flatMap(ofTask -> ofTask.value().stream())
                .sorted(Comparator.comparing(chip -> chip.file.name()))
                .toList();
    }

    private static void warnOfOthers(OutputPath outlet, List<Written> written) throws IOException {
        Set<String> names = written.stream().map(chip -> chip.file.name()).collect(Collectors.toSet());
        long others = outlet.folder().list().stream()
                .filter(name -> Rasters.isTiffName(name) && !names.contains(name))
                .count();
        if (others > 0) {
            Warnings.warn(
                    "%s also holds %d older GeoTIFFs, which are not in %s".formatted(outlet.path(""), others, INDEX));
        }
    }

    /** What a task needs to write its chips. {@code prefix} is the folder as results show it. */
    private record Stager(Folder folder, String scratch, String prefix, Map<String, String> options, StructType index)
            implements Serializable {
        List<Written> stage(Iterator<Chip> chips) {
            WriteOptions write = WriteOptions.of(options);
            Function<InternalRow, byte[]> packer =
                    PackedRows.packer(index, IntStream.range(0, index.size()).toArray());
            List<Written> written = new ArrayList<>();
            chips.forEachRemaining(chip -> {
                String name = chip.info().scene() + ".tif";
                try {
                    written.add(stage(
                            chip,
                            name,
                            write.layout(prefix + name, chip.info()),
                            packer.apply(chip.toIndex(prefix + name))));
                } catch (IOException e) {
                    throw Staging.failure(prefix + name, e);
                }
            });
            return written;
        }

        private Written stage(Chip chip, String name, CogLayout layout, byte[] row) throws IOException {
            MemoryParts parts = new MemoryParts();
            Window whole = chip.info().grid().extent();
            CogPart part;
            try (CogPartWriter writer = new CogPartWriter(layout, parts)) {
                for (Window block : whole.split(layout.blockSize(), layout.blockSize())) {
                    writer.add(block, block.equals(whole) ? chip.cells() : Canvas.cut(chip.cells(), whole, block));
                }
                part = writer.finish();
            }
            CogAssembler assembler = new CogAssembler(layout, List.of(part));
            String place = folder.stage(name, scratch, out -> assembler.write(parts, out));
            return new Written(
                    new CogJob.Staged(place, name),
                    row,
                    assembler.roundings().stream()
                            .filter(band -> !band.type().isFloating())
                            .toList());
        }
    }
}
