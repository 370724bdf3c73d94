package io.sparkraster.scene.product;

import io.sparkraster.io.InputFile;
import io.sparkraster.io.RasterInfo;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that may tell which product a band is of, and which of its bands.
 *
 * @param name the user's name for the band; null if it has none
 * @param path the whole path of its file
 * @param number the band of that file, from 1
 * @param declared the band as its STAC asset or else its file declares it
 * @param listed whether its STAC asset gives its scale and offset
 * @param properties those of its STAC item; empty otherwise
 */
public record BandClues(
        String scene,
        @Nullable String name,
        InputFile file,
        String path,
        RasterInfo info,
        int number,
        Encoding declared,
        boolean listed,
        Map<String, String> properties) {

    /** The file's name, its folders from the innermost on, and the scene's name. */
    List<String> namesOutwards() {
        List<String> names = new ArrayList<>(List.of(path.split("[/\\\\]", -1)));
        Collections.reverse(names);
        // The files of an item may lie anywhere, and its id says more than their folders.
        names.add(properties.isEmpty() ? names.size() : 1, scene);
        return names;
    }

    /** The first match in {@link #namesOutwards}. */
    Optional<MatchResult> inNames(Pattern pattern) {
        return namesOutwards().stream()
                .flatMap(part -> pattern.matcher(part).results().limit(1))
                .findFirst();
    }

    /** What the band is called, the provider's words first: in lower case, with {@code _} between words. */
    List<String> labels() {
        return Stream.of(isAlone() ? file.stem() : null, info.band(number).description(), tag("long_name"), name)
                .filter(label -> label != null && !label.isBlank())
                .map(label -> label.strip().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_"))
                .toList();
    }

    /** Whether neither the file nor the user says more of it than its number. */
    boolean isAnonymous() {
        return labels().stream().allMatch(label -> label.matches("(band|layer)_?\\d+"));
    }

    boolean isAlone() {
        return info.bands().size() == 1;
    }

    CellType type() {
        return declared.type();
    }

    /** Empty if the item lacks it. */
    String property(String key) {
        return properties.getOrDefault(key, "");
    }

    /** The band's metadata item, else the file's, else empty. */
    String tag(String key) {
        return info.band(number).metadata().getOrDefault(key, info.metadata().getOrDefault(key, ""));
    }
}
