package io.sparkraster.scene;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Window;
import io.sparkraster.io.BandReader;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import io.sparkraster.tile.Cells;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Reads some bands of a scene, all on the scene's grid. Only the files of those bands are opened. For one thread. */
public final class SceneReader implements AutoCloseable {
    private final ReadCounts counts = ReadCounts.current();
    private final Map<String, OpenFile> files = new LinkedHashMap<>();
    private final BandReader[] readers;
    private final OpenFile[] fileOfBand;
    private final CentreLookup.Target[] targets;
    private final Cells[] cells;
    private final BlockTally blocks;

    private record OpenFile(InputFile file, RasterReader reader, BandLookup lookup, Set<Integer> bandsRead) {}

    public SceneReader(Scene scene, List<String> bands) {
        readers = new BandReader[bands.size()];
        fileOfBand = new OpenFile[bands.size()];
        targets = new CentreLookup.Target[bands.size()];
        cells = new Cells[bands.size()];
        blocks = new BlockTally(scene, bands);
        try {
            for (int i = 0; i < readers.length; i++) {
                SceneBand band = scene.band(bands.get(i));
                OpenFile file = files.computeIfAbsent(band.file().location(), location -> open(scene, band));
                readers[i] = new BandReader(
                        file.reader(), band.number(), band.encoding(), band.alphaBand(), band.validRange());
                readers[i].bandsRead().forEach(file.bandsRead()::add);
                fileOfBand[i] = file;
                targets[i] = new CentreLookup.Target(band.encoding());
            }
        } catch (RuntimeException e) {
            files.values().forEach(file -> file.reader().close());
            throw e;
        }
    }

    private static OpenFile open(Scene scene, SceneBand band) {
        BandLookup lookup = new BandLookup(scene, band.grid());
        RasterReader reader;
        try {
            reader = Rasters.open(band.file(), band.openOptions());
        } catch (RasterException e) {
            requireUnchanged(band.file());
            throw e;
        }
        return new OpenFile(band.file(), reader, lookup, new TreeSet<>());
    }

    /** Announces the windows that will be read next, in order, so that a slow store can fetch ahead. */
    public void willRead(List<Window> windows) {
        for (OpenFile file : files.values()) {
            List<Window> sources = windows.stream()
                    .flatMap(window -> file.lookup().sources(window).stream())
                    .toList();
            file.reader()
                    .willRead(
                            sources,
                            file.bandsRead().stream().mapToInt(band -> band).toArray());
        }
    }

    /** Ends the cells that either reader gave last, and moves the other's memory here for the next read. */
    public void takeBuffersOf(SceneReader spent) {
        for (int i = 0; i < Math.min(readers.length, spent.readers.length); i++) {
            readers[i].takeBuffersOf(spent.readers[i]);
            targets[i].takeBuffersOf(spent.targets[i]);
        }
    }

    /** The bands in the order asked for. The array and its cells last until the next call. */
    public Cells[] read(Window window) {
        for (int i = 0; i < readers.length; i++) {
            try {
                cells[i] = fileOfBand[i].lookup().read(readers[i], window, targets[i]);
            } catch (RasterException e) {
                // A file that is being replaced looks corrupt; say which it is.
                requireUnchanged(fileOfBand[i].file());
                throw e;
            }
        }
        counts.add(ReadCounts.Kind.BLOCKS_READ, blocks.add(window));
        return cells;
    }

    /** Fails if a file has changed since it was listed: what was read may then mix two versions. */
    @Override
    public void close() {
        List<OpenFile> open = List.copyOf(files.values());
        files.clear();
        open.forEach(file -> file.reader().close());
        open.forEach(file -> requireUnchanged(file.file()));
    }

    private static void requireUnchanged(InputFile file) {
        if (file instanceof TrackedFile tracked) {
            tracked.requireUnchanged();
        }
    }
}
