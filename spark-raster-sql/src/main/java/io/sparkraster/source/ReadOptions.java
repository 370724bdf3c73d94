package io.sparkraster.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.sparkraster.RasterException;
import io.sparkraster.Settings;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Resolves the data source's options, each in a typed method. Names are read in any letter case. */
final class ReadOptions {
    private static final List<String> NAMES = List.of(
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

    /** Spark's and Hadoop's own. */
    private static final Pattern FOREIGN =
            Pattern.compile("paths?|.*\\..*|__.*|provider|location|owner|comment|external");

    private final CaseInsensitiveStringMap values;
    private final Settings settings;

    /** A misspelt option is refused: it could leave values silently unscaled. */
    ReadOptions(CaseInsensitiveStringMap values) {
        this.values = values;
        Map<String, String> own = new HashMap<>(values);
        own.keySet().removeIf(FOREIGN.asMatchPredicate());
        this.settings = new Settings(own, NAMES);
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
        Optional.ofNullable(values.get("path")).ifPresent(paths::add);
        if (paths.isEmpty() || paths.stream().anyMatch(String::isBlank)) {
            throw new RasterException("No path was given: name a file, a glob, a folder or a STAC document");
        }
        return paths;
    }

    SceneOptions sceneOptions() {
        Consumer<String> finite = value -> new BigDecimal(value).doubleValue();
        PerBand scale = PerBand.parse("--scale", settings.text("scale"), finite);
        PerBand offset = PerBand.parse("--offset", settings.text("offset"), finite);
        PerBand nodata = PerBand.parse("--nodata", settings.text("nodata"), value -> {
            if (!value.equalsIgnoreCase(SceneOptions.NO_NODATA)) {
                Nodata.parse(Objects.requireNonNull(
                        Encoding.of(CellType.FLOAT64).withNodata(value).nodata()));
            }
        });
        if (settings.flag("raw", false) && (scale.isSet() || offset.isSet())) {
            throw new RasterException("--raw means no scale and offset; leave out either it, or --scale and --offset");
        }
        return new SceneOptions(
                text("bands").map(BandChoice::parseAll).orElse(List.of()),
                settings.whole("tile_size", 0, 1, Integer.MAX_VALUE),
                scale,
                offset,
                nodata,
                settings.flag("raw", false),
                text("source_crs").map(Crs::of).orElse(null),
                new OpenOptions(settings.whole("overview", 0, 0, Integer.MAX_VALUE), settings.text("variable")));
    }

    boolean skipsCorrupt() {
        return settings.flag("skip_corrupt", false);
    }

    Optional<String> text(String name) {
        return Optional.ofNullable(settings.text(name));
    }
}
