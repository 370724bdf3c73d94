package io.sparkraster.sink.resume;

import static io.sparkraster.Spelling.spell;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.sparkraster.RasterException;
import io.sparkraster.engine.ReadForecast;
import io.sparkraster.io.SmallFiles;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.sink.folder.ScratchFolder;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.ParallelReads;
import io.sparkraster.storage.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The folder {@code _resume} beside a job's results: which job they are of, and which scenes each file holds. Spark and
 * pandas pass over it.
 *
 * <p>A record counts only while its file exists, and a file appears whole or not at all. So a run can be killed at any
 * moment. A run that opens the ledger takes the folder over, and an earlier one fails at its next record.
 */
public final class Ledger implements AutoCloseable {
    /** The file with the rows of zones that have met no scene. It is of no scene, and so binds the folder to no job. */
    static final String UNMATCHED = "unmatched.parquet";

    /** Of the files in the folder: see docs/nightly.md. Every later release must read each version. */
    private static final int VERSION = 1;

    private static final String FOLDER = "_resume";
    private static final String JOB = "job.json";
    private static final String SKIPPED = "skipped.json";
    private static final String COMPLETE = "complete.json";
    private static final Pattern ENTRY = Pattern.compile("\\d{8}\\.json");
    private static final int MOST_ENTRY_BYTES = 1 << 28;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    /**
     * One file of results. The names of its components, and of {@link SceneStamp}'s, are those of the stored format.
     *
     * @param file null for scenes that gave none
     * @param group set if the file is replaced when more scenes belong in it, as that of a month's mosaic is
     * @param grid of a group's layers, as a checksum
     */
    public record Output(
            @Nullable String file, List<SceneStamp> scenes, @Nullable String group, @Nullable String grid) {
        public static Output of(@Nullable String file, List<SceneStamp> scenes) {
            return new Output(file, scenes, null, null);
        }
    }

    private record Job(int version, Map<String, String> job) {}

    private final String path;
    private final Folder results;
    private final Folder own;
    private final Set<String> files = new HashSet<>();
    private final List<Output> outputs = new ArrayList<>();
    private @Nullable ScratchFolder claim;
    private int lastEntry;

    private Ledger(String path, Storage storage) {
        this.path = Locations.redact(path).replaceFirst("(?<=.)/+$", "");
        this.results = Folder.at(path, storage);
        this.own = Folder.at(path.replaceFirst("/*$", "/") + FOLDER, storage);
    }

    /** Refuses a folder that holds the results of another job, or other files. In a dry run it changes nothing. */
    public static Ledger open(SparkSession spark, String path, Storage storage, Map<String, String> signature)
            throws IOException {
        Ledger ledger = new Ledger(path, storage);
        try {
            ledger.requireSameJob(signature);
            if (!ReadForecast.isRunning(spark)) {
                ledger.takeOver(signature);
            }
            ledger.load();
            return ledger;
        } catch (IOException | RuntimeException e) {
            ledger.close();
            throw e;
        }
    }

    /** The signature of the job whose results a folder holds; empty if it holds none. */
    public static Map<String, String> signatureAt(String path, Storage storage) {
        try {
            return new Ledger(path, storage).storedSignature();
        } catch (IOException e) {
            throw failure(path, e);
        }
    }

    static RasterException failure(String path, IOException cause) {
        String reason = cause instanceof java.nio.file.AccessDeniedException
                ? "permission denied"
                : String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return new RasterException(Locations.redact(path) + ": cannot be written: " + Locations.redact(reason), cause);
    }

    private List<String> visibleFiles() throws IOException {
        return results.list().stream()
                .filter(name -> !name.startsWith(".") && !name.startsWith("_"))
                .toList();
    }

    private boolean hasResults() throws IOException {
        return visibleFiles().stream().anyMatch(name -> !name.equals(UNMATCHED));
    }

    private Map<String, String> storedSignature() throws IOException {
        if (!hasResults() || !own.isFile(JOB)) {
            return Map.of();
        }
        int version =
                read(JOB, new TypeReference<JsonNode>() {}).path("version").asInt();
        if (version > VERSION) {
            throw new RasterException(
                    "%s: was written by a later release, in format version %d; this one reads version %d. Upgrade spark-raster"
                            .formatted(path, version, VERSION));
        }
        return Objects.requireNonNullElse(read(JOB, new TypeReference<Job>() {}).job(), Map.of());
    }

    private void requireSameJob(Map<String, String> signature) throws IOException {
        if (!hasResults()) {
            return;
        }
        Map<String, String> stored = storedSignature();
        if (stored.isEmpty()) {
            throw new RasterException(
                    path + spell(": holds files that were not written with {resume}; name a new or empty folder"));
        }
        Stream.concat(signature.keySet().stream(), stored.keySet().stream())
                .filter(name -> !Objects.equals(stored.get(name), signature.get(name)))
                .findFirst()
                .ifPresent(name -> {
                    throw new RasterException(
                            "%s: holds the results of another job: %s was %s, and is now %s. Run it as before, or name a new folder"
                                    .formatted(path, name, quoted(stored.get(name)), quoted(signature.get(name))));
                });
    }

    private static String quoted(@Nullable String value) {
        return value == null ? "not given" : "'%.200s'".formatted(value);
    }

    private void takeOver(Map<String, String> signature) throws IOException {
        ScratchFolder mine = new ScratchFolder(own);
        claim = mine;
        for (Folder folder : List.of(own, results)) {
            for (String name : folder.list()) {
                if (name.startsWith(ScratchFolder.PREFIX) && !name.equals(mine.name())) {
                    folder.delete(name);
                }
            }
        }
        if (hasResults()) {
            // An earlier run may have added the first of them just now.
            requireSameJob(signature);
            return;
        }
        for (String entry : entries()) {
            own.delete(entry);
        }
        own.delete(COMPLETE);
        write(JOB, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(new Job(VERSION, signature)));
    }

    private List<String> entries() throws IOException {
        return own.list().stream().filter(ENTRY.asMatchPredicate()).sorted().toList();
    }

    private void load() throws IOException {
        files.addAll(visibleFiles());
        List<String> entries = hasResults() ? entries() : List.of();
        lastEntry = entries.isEmpty()
                ? 0
                : Integer.parseInt(entries.get(entries.size() - 1).substring(0, 8));
        Map<Object, Output> latest = new LinkedHashMap<>();
        for (List<Output> entry :
                ParallelReads.onThreads(entries, name -> read(name, new TypeReference<List<Output>>() {}))) {
            for (Output output : entry) {
                Object key = output.file() == null ? output : output.file();
                latest.remove(key);
                latest.put(key, output);
            }
        }
        latest.values().stream()
                .filter(output -> output.file() == null || files.contains(output.file()))
                .forEach(outputs::add);
        Set<String> recorded = outputs.stream().map(Output::file).collect(Collectors.toSet());
        // A group's file comes before its record, and is made again; a numbered one never does.
        files.stream()
                .filter(name -> name.matches("part-\\d{6}\\.parquet") && !recorded.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new RasterException(
                            "%s: %s does not say which scenes it holds; delete that file, and they are done again"
                                    .formatted(pathOf(name), FOLDER));
                });
    }

    private <T> T read(String name, TypeReference<T> type) {
        try {
            return JSON.readValue(SmallFiles.text(own.open(name), MOST_ENTRY_BYTES), type);
        } catch (IOException e) {
            throw new RasterException(
                    "%s: cannot be read; restore it, or name a new folder".formatted(pathOf(FOLDER + "/" + name)), e);
        }
    }

    /** The files that exist, with those recorded since, from the oldest record to the newest. */
    public List<Output> outputs() {
        return Collections.unmodifiableList(outputs);
    }

    /** The names in the folder when it was opened, and those recorded since. */
    public Set<String> files() {
        return Collections.unmodifiableSet(files);
    }

    Folder folder() {
        return results;
    }

    /** As messages and results show it. */
    String pathOf(String file) {
        return path + "/" + file;
    }

    /** Record a new file before it appears, and one that replaces another after. */
    public void record(List<Output> more) throws IOException {
        if (claim != null) {
            write("%08d.json".formatted(++lastEntry), JSON.writeValueAsBytes(more));
        }
        outputs.addAll(more);
        more.stream().map(Output::file).filter(Objects::nonNull).forEach(files::add);
    }

    /** Keeps the scenes that this run has skipped, as one line of JSON each. */
    void recordSkipped(Map<String, String> causes) throws IOException {
        if (claim == null || (causes.isEmpty() && !own.isFile(SKIPPED))) {
            return;
        }
        StringBuilder lines = new StringBuilder();
        causes.forEach((scene, cause) -> lines.append(
                        JSON.createObjectNode().put("scene", scene).put("cause", cause))
                .append('\n'));
        write(SKIPPED, lines.toString().getBytes(StandardCharsets.UTF_8));
    }

    /** Notes that the files hold all that comes of this listing of scenes. */
    void recordComplete(String listing) throws IOException {
        if (claim != null) {
            write(COMPLETE, JSON.writeValueAsBytes(withFiles(listing)));
        }
    }

    /** Whether that was last noted of this listing, and no file has come or gone since. */
    boolean isCompleteFor(String listing) throws IOException {
        return own.isFile(COMPLETE)
                && read(COMPLETE, new TypeReference<String>() {}).equals(withFiles(listing));
    }

    private String withFiles(String listing) {
        return DigestUtils.sha256Hex(listing
                + files.stream()
                        .filter(name -> !name.equals(UNMATCHED))
                        .sorted()
                        .toList());
    }

    /** Fails if a later run has taken the folder over. */
    public void requireClaim() throws IOException {
        if (claim != null && !own.isFolder(claim.name())) {
            throw new RasterException(path + ": another run has taken over this folder, and does what is left");
        }
    }

    private void write(String name, byte[] bytes) throws IOException {
        requireClaim();
        ScratchFolder scratch = Objects.requireNonNull(claim);
        String staged = own.stage(name, scratch.name(), out -> out.write(bytes));
        scratch.commit(() -> own.commit(staged, name));
    }

    @Override
    public void close() {
        if (claim != null) {
            claim.close();
        }
    }
}
