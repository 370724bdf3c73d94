package io.sparkraster.scene.product;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The land products of MODIS that are most in use. They keep codes for water, cloud and the like beyond their valid ranges. */
final class ModisRules implements BandTable {
    private static final Pattern NUMBER = Pattern.compile("(?<![A-Za-z0-9])M(?:OD|YD|CD)(\\d\\d)[A-Z]");
    private static final BandRule SURFACE_REFLECTANCE =
            BandRule.of(0.0001, 0, -28_672).within(-100, 16_000);
    private static final BandRule OF_VEGETATION_INDEX =
            BandRule.of(0.0001, 0, -1000).within(0, 10_000);
    private static final BandRule NADIR_REFLECTANCE =
            BandRule.of(0.0001, 0, 32_767).within(0, 32_766);

    /** The first that matches holds. Tools put a layer's name anywhere in that of its file. */
    private static final List<Map.Entry<Pattern, BandRule>> LAYERS = List.of(
            layer(
                    "qa|qc|qc500m|quality|state_(?:1km|500m)|reliability|day_of_(?:the_)?year|clear_(?:sky|day|night)",
                    BandRule.QUALITY),
            layer(
                    "ndvi|evi(?!_(?:area|amplitude|minimum))",
                    BandRule.of(0.0001, 0, -3000).within(-2000, 10_000)),
            layer("sur_refl_b0[1-7]", SURFACE_REFLECTANCE),
            layer("(?:red|nir|blue|mir)_reflectance", OF_VEGETATION_INDEX),
            layer("nadir_reflectance_band\\d", NADIR_REFLECTANCE),
            layer("lst(?!_err)", BandRule.of(0.02, 0, 0).within(7500, 65_535)),
            layer("emis_\\d\\d(?!_err)", BandRule.of(0.002, 0.49, 0)),
            layer("lai", BandRule.of(0.1, 0, 255).within(0, 100)),
            layer("fpar", BandRule.of(0.01, 0, 255).within(0, 100)));

    private static final Pattern SPECTRAL = BandTable.ending("b0?[1-7]|" + COMMON_NAMES);

    private static Map.Entry<Pattern, BandRule> layer(String words, BandRule rule) {
        return Map.entry(Pattern.compile("(?<![a-z0-9])(?:" + words + ")(?![a-z0-9])"), rule);
    }

    /** 13 for MOD13Q1; 0 if neither the band's names nor its tags tell. */
    static int number(BandClues band) {
        return band.inNames(NUMBER)
                .or(() -> NUMBER.matcher(
                                band.tag("SHORTNAME") + " " + band.tag("ShortName") + " " + band.tag("LOCALGRANULEID"))
                        .results()
                        .findFirst())
                .map(name -> Integer.parseInt(name.group(1)))
                .orElse(0);
    }

    @Override
    public @Nullable BandRule named(String label, BandClues band) {
        for (Map.Entry<Pattern, BandRule> layer : LAYERS) {
            if (layer.getKey().matcher(label).find()) {
                return layer.getValue();
            }
        }
        if (!SPECTRAL.matcher(label).find()) {
            return null;
        }
        return switch (number(band)) {
            case 13 -> OF_VEGETATION_INDEX;
            case 43 -> label.contains("albedo_") ? null : NADIR_REFLECTANCE;
            case 0, 9 -> SURFACE_REFLECTANCE;
            default -> null;
        };
    }

    /** One product has too many kinds of layers for a guess. */
    @Override
    public @Nullable BandRule unnamed(BandClues band) {
        return null;
    }
}
