package io.sparkraster.sink.raster;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.sink.folder.Folder;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.Storage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an output path names: one file if it has an extension, and otherwise a folder. */
final class OutputPath {
    /** GDAL lets these override what a file says, so those of an older file must go with it. */
    private static final List<String> SIDECARS = List.of(".aux.xml", ".ovr", ".msk");

    private final String prefix;
    private final Folder folder;
    private final @Nullable String file;

    OutputPath(String path, Storage storage) throws IOException {
        if (path.isBlank()) {
            throw new RasterException("No output was given: name a file or a folder");
        }
        int cut = path.matches("[^/]+://[^/]*") ? path.length() : path.lastIndexOf('/') + 1;
        String last = path.substring(cut);
        Folder parent = Folder.at(path.substring(0, cut), storage);
        boolean isFile = last.matches(".+\\.[A-Za-z]\\w*") && !parent.isFolder(last);
        this.file = isFile ? last : null;
        this.folder = isFile ? parent : Folder.at(path, storage);
        this.prefix = Locations.redact(isFile ? path.substring(0, cut) : path.replaceFirst("/*$", "/"));
    }

    Folder folder() {
        return folder;
    }

    /** Null for a folder. */
    @Nullable
    String file() {
        return file;
    }

    /** As messages and results show it. */
    String path(String name) {
        return prefix + name;
    }

    /** Whether the file exists, or the folder holds anything that is not hidden. */
    boolean isTaken() throws IOException {
        return file != null ? folder.isFile(file) : folder.list().stream().anyMatch(name -> !name.startsWith("."));
    }

    void requireFree(List<String> names) {
        try {
            Predicate<String> exists = existing(names);
            names.stream().filter(exists).findFirst().ifPresent(name -> {
                throw exists(name);
            });
        } catch (IOException e) {
            throw Staging.failure(prefix, e);
        }
    }

    RasterException exists(String name) {
        return taken(path(name));
    }

    static RasterException taken(String path) {
        return new RasterException(
                path + spell(": exists already; give {overwrite} (in Spark, the mode overwrite) to replace it"));
    }

    void commit(List<CogJob.Staged> files) throws IOException {
        Set<String> names = files.stream().map(CogJob.Staged::name).collect(Collectors.toSet());
        for (CogJob.Staged staged : files) {
            folder.commit(staged.place(), staged.name());
        }
        deleteAll(names.stream()
                .flatMap(OutputPath::sidecars)
                .filter(name -> !names.contains(name))
                .toList());
    }

    /** Deletes the folder's rasters, other than these, that have their extension. */
    void deleteOthers(List<String> kept) throws IOException {
        deleteAll(others(kept).stream()
                .flatMap(name -> Stream.concat(Stream.of(name), sidecars(name)))
                .toList());
    }

    List<String> others(List<String> kept) throws IOException {
        String extension = kept.get(0).substring(kept.get(0).lastIndexOf('.'));
        Set<String> names = Set.copyOf(kept);
        return folder.list().stream()
                .filter(name -> name.endsWith(extension) && !names.contains(name))
                .toList();
    }

    private void deleteAll(List<String> names) throws IOException {
        for (String name : names.stream().filter(existing(names)).toList()) {
            if (folder.isFile(name)) {
                folder.delete(name);
            }
        }
    }

    /** One listing serves a folder of results; the folder around a single file may be too long to list. */
    private Predicate<String> existing(List<String> names) throws IOException {
        Set<String> found = new HashSet<>(file == null ? folder.list() : List.of());
        for (String name : file == null ? List.<String>of() : names) {
            if (folder.isFile(name)) {
                found.add(name);
            }
        }
        return found::contains;
    }

    private static Stream<String> sidecars(String name) {
        return SIDECARS.stream().map(suffix -> name + suffix);
    }
}
