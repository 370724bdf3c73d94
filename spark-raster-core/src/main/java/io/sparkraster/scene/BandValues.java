package io.sparkraster.scene;

import io.sparkraster.RasterException;
import io.sparkraster.io.ValidRange;
import io.sparkraster.scene.product.BandClues;
import io.sparkraster.scene.product.BandRule;
import io.sparkraster.scene.product.ProductRules;
import io.sparkraster.tile.Encoding;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a band's cells mean, once its file, its catalogue, its product and the options have had their say.
 *
 * @param validRange null unless cells beyond it are missing
 * @param rescaled whether an option or the product scales it otherwise than its file does
 * @param units null unless it is a measurement of a known product
 */
record BandValues(Encoding encoding, @Nullable ValidRange validRange, boolean rescaled, @Nullable ValueUnits units) {

    /** Resolves the bands of one scene. */
    static final class Resolver {
        private final String scene;
        private final Map<String, String> properties;
        private final SceneOptions options;
        private final ProductRules rules;
        private final Set<String> classes;

        Resolver(
                String scene,
                @Nullable Instant datetime,
                Map<String, String> properties,
                List<ClassBands.Member> bands,
                SceneOptions options) {
            this.scene = scene;
            this.properties = properties;
            this.options = options;
            this.rules = new ProductRules(options.product(), datetime);
            this.classes = ClassBands.among(bands, options);
        }

        BandValues of(ClassBands.Member band) {
            String name = band.name();
            DeclaredValues stated = new DeclaredValues(band.file(), band.number());
            Encoding own = stated.encoding();
            CatalogueFacts listed = band.file().listed(band.number());
            Encoding declared = SceneOptions.declared(own, band.info().hasMask(), listed);
            BandRule known = rules.of(clues(band, declared, listed), ClassBands.seemsSo(band));
            BandRule rule = options.product() == null ? null : known;
            SceneOptions asked =
                    classes.contains(name) || (rule != null && rule.isQuality()) ? options.forClasses() : options;
            boolean givesOffset = asked.raw() || asked.offset().of(name) != null;
            if (rule != null && rule.doubt() != null && !givesOffset) {
                throw new RasterException("%s: band '%s': %s".formatted(scene, name, rule.doubt()));
            }
            Encoding encoding = asked.encoding(name, declared, rule);
            ValidRange range = rule == null || asked.nodata().of(name) != null ? null : rule.validBeside(encoding);
            boolean byOption = givesOffset
                    || asked.scale().of(name) != null
                    || (rule != null && !encoding.equals(declared.withNodata(encoding.nodata())));
            boolean vouchedFor = rule != null && rule.doubt() != null;
            return new BandValues(
                    encoding,
                    range != null || asked.keepsEveryValue(name) ? range : stated.validRange(name),
                    byOption && (encoding.scale() != own.scale() || encoding.offset() != own.offset()),
                    known == null || known.isQuality() || vouchedFor || isTrusted(known, declared)
                            ? null
                            : ValueUnits.of(encoding, known));
        }

        /** A rule that is only a guess is no ground to doubt a declared scale. */
        private static boolean isTrusted(BandRule known, Encoding declared) {
            return known.doubt() != null && declared.isScaled();
        }

        private BandClues clues(ClassBands.Member band, Encoding declared, CatalogueFacts listed) {
            SceneFile file = band.file();
            return new BandClues(
                    scene,
                    file.choice() == null ? null : band.name(),
                    file.file(),
                    ProductNames.pathOf(file.file()),
                    file.info(),
                    band.number(),
                    declared,
                    listed.scale() != null && !listed.offsetIsImplied(),
                    properties);
        }
    }
}
