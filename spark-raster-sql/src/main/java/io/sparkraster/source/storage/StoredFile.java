package io.sparkraster.source.storage;

import io.sparkraster.io.ByteSource;
import io.sparkraster.io.InputFile;
import io.sparkraster.scene.TrackedFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A file in a {@link Store}. It remembers its sidecars, so that they are looked for once and not by each task. */
final class StoredFile implements TrackedFile {
    private static final long serialVersionUID = 1L;

    private final Store store;
    private final Entry entry;
    /** All files beside it that share its stem, where a listing has shown them. */
    private final @Nullable List<Entry> listed;
    /** The answers so far where there was no listing: one entry or none. */
    private final Map<String, List<Entry>> probed;

    StoredFile(Store store, Entry entry, @Nullable List<Entry> listed) {
        this.store = store;
        this.entry = entry;
        this.listed = listed;
        this.probed = listed == null ? new ConcurrentHashMap<>(2) : Map.of();
    }

    @Override
    public String location() {
        return entry.location();
    }

    /** The same for two paths to one file, links aside. */
    String identity() {
        Path local = localPath();
        return local == null ? entry.address() : local.normalize().toString();
    }

    @Override
    public long length() {
        return entry.length();
    }

    @Override
    public @Nullable Path localPath() {
        return store.localPath(entry);
    }

    @Override
    public ByteSource open() {
        try {
            return store.open(entry);
        } catch (IOException e) {
            throw AccessException.of(location(), e);
        }
    }

    @Override
    public @Nullable InputFile sibling(String name) {
        return (listed != null ? listed : probed.computeIfAbsent(name, this::probe))
                .stream()
                        .filter(other -> other.name().equalsIgnoreCase(name))
                        .max(Comparator.comparing(other -> other.name().equals(name)))
                        .map(other -> new StoredFile(store, other, listed))
                        .orElse(null);
    }

    private List<Entry> probe(String name) {
        try {
            Entry found = store.beside(entry, name);
            return found == null || found.isFolder() ? List.of() : List.of(found);
        } catch (IOException e) {
            throw AccessException.of(entry.folderPrefix() + name, e);
        }
    }

    @Override
    public void requireUnchanged() {
        if (store.checksEachRead(entry)) {
            return;
        }
        try {
            Entry now = store.refresh(entry);
            if (now == null) {
                throw AccessException.missing(location());
            }
            if (!now.isSameVersionAs(entry)) {
                throw AccessException.changed(location());
            }
        } catch (IOException e) {
            throw AccessException.of(location(), e);
        }
    }

    @Override
    public String toString() {
        return location();
    }
}
