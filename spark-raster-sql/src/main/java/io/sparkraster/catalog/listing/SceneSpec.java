package io.sparkraster.catalog.listing;

import io.sparkraster.RasterException;
import io.sparkraster.grid.Bounds;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.io.RasterReader;
import io.sparkraster.io.Rasters;
import io.sparkraster.scene.BandChoice;
import io.sparkraster.scene.CatalogueFacts;
import io.sparkraster.scene.DateRule;
import io.sparkraster.scene.ProductNames;
import io.sparkraster.scene.Scene;
import io.sparkraster.scene.SceneAssembler;
import io.sparkraster.scene.SceneFile;
import io.sparkraster.scene.SceneOptions;
import io.sparkraster.storage.Locations;
import io.sparkraster.storage.ParallelReads;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scene as a listing or a catalogue shows it, before any of its files is opened.
 *
 * @param footprint in longitude and latitude; empty where it is not known
 * @param fault why the scene cannot be read, if that is known already; it counts only once the scene is wanted
 */
public record SceneSpec(
        String name,
        @Nullable Instant datetime,
        List<Part> parts,
        Map<String, String> properties,
        List<Bounds> footprint,
        List<String> warnings,
        @Nullable String fault)
        implements Serializable {

    private static final Pattern WITHOUT_TIME_STEPS = Pattern.compile("(?is).*\\.(jp2|j2k|asc|hgt|png|jpe?g)");

    /** Finds a file when it is first needed. Two that are equal find the same one. */
    public interface Locator extends Serializable {
        InputFile find();

        /** Without a look at the store. */
        String location();
    }

    /** One file of the scene. Its {@code choice} is null for all its bands, unnamed. */
    public record Part(@Nullable BandChoice choice, Locator locator, List<CatalogueFacts> listed)
            implements Serializable {}

    /** Whether {@link #datetime} is final. A file may turn out to carry its own, or like NetCDF to hold time steps. */
    public boolean hasFinalDatetime() {
        return !takesDatetimeFromFiles()
                && parts.stream()
                        .map(part -> part.locator().location())
                        .allMatch(location -> Rasters.isTiffName(location)
                                || WITHOUT_TIME_STEPS.matcher(location).matches());
    }

    /** An item's date stands, and so does that of a product's folder or band file: by those, scenes are pruned unopened. */
    private boolean takesDatetimeFromFiles() {
        return datetime == null
                || (properties.isEmpty()
                        && parts.stream()
                                .anyMatch(part -> ProductNames.isNamedAfterProduct(
                                        part.locator().location())));
    }

    /** The time that the files carry, unless they differ in it. */
    private @Nullable Instant datetimeOf(List<SceneFile> files) {
        List<Instant> carried = files.stream()
                .flatMap(file -> Stream.ofNullable(file.info().datetime()))
                .distinct()
                .toList();
        return carried.size() == 1 && takesDatetimeFromFiles() ? carried.get(0) : datetime;
    }

    public SceneSpec withDatetime(@Nullable Instant time) {
        return new SceneSpec(name, time, parts, properties, footprint, warnings, fault);
    }

    /** Reads the headers. {@code dates} may make time steps of their bands. */
    public List<Scene> open(SceneOptions options, @Nullable DateRule dates) {
        if (fault != null) {
            throw new RasterException(fault);
        }
        List<Locator> locators = parts.stream().map(Part::locator).distinct().toList();
        Function<Locator, SceneFile> read = locator -> header(locator.find(), options.open());
        boolean remote = locators.stream()
                .anyMatch(locator -> !Locations.scheme(locator.location()).isEmpty());
        List<SceneFile> headers = remote
                ? ParallelReads.onThreads(locators, read)
                : locators.stream().map(read).toList();
        List<SceneFile> files = new ArrayList<>();
        for (Part part : parts) {
            SceneFile header = headers.get(locators.indexOf(part.locator()));
            files.add(new SceneFile(
                    part.choice(),
                    header.file(),
                    dates == null ? header.info() : dates.ofBands(header.file().location(), header.info()),
                    part.listed()));
        }
        return new SceneAssembler(name, files, options).scenes(datetimeOf(files), properties);
    }

    private static SceneFile header(InputFile file, OpenOptions options) {
        try (RasterReader reader = Rasters.open(file, options)) {
            return new SceneFile(null, file, reader.info(), List.of());
        }
    }
}
