package io.sparkraster.io.tiff.write;

import io.sparkraster.crs.Crs;
import io.sparkraster.crs.GeoKeyCrs;
import io.sparkraster.grid.Affine;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The tags of OGC GeoTIFF 1.1, which place a raster on the Earth. */
final class GeoTags {
    private static final int PIXEL_SCALE = 33550;
    private static final int TIE_POINT = 33922;
    private static final int TRANSFORMATION = 34264;
    private static final int KEY_DIRECTORY = 34735;
    private static final int DOUBLE_PARAMETERS = 34736;
    private static final int ASCII_PARAMETERS = 34737;

    private static final int RASTER_TYPE_KEY = 1025;
    private static final int PIXEL_IS_AREA = 1;

    private GeoTags() {}

    static void add(TiffFields fields, Affine t, @Nullable Crs crs) {
        if (crs == null && t.equals(Affine.IDENTITY)) {
            return;
        }
        if (t.b() == 0 && t.d() == 0 && t.a() > 0 && t.e() < 0) {
            fields.doubles(PIXEL_SCALE, t.a(), -t.e(), 0).doubles(TIE_POINT, 0, 0, 0, t.c(), t.f(), 0);
        } else {
            fields.doubles(TRANSFORMATION, t.a(), t.b(), 0, t.c(), t.d(), t.e(), 0, t.f(), 0, 0, 0, 0, 0, 0, 0, 1);
        }
        if (crs != null) {
            SortedMap<Integer, Object> keys = new TreeMap<>(GeoKeyCrs.write(crs));
            keys.put(RASTER_TYPE_KEY, PIXEL_IS_AREA);
            addKeys(fields, keys);
        }
    }

    private static void addKeys(TiffFields fields, SortedMap<Integer, Object> keys) {
        List<Integer> directory = new ArrayList<>(List.of(1, 1, 0, keys.size()));
        List<Double> doubles = new ArrayList<>();
        StringBuilder texts = new StringBuilder();
        keys.forEach((key, value) -> {
            if (value instanceof double[] numbers) {
                directory.addAll(List.of(key, DOUBLE_PARAMETERS, numbers.length, doubles.size()));
                Arrays.stream(numbers).forEach(doubles::add);
            } else if (value instanceof String text) {
                directory.addAll(List.of(key, ASCII_PARAMETERS, byteLength(text) + 1, byteLength(texts.toString())));
                texts.append(text).append('|');
            } else {
                directory.addAll(List.of(key, 0, 1, (Integer) value));
            }
        });
        fields.shorts(
                KEY_DIRECTORY, directory.stream().mapToInt(Integer::intValue).toArray());
        if (!doubles.isEmpty()) {
            fields.doubles(
                    DOUBLE_PARAMETERS,
                    doubles.stream().mapToDouble(Double::doubleValue).toArray());
        }
        if (!texts.isEmpty()) {
            fields.text(ASCII_PARAMETERS, texts.toString());
        }
    }

    private static int byteLength(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }
}
