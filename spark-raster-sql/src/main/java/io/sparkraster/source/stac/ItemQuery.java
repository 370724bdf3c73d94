package io.sparkraster.source.stac;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkraster.RasterException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which items are wanted. A server is told, but each item is checked here too: a static catalogue cannot search. */
public final class ItemQuery implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final String CLOUD_COVER = "eo:cloud_cover";

    private final List<String> collections;
    private final @Nullable Footprint area;
    private final @Nullable TimeSpan time;
    private final @Nullable Double mostCloud;

    public ItemQuery(Function<String, Optional<String>> options) {
        collections = options.apply("collections")
                .map(text -> List.of(text.strip().split("\\s*,\\s*")))
                .orElse(List.of());
        area = options.apply("bbox").map(ItemQuery::parseBox).orElse(null);
        time = options.apply("datetime").map(TimeSpan::parse).orElse(null);
        mostCloud =
                options.apply("max_cloud_cover").map(ItemQuery::parsePercentage).orElse(null);
    }

    private static Footprint parseBox(String text) {
        return Footprint.of(Stream.of(text.split(",", -1))
                        .mapToDouble(ItemQuery::number)
                        .toArray())
                .orElseThrow(() -> new RasterException(
                        "--bbox cannot read '%s'; give WEST,SOUTH,EAST,NORTH in degrees".formatted(text)));
    }

    private static double parsePercentage(String text) {
        double percentage = number(text);
        if (!(percentage >= 0 && percentage <= 100)) {
            throw new RasterException(
                    "--max-cloud-cover must be a percentage from 0 to 100, but is '%s'".formatted(text));
        }
        return percentage;
    }

    private static double number(String text) {
        try {
            return new BigDecimal(text.strip()).doubleValue();
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    public boolean isEmpty() {
        return collections.isEmpty() && area == null && time == null && mostCloud == null;
    }

    boolean hasCollections() {
        return !collections.isEmpty();
    }

    Optional<Footprint> area() {
        return Optional.ofNullable(area);
    }

    /** As on a server, an item that lacks the field does not meet a condition on it. */
    boolean accepts(Item item) {
        JsonNode cloud = item.properties().path(CLOUD_COVER);
        return (collections.isEmpty() || collections.contains(item.collection()))
                && (area == null || item.footprint().filter(area::intersects).isPresent())
                && (time == null || item.span().filter(time::overlaps).isPresent())
                && (mostCloud == null || (cloud.isNumber() && cloud.asDouble() <= mostCloud));
    }

    /** The parameters that every search takes. */
    ObjectNode parameters(Optional<Footprint> searched) {
        ObjectNode parameters = JsonNodeFactory.instance.objectNode();
        if (!collections.isEmpty()) {
            collections.forEach(parameters.putArray("collections")::add);
        }
        searched.ifPresent(box -> box.numbers().forEach(parameters.putArray("bbox")::add));
        if (time != null) {
            parameters.put("datetime", time.toString());
        }
        return parameters;
    }

    /** For a server that has the Query extension. */
    void addCloudCover(ObjectNode parameters) {
        if (mostCloud != null) {
            parameters.putObject("query").putObject(CLOUD_COVER).put("lte", mostCloud);
        }
    }
}
