package io.sparkraster.io;

import io.sparkraster.RasterException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Reads sidecars and other short text files whole. */
public final class SmallFiles {
    private SmallFiles() {}

    public static @Nullable InputFile sibling(InputFile file, String name) {
        try {
            return file.sibling(name);
        } catch (IOException e) {
            throw new RasterException("%s: cannot look for %s: %s".formatted(file.location(), name, e.getMessage()), e);
        }
    }

    public static String text(InputFile file) {
        return text(file, RasterLimits.TEXT_BYTES);
    }

    public static String text(InputFile file, int mostBytes) {
        try (ByteSource source = file.open()) {
            RasterLimits.require(file.location(), source.length(), mostBytes, "bytes of text");
            byte[] bytes = new byte[(int) source.length()];
            if (bytes.length > 0) {
                source.read(0, bytes, 0, bytes.length);
            }
            return text(bytes);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** UTF-16 where a byte-order mark says so, else UTF-8, or Latin-1 where the bytes are not that. */
    public static String text(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (mark == 0xFFFE || mark == 0xFEFF) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') >= 0) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    public static RasterException unreadable(InputFile file, IOException cause) {
        String reason = cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof NoSuchFileException ? "no such file" : cause.getMessage();
        return new RasterException(file.location() + ": cannot be read: " + reason, cause);
    }
}
