package io.sparkraster.storage;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Paths and URLs as text. */
public final class Locations {
    /** Two letters at least, so that a Windows drive is no scheme. */
    private static final Pattern SCHEME = Pattern.compile("^([a-zA-Z][a-zA-Z0-9+.-]+):/");

    private static final Pattern WEB_SECRETS = Pattern.compile("(?i)(https?://)(?:[^/?#\\s]*@)?([^?#\\s]*)\\S*");
    private static final Pattern PASSWORD = Pattern.compile("(?<=://)[^/:@\\s]+:(?!\\d+/)[^@\\s]*@");
    private static final Pattern URL = Pattern.compile("(?i)https?://[^\\s\"]+");
    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    private Locations() {}

    /** In lower case; empty for a plain path. */
    public static String scheme(String path) {
        Matcher matcher = SCHEME.matcher(path);
        return matcher.find() ? matcher.group(1).toLowerCase(Locale.ROOT) : "";
    }

    public static boolean isWeb(String path) {
        return scheme(path).matches("https?");
    }

    /** A path, or any text with URLs in it, without their users, passwords and queries, where signatures travel. */
    public static String redact(String text) {
        String cut = isWeb(text) ? text.replaceFirst("(?s)[?#].*", "") : text;
        return PASSWORD.matcher(WEB_SECRETS.matcher(cut).replaceAll("$1$2")).replaceAll("");
    }

    /** As {@link #redact}, but two requests to one Web Coverage Service still differ. */
    public static String identify(String text) {
        return redact(URL.matcher(text)
                .replaceAll(url -> Matcher.quoteReplacement(
                        WebCoverage.isAddress(url.group()) ? WebCoverage.nameOf(url.group()) : url.group())));
    }

    /** How a sidecar's name may be spelt: as given, and in capitals beside a file whose extension is in capitals. */
    static List<String> spellings(String fileName, String sidecar) {
        int dot = fileName.lastIndexOf('.');
        boolean capitals =
                dot >= 0 && dot < sidecar.length() && !fileName.substring(dot).matches(".*[a-z].*");
        // GDAL appends its own suffixes in lower case whatever the file's name.
        if (!capitals || sidecar.startsWith(fileName)) {
            return List.of(sidecar);
        }
        return List.of(
                sidecar, sidecar.substring(0, dot) + sidecar.substring(dot).toUpperCase(Locale.ROOT));
    }

    /** Undoes percent escapes, and leaves every other character alone. */
    public static String decode(String text) {
        return ESCAPES.matcher(text)
                .replaceAll(escapes ->
                        Matcher.quoteReplacement(URLDecoder.decode(escapes.group(), StandardCharsets.UTF_8)));
    }

    /** Whether it is on this machine's disks, whatever the settings of Hadoop that Spark will bring. */
    public static boolean isSurelyLocal(String path) {
        return path.startsWith("file:") || (scheme(path).isEmpty() && System.getenv("HADOOP_CONF_DIR") == null);
    }
}
