package io.sparkraster.sink.raster;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import io.sparkraster.engine.InputReads;
import io.sparkraster.engine.JobSignature;
import io.sparkraster.engine.LayerSet;
import io.sparkraster.engine.ReadForecast;
import io.sparkraster.gdal.GdalFormats;
import io.sparkraster.io.Rasters;
import io.sparkraster.io.tiff.write.CogLayout;
import io.sparkraster.layer.LayerInfo;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneBand;
import io.sparkraster.sink.folder.Overwrite;
import io.sparkraster.sink.folder.ScratchFolder;
import io.sparkraster.sink.resume.Ledger;
import io.sparkraster.sink.resume.ResumeOptions;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.Storage;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Writes rasters to a file, or to a folder with one file for each scene. A file appears only once it is complete. */
public final class RasterOutput {
    /** What to do about earlier results. */
    public enum Mode {
        /** Adds files, and fails if one is there already. */
        ADD,
        /** Adds files, and replaces those that are there already. */
        REPLACE,
        /** Fails if the file exists, or the folder holds anything. */
        FAIL_IF_ANY,
        /** Does nothing if the file exists, or the folder holds anything. */
        SKIP_IF_ANY,
        /** As {@link #REPLACE}, and then deletes the folder's other rasters of the same format. */
        REPLACE_ALL
    }

    /** A scene and its file. */
    public record Written(LayerInfo layer, String path) {}

    /** Ends the name of a write option in the signature of a resumed job. */
    private static final String OF_WRITE = " of write";

    private final String path;
    private final Mode mode;
    private final Map<String, String> given;
    private final WriteOptions options;

    /** Checks the options. */
    public RasterOutput(String path, Mode mode, Map<String, String> options) {
        this.path = path;
        this.mode = mode;
        this.given = options;
        this.options = WriteOptions.of(options);
        if (this.options.resumes() && mode != Mode.ADD && mode != Mode.FAIL_IF_ANY) {
            throw ResumeOptions.cannotOverwrite();
        }
    }

    /** The output of the resumed job whose results a folder holds, with its options. */
    public static RasterOutput resuming(SparkSession spark, String folder) {
        Map<String, String> options = new HashMap<>(Map.of(ResumeOptions.RESUME.name(), "true"));
        Ledger.signatureAt(folder, Storage.of(spark, Map.of())).forEach((name, value) -> {
            if (name.endsWith(OF_WRITE)) {
                options.put(name.substring(0, name.length() - OF_WRITE.length()), value);
            }
        });
        return new RasterOutput(folder, Mode.ADD, options);
    }

    /** Reads the tiles as a write with the default options does, and keeps nothing. */
    public static void forecast(Dataset<Row> tiles) {
        // A Python function's result has layers only once it has been given pixels.
        ReadForecast.untilPixelsAreUsed(() -> countBlocks(InputReads.layersOrNone(tiles)));
    }

    private static long countBlocks(LayerSet layers) {
        WriteOptions defaults = WriteOptions.of(Map.of());
        return layers.layers().isEmpty()
                ? 0
                : CogJob.blocks(
                                layers,
                                layers.infos().stream()
                                        .map(info -> defaults.layout("result.tif", info))
                                        .toList())
                        .count();
    }

    /** Refuses a local file that is not to be replaced, which needs no Spark. */
    public void check() {
        if (mode == Mode.ADD && !options.resumes() && Locations.isSurelyLocal(path) && new File(path).isFile()) {
            throw OutputPath.taken(path);
        }
    }

    public boolean resumes() {
        return options.resumes();
    }

    /** Checks the output before it asks for the tiles. */
    public List<Written> writeTiles(SparkSession spark, Supplier<Dataset<Row>> source) {
        if (!options.resumes()) {
            return write(spark, () -> InputReads.layersOrNone(source.get()));
        }
        try {
            Storage storage = Storage.of(spark, given);
            OutputPath outlet = new OutputPath(path, storage);
            if (outlet.file() != null) {
                throw new RasterException(
                        Locations.redact(path) + spell(": names one file, and {resume} needs a folder"));
            }
            String extension = extension(outlet);
            Dataset<Row> tiles = source.get();
            Map<String, String> signature = JobSignature.of(tiles);
            WriteOptions.ofContent(given).forEach((name, value) -> signature.put(name + OF_WRITE, value));
            try (Ledger ledger = Ledger.open(spark, path, storage, signature)) {
                return new RasterBatches(tiles, ledger, extension, (layers, names) -> write(layers, outlet, names))
                        .write(options.batchSize());
            }
        } catch (IOException | InvalidPathException e) {
            throw Staging.failure(path, e);
        }
    }

    /** Checks the output before it asks for the layers. */
    public List<Written> write(SparkSession spark, Supplier<LayerSet> source) {
        try {
            OutputPath outlet = new OutputPath(path, Storage.of(spark, given));
            String extension = extension(outlet);
            if (!mayGoOn(outlet)) {
                return List.of();
            }
            LayerSet layers = source.get();
            if (layers.layers().isEmpty()) {
                Warnings.warn(Locations.redact(path) + ": there is no scene, so nothing is written");
                return List.of();
            }
            return write(layers, outlet, names(layers.infos(), outlet, extension));
        } catch (IOException | InvalidPathException e) {
            throw Staging.failure(path, e);
        }
    }

    /** Writes one small file, such as a picture. Checks the output before it asks for the bytes. */
    public void writeBytes(SparkSession spark, Supplier<byte[]> source) {
        try {
            OutputPath outlet = new OutputPath(path, Storage.of(spark, given));
            String name = outlet.file();
            if (name == null) {
                throw new RasterException(Locations.redact(path) + ": is a folder; name a file");
            }
            if (mayGoOn(outlet)) {
                if (ReadForecast.isRunning(spark)) {
                    ReadForecast.untilPixelsAreUsed(source);
                    return;
                }
                byte[] bytes = source.get();
                try (ScratchFolder staging = new ScratchFolder(outlet.folder())) {
                    requireFree(outlet, List.of(name));
                    String staged = outlet.folder().stage(name, staging.name(), out -> out.write(bytes));
                    staging.commit(() -> outlet.commit(List.of(new CogJob.Staged(staged, name))));
                }
            }
        } catch (IOException | InvalidPathException e) {
            throw Staging.failure(path, e);
        }
    }

    private boolean mayGoOn(OutputPath outlet) throws IOException {
        String file = outlet.file();
        boolean refused = mode == Mode.FAIL_IF_ANY || (mode == Mode.ADD && file != null);
        if (refused && outlet.isTaken()) {
            throw outlet.exists(file == null ? "" : file);
        }
        return mode != Mode.SKIP_IF_ANY || !outlet.isTaken();
    }

    private String extension(OutputPath outlet) {
        String file = outlet.file();
        String asked = options.extension();
        String extension =
                file == null ? Objects.requireNonNullElse(asked, "tif") : file.substring(file.lastIndexOf('.') + 1);
        if (asked != null && !asked.equalsIgnoreCase(extension)) {
            throw new RasterException(spell("%s: does not end in .%s; {out_format} is for folders")
                    .formatted(Locations.redact(path), asked));
        }
        if (!extension.matches("\\w+") || !Rasters.isTiffName("." + extension)) {
            GdalFormats.require(Locations.redact(path), extension);
        }
        return extension;
    }

    private List<String> names(List<LayerInfo> layers, OutputPath outlet, String extension) {
        String file = outlet.file();
        if (file == null) {
            return FileNames.of(layers).stream()
                    .map(stem -> stem + "." + extension)
                    .toList();
        }
        if (layers.size() > 1) {
            throw new RasterException(spell(
                            "%s: is one file, but there are %d scenes; name a folder to get a file for each, join them with mosaic, or make one scene of several files with {bands}")
                    .formatted(Locations.redact(path), layers.size()));
        }
        return List.of(file);
    }

    private List<Written> write(LayerSet layers, OutputPath outlet, List<String> names) throws IOException {
        List<LayerInfo> infos = layers.infos();
        List<Written> written = IntStream.range(0, names.size())
                .mapToObj(i -> new Written(infos.get(i), outlet.path(names.get(i))))
                .toList();
        List<CogLayout> layouts = written.stream()
                .map(file -> options.layout(file.path, file.layer))
                .toList();
        boolean clears = mode == Mode.REPLACE_ALL && outlet.file() == null;
        if (clears) {
            requireNoInputAmong(Set.copyOf(outlet.others(names)), outlet, layers);
        }
        requireFree(outlet, names);
        if (ReadForecast.isRunning(layers.spark())) {
            CogJob.blocks(layers, layouts).count();
            return List.of();
        }
        List<String> touched = Stream.concat(names.stream(), clears ? outlet.others(names).stream() : Stream.empty())
                .toList();
        Overwrite.run(outlet.folder(), outlet.path(""), touched, () -> {
            try (ScratchFolder staging = new ScratchFolder(outlet.folder())) {
                List<CogJob.Staged> staged = new CogJob(outlet.folder(), staging.name(), names, layouts)
                        .run(layers, () -> requireFree(outlet, names));
                staging.commit(() -> outlet.commit(staged));
            }
            if (clears) {
                outlet.deleteOthers(names);
            }
        });
        return written;
    }

    private void requireFree(OutputPath outlet, List<String> names) {
        // A resumed job chooses names that are free, or its own.
        if (mode != Mode.REPLACE && mode != Mode.REPLACE_ALL && !options.resumes()) {
            outlet.requireFree(names);
        }
    }

    private static void requireNoInputAmong(Set<String> doomed, OutputPath outlet, LayerSet layers) throws IOException {
        for (Scene scene : layers.scenes()) {
            for (SceneBand band : scene.bands()) {
                if (doomed.contains(band.file().name()) && outlet.folder().holds(band.file())) {
                    throw new RasterException(
                            "%s: is being read, and overwriting its folder would delete it; write to another folder"
                                    .formatted(band.file().location()));
                }
            }
        }
    }
}
