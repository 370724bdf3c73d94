package io.sparkraster.storage;

import io.sparkraster.RasterException;
import io.sparkraster.io.ByteSource;
import io.sparkraster.io.FileStream;
import io.sparkraster.io.InputFile;
import io.sparkraster.io.LocalFile;
import io.sparkraster.io.RasterLimits;
import io.sparkraster.io.SmallFiles;
import io.sparkraster.io.UnpackedCopy;
import io.sparkraster.scene.ReadCounts;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The raster with which a Web Coverage Service answers GetCoverage. The service computes it for each request, so it is
 * fetched whole, once by each JVM, and no sidecar is asked for.
 */
record WebCoverage(Web web, String url, String location, long length, String version) implements InputFile {
    private static final String COVERAGE = "coverageId|coverage|identifier";
    private static final int HEAD_BYTES = 8 << 10;
    private static final Pattern BOUNDARY = Pattern.compile("(?i)multipart/.*boundary=\"?([^\";]+).*");
    private static final int MOST_MULTIPART_BYTES = 1 << 30;

    static boolean isAddress(String path) {
        UrlQuery query = UrlQuery.of(path);
        return Locations.isWeb(path)
                && (query.get("request").equalsIgnoreCase("GetCoverage")
                        || query.get("service").equalsIgnoreCase("WCS"));
    }

    static WebCoverage fetch(Web web, String address) {
        UrlQuery query = UrlQuery.of(address);
        if (query.get(COVERAGE).isEmpty() || !query.get("request").equalsIgnoreCase("GetCoverage")) {
            throw new RasterException(
                    query
                            + ": a WCS address must ask for one coverage, as in ?service=WCS&version=2.0.1&request=GetCoverage&coverageId=NAME");
        }
        String location = nameOf(address);
        String url = query.get("format").isEmpty()
                ? query.with("format", query.get("version").startsWith("1.0") ? "GeoTIFF" : "image/tiff")
                        .url()
                : address;
        String version = UUID.randomUUID().toString();
        try (ByteSource reply = UnpackedCopy.open(version, file -> download(web, url, location, file))) {
            return new WebCoverage(web, url, location, reply.length(), version);
        } catch (IOException e) {
            throw AccessException.of(location, e);
        }
    }

    /** Two parts of one coverage are two scenes. The query itself may hold a key, and is never shown. */
    static String nameOf(String address) {
        UrlQuery query = UrlQuery.of(address);
        return "%s/%s-%.8s"
                .formatted(
                        query.toString().replaceFirst("/$", ""),
                        query.get(COVERAGE).replaceAll("[^\\p{L}\\p{N}_-]", "_"),
                        digest(query.withoutKeys().url()));
    }

    private static UUID digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public ByteSource open() {
        try {
            return UnpackedCopy.open(version, file -> {
                download(web, url, location, file);
                if (Files.size(file) != length) {
                    throw AccessException.changed(location);
                }
            });
        } catch (IOException e) {
            throw AccessException.of(location, e);
        }
    }

    @Override
    public @Nullable InputFile sibling(String name) {
        return null;
    }

    private static void download(Web web, String url, String location, Path file) throws IOException {
        String type = web.send(WebRequest.get(url), ReadCounts.current(), reply -> {
            reply.requireSuccess();
            reply.saveTo(file);
            reply.requireNoWebPage(FileStream.head(LocalFile.of(file), HEAD_BYTES));
            return reply.header("Content-Type");
        });
        Matcher multipart = BOUNDARY.matcher(type);
        if (multipart.matches()) {
            keepRasterPart(file, multipart.group(1), location);
        }
        ServiceErrors.of(SmallFiles.text(FileStream.head(LocalFile.of(file), HEAD_BYTES)))
                .ifPresent(said -> {
                    throw new RasterException(location + ": " + said);
                });
    }

    /** WCS 1.1 sends a description in XML first, and so does 2.0 if it is asked to. */
    private static void keepRasterPart(Path file, String boundary, String location) throws IOException {
        RasterLimits.require(location, Files.size(file), MOST_MULTIPART_BYTES, "bytes in a multipart reply");
        String body = Files.readString(file, StandardCharsets.ISO_8859_1);
        List<byte[]> rasters = new ArrayList<>();
        for (String part : body.split("(^|\\r?\\n)--" + Pattern.quote(boundary), -1)) {
            String[] halves = part.split("\\r?\\n\\r?\\n", 2);
            if (halves.length == 2
                    && halves[0].matches("(?is).*content-type:.*")
                    && !halves[0].matches("(?is).*content-type:[^\\n]*(xml|text/).*")) {
                rasters.add(
                        halves[0].matches("(?is).*encoding:\\s*base64.*")
                                ? Base64.getMimeDecoder().decode(halves[1])
                                : halves[1].getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        if (rasters.size() != 1) {
            throw new RasterException("%s: the service sent %d rasters, and not one; ask for format=image/tiff"
                    .formatted(location, rasters.size()));
        }
        Files.write(file, rasters.get(0));
    }

    @Override
    public String toString() {
        return location;
    }
}
