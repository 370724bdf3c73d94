package io.sparkraster.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkraster.RasterException;
import io.sparkraster.crs.Crs;
import io.sparkraster.io.OpenOptions;
import io.sparkraster.scene.BandChoice;
import io.sparkraster.scene.PerBand;
import io.sparkraster.scene.SceneOptions;
import io.sparkraster.tile.CellType;
import io.sparkraster.tile.Encoding;
import io.sparkraster.tile.Nodata;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Resolves the data source's options, each in a typed method. Names are read in any letter case. */
final class ReadOptions {
    private static final Set<String> NAMES = Set.of(
            "bands",
            "scale",
            "offset",
            "nodata",
            "raw",
            "tile_size",
            "overview",
            "variable",
            "source_crs",
            "skip_corrupt",
            "collections",
            "bbox",
            "datetime",
            "max_cloud_cover",
            "alternate");

    private final CaseInsensitiveStringMap values;

    ReadOptions(CaseInsensitiveStringMap values) {
        this.values = values;
    }

    /** A misspelt option would leave values silently unscaled. Names with a dot are Hadoop's or Spark's. */
    void requireKnown() {
        for (String name : values.keySet()) {
            if (!NAMES.contains(name)
                    && !name.matches("paths?|.*\\..*|__.*|provider|location|owner|comment|external")) {
                throw new RasterException("The geotiff format has no option '%s'; its options are %s"
                        .formatted(name, String.join(", ", new TreeSet<>(NAMES))));
            }
        }
    }

    Map<String, String> asMap() {
        return values.asCaseSensitiveMap();
    }

    List<String> paths() {
        List<String> paths = new ArrayList<>();
        try {
            paths.addAll(List.of(new ObjectMapper().readValue(values.getOrDefault("paths", "[]"), String[].class)));
        } catch (JsonProcessingException e) {
            throw new RasterException("The option 'paths' must be a JSON array of strings");
        }
        text("path").ifPresent(paths::add);
        if (paths.isEmpty() || paths.stream().anyMatch(String::isBlank)) {
            throw new RasterException("No path was given: name a file, a glob, a folder or a STAC document");
        }
        return paths;
    }

    SceneOptions sceneOptions() {
        Consumer<String> finite = value -> new BigDecimal(value).doubleValue();
        PerBand scale = PerBand.parse("--scale", values.get("scale"), finite);
        PerBand offset = PerBand.parse("--offset", values.get("offset"), finite);
        PerBand nodata = PerBand.parse("--nodata", values.get("nodata"), value -> {
            if (!value.equalsIgnoreCase(SceneOptions.NO_NODATA)) {
                Nodata.parse(Objects.requireNonNull(
                        Encoding.of(CellType.FLOAT64).withNodata(value).nodata()));
            }
        });
        if (flag("raw") && (scale.isSet() || offset.isSet())) {
            throw new RasterException("--raw means no scale and offset; leave out either it, or --scale and --offset");
        }
        return new SceneOptions(
                text("bands").map(BandChoice::parseAll).orElse(List.of()),
                whole("tile_size", 1).orElse(0),
                scale,
                offset,
                nodata,
                flag("raw"),
                text("source_crs").map(Crs::of).orElse(null),
                new OpenOptions(whole("overview", 0).orElse(0), values.get("variable")));
    }

    boolean skipsCorrupt() {
        return flag("skip_corrupt");
    }

    Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    private boolean flag(String name) {
        String value = values.getOrDefault(name, "false").strip();
        if (!value.matches("(?i)true|false")) {
            throw new RasterException("The option %s must be true or false, but is '%s'".formatted(name, value));
        }
        return Boolean.parseBoolean(value);
    }

    private Optional<Integer> whole(String name, int least) {
        return text(name).map(value -> {
            if (!value.strip().matches("\\d{1,9}") || Integer.parseInt(value.strip()) < least) {
                throw new RasterException("--%s must be a whole number, %d or more, but is '%s'"
                        .formatted(name.replace('_', '-'), least, value));
            }
            return Integer.valueOf(value.strip());
        });
    }
}
