package io.sparkraster.catalog.stac;

import static io.sparkraster.Spelling.spell;

import com.fasterxml.jackson.databind.JsonNode;
import io.sparkraster.RasterException;
import io.sparkraster.grid.Affine;
import io.sparkraster.grid.Grid;
import io.sparkraster.io.Rasters;
import io.sparkraster.scene.CatalogueFacts;
import io.sparkraster.storage.Locations;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An asset of an item. A field that a band lacks comes from the asset, and then from the item's properties. */
record Asset(String key, JsonNode json, JsonNode properties) {
    private String fileName() {
        return Locations.redact(json.path("href").asText());
    }

    boolean isTiff() {
        return json.path("type").asText().contains("tiff") || Rasters.isTiffName(fileName());
    }

    boolean isRaster() {
        return isTiff()
                || json.path("type").asText().matches("(?s).*(jp2|netcdf).*")
                || Rasters.isRasterName(fileName());
    }

    boolean isPreview() {
        return Document.elements(json.path("roles"))
                .anyMatch(role -> role.asText().matches("thumbnail|overview"));
    }

    /** Whether it has one band, and that has this name or common name. */
    boolean holdsOnly(String bandName) {
        JsonNode bands = json.has("eo:bands") ? json.path("eo:bands") : json.path("bands");
        return bands.size() <= 1
                && Stream.of(
                                bands.path(0).path("name"),
                                bands.path(0).path("common_name"),
                                bands.path(0).path("eo:common_name"),
                                json.path("eo:common_name"))
                        .anyMatch(name -> name.asText().equalsIgnoreCase(bandName));
    }

    /** The link to one of its other copies, where it has that. */
    JsonNode link(@Nullable String alternate) {
        JsonNode other = alternate == null ? json : json.path("alternate").path(alternate);
        return other.has("href") ? other : json;
    }

    /** What its item knows that may help where this link is refused; empty if nothing. */
    String adviceOnRefusal(JsonNode link) {
        if (Locations.scheme(link.path("href").asText()).matches("s3a?")) {
            return isPaidByRequester(link)
                    ? "Its STAC item says that the requester pays. To accept Amazon's charges, set AWS_REQUEST_PAYER=requester or fs.s3a.requester.pays.enabled=true, with keys of your own."
                    : "";
        }
        JsonNode inBucket = link("s3");
        return inBucket.equals(link) || inBucket.equals(json)
                ? ""
                : spell("Its STAC item also has a link to S3; to read that, pass {alternate=s3}")
                        + (isPaidByRequester(inBucket)
                                ? ". There the requester pays: set AWS_REQUEST_PAYER=requester to accept the charges."
                                : ".");
    }

    /** By either version of the storage extension. */
    private boolean isPaidByRequester(JsonNode link) {
        Stream<JsonNode> bySchemes = Document.elements(link.path("storage:refs"))
                .map(scheme ->
                        properties.path("storage:schemes").path(scheme.asText()).path("requester_pays"));
        return Stream.concat(
                        bySchemes,
                        Stream.of(link, json, properties).map(holder -> holder.path("storage:requester_pays")))
                .filter(JsonNode::isBoolean)
                .findFirst()
                .map(JsonNode::asBoolean)
                .orElse(false);
    }

    /** For each band that it lists, and last for any other. */
    List<CatalogueFacts> facts() {
        JsonNode bands = json.has("raster:bands") || json.has("bands") ? json : properties;
        int count =
                Math.max(bands.path("bands").size(), bands.path("raster:bands").size());
        return IntStream.rangeClosed(0, count)
                .mapToObj(i -> facts(
                        bands.path("bands").path(i), bands.path("raster:bands").path(i)))
                .toList();
    }

    /** The band as version 1.1 has it, and as 1.0 does. */
    private CatalogueFacts facts(JsonNode band, JsonNode rasterBand) {
        Optional<Double> scale =
                field(band, "raster:scale", rasterBand.path("scale")).map(value -> number("scale", value));
        Optional<Double> offset =
                field(band, "raster:offset", rasterBand.path("offset")).map(value -> number("offset", value));
        boolean scaled = scale.isPresent() || offset.isPresent();
        return new CatalogueFacts(
                scaled ? scale.orElse(1.0) : null,
                scaled ? offset.orElse(0.0) : null,
                field(band, "nodata", rasterBand.path("nodata"))
                        .map(JsonNode::asText)
                        .orElse(null),
                crs(json).or(() -> crs(properties)).orElse(null),
                grid(),
                scaled && offset.isEmpty());
    }

    private Optional<JsonNode> field(JsonNode band, String name, JsonNode older) {
        return Stream.of(band.path(name), older, json.path(name), properties.path(name))
                .filter(value -> !value.isMissingNode() && !value.isNull())
                .findFirst();
    }

    private double number(String name, JsonNode value) {
        double number = value.isBoolean() ? Double.NaN : value.asDouble(Double.NaN);
        if (!Double.isFinite(number)) {
            throw new RasterException("the %s of its asset '%s' is not a number".formatted(name, key));
        }
        return number;
    }

    private static Optional<String> crs(JsonNode holder) {
        JsonNode epsg = holder.path("proj:epsg");
        return Optional.ofNullable(holder.path("proj:code").textValue())
                .or(() -> epsg.isNumber() ? Optional.of("EPSG:" + epsg.asInt()) : Optional.empty())
                .or(() -> Optional.ofNullable(holder.path("proj:wkt2").textValue()))
                .or(() -> Optional.of(holder.path("proj:projjson"))
                        .filter(JsonNode::isObject)
                        .map(JsonNode::toString));
    }

    /** The shape is rows, then columns; the transform is in our own order, with or without its last row. */
    private @Nullable Grid grid() {
        double[] shape = numbers("proj:shape");
        double[] t = numbers("proj:transform");
        if (shape.length != 2 || shape[0] < 1 || shape[1] < 1 || (t.length != 6 && t.length != 9)) {
            return null;
        }
        return new Grid(new Affine(t[0], t[1], t[2], t[3], t[4], t[5]), (int) shape[1], (int) shape[0]);
    }

    private double[] numbers(String name) {
        return Document.elements((json.has(name) ? json : properties).path(name))
                .filter(JsonNode::isNumber)
                .mapToDouble(JsonNode::asDouble)
                .toArray();
    }
}
