package io.sparkraster.gdal;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name of a VRT's source, taken apart.
 *
 * @param prefix and {@code suffix} surround the file in {@code NETCDF:"file":variable}; empty for a plain name
 * @param file a path, or a URL where the VRT has one or one of GDAL's {@code /vsi} names for it
 */
record VrtReference(String prefix, String file, String suffix) {
    private static final Pattern VARIABLE = Pattern.compile(
            "(?is)(NETCDF:|HDF5:|HDF4_SDS:\\w+:|HDF4_EOS:\\w+:)(?:\"([^\"]+)\"|([^\"]+))(:(?:\"[^\"]+\"|[\\w/ .:-])+)");
    private static final Pattern URL = Pattern.compile("(?is)(?!file:|vrt:)[a-z][a-z0-9+.-]+://.*");

    /** Absolute, or with a scheme, a driver or a drive letter, or a whole dataset in XML. */
    private static final Pattern NOT_RELATIVE = Pattern.compile("(?s)[/\\\\<].*|[\\w+.-]+:[/\\\\\"].*");

    private static final Map<String, String> SCHEMES = Map.of(
            "/vsicurl/",
            "",
            "/vsicurl_streaming/",
            "",
            "/vsis3/",
            "s3://",
            "/vsis3_streaming/",
            "s3://",
            "/vsigs/",
            "gs://");

    static VrtReference parse(String text) {
        Matcher parts = VARIABLE.matcher(text);
        return parts.matches()
                ? new VrtReference(
                        parts.group(1) + '"',
                        url(Objects.requireNonNullElse(parts.group(2), parts.group(3))),
                        '"' + parts.group(4))
                : new VrtReference("", url(text), "");
    }

    private static String url(String name) {
        return SCHEMES.entrySet().stream()
                .filter(scheme -> name.startsWith(scheme.getKey()))
                .map(scheme ->
                        scheme.getValue() + name.substring(scheme.getKey().length()))
                .filter(URL.asMatchPredicate())
                .findFirst()
                .orElse(name);
    }

    boolean isUrl() {
        return URL.matcher(file).matches();
    }

    boolean isRelative() {
        return !NOT_RELATIVE.matcher(file).matches();
    }

    /** The last part of the file's path, without a URL's query. */
    String fileName() {
        String path = isUrl() ? file.replaceFirst("(?s)[?#].*", "") : file;
        return path.substring(path.lastIndexOf('/') + 1);
    }

    boolean isNetcdfOrHdf() {
        return !prefix.isEmpty() || fileName().matches("(?i).*\\.(nc4?|h5|he5|hdf5?)");
    }

    String withFile(String other) {
        return prefix + other + suffix;
    }
}
