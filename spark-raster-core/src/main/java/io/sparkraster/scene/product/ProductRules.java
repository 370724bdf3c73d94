package io.sparkraster.scene.product;

import static io.sparkraster.Spelling.spell;

import io.sparkraster.RasterException;
import io.sparkraster.Warnings;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the rule for each band of one scene. For one thread. */
public final class ProductRules {
    private final @Nullable Product asked;
    private final @Nullable Instant taken;

    /** Looked for once, from the first band that needs it. */
    private @Nullable Sentinel2Rules sentinel2;

    /** Without a product, rules come from names and headers alone, and nothing is refused or warned of. */
    public ProductRules(@Nullable Product asked, @Nullable Instant taken) {
        this.asked = asked;
        this.taken = taken;
    }

    /**
     * Null if the band is to stay as it is declared.
     *
     * @param looksLikeClasses whether it is named or stored as classes and flags usually are, in any product
     */
    public @Nullable BandRule of(BandClues band, boolean looksLikeClasses) {
        boolean declared = band.declared().isScaled();
        // What we wrote is named after its scene, whatever was computed, and declares its own scale.
        if (declared && band.info().datetime() != null) {
            return null;
        }
        Product product = productOf(band);
        if (product == null) {
            return declared || looksLikeClasses
                    ? null
                    : leftAlone(band, "their product cannot be told by name or metadata", "Name it in {product}");
        }
        BandTable table = table(product, band);
        BandRule rule = band.labels().stream()
                .map(label -> table.named(label, band))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (rule != null ? rule.isQuality() : looksLikeClasses) {
            return rule != null ? rule : BandRule.QUALITY;
        }
        if (band.type().isFloating()) {
            return declared
                    ? null
                    : leftAlone(
                            band,
                            "they hold floating-point values, which no product stores",
                            "If they are not yet physical values, add {scale} and {offset}");
        }
        if (rule == null
                && !declared
                && (band.isAlone() ? band.name() == null && asked == product : band.isAnonymous())) {
            rule = table.unnamed(band);
        }
        // A picture's channels are named red, green and blue too.
        if (rule != null && band.type().bytes() == 1 && rule.scale() < 0.001) {
            return BandRule.QUALITY;
        }
        return rule != null || declared
                ? rule
                : leftAlone(
                        band,
                        "no rule of " + product.word() + " is for them",
                        "Name them in {bands} as their product does, or add {scale} and {offset}");
    }

    private @Nullable Product productOf(BandClues band) {
        Product told = Product.of(band);
        if (asked == null) {
            return told;
        } else if (asked != Product.AUTO) {
            if (told != null && told != asked) {
                throw new RasterException(
                        spell("%s: is of %s by its name or metadata, but {product} is %s; give {product=auto}")
                                .formatted(band.file().location(), told.word(), asked.word()));
            }
            return asked;
        } else if (told != null) {
            return told;
        }
        SafeMetadata metadata = sentinel2 == null && Sentinel2Rules.isNumbered(band) ? SafeMetadata.find(band) : null;
        if (metadata != null) {
            sentinel2 = new Sentinel2Rules(metadata, taken);
        }
        if (sentinel2 == null
                && Sentinel2Rules.isNumbered(band)
                && !band.declared().isScaled()
                && !band.type().isFloating()) {
            throw new RasterException(
                    spell("%s: its product cannot be told by its name or metadata; name it in {product}")
                            .formatted(band.file().location()));
        }
        return sentinel2 == null ? null : Product.SENTINEL2;
    }

    private BandTable table(Product product, BandClues band) {
        if (product == Product.SENTINEL2) {
            if (sentinel2 == null) {
                sentinel2 = new Sentinel2Rules(asked == null ? null : SafeMetadata.find(band), taken);
            }
            return sentinel2;
        }
        return product == Product.LANDSAT
                ? new LandsatRules()
                : product == Product.HLS ? new HlsRules() : new ModisRules();
    }

    /** The text is the same for all scenes, so that it is shown once. */
    private @Nullable BandRule leftAlone(BandClues band, String reason, String advice) {
        if (asked != null) {
            Warnings.warn(spell("{product} leaves some bands%s as they are stored, since " + reason + ". " + advice)
                    .formatted(band.name() == null ? "" : " named '" + band.name() + "'"));
        }
        return null;
    }
}
