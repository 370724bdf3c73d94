package io.sparkraster.io.tiff.codec;

import org.jspecify.annotations.Nullable;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.XZInputStream;

/** The TIFF compression schemes that the JVM decodes. */
public enum Compression {
    NONE(1),
    LZW(2731),
    DEFLATE(1032),
    ZSTD(32_768),
    LZMA(8192),
    PACKBITS(64),
    JPEG(2048);

    /** Twice what the strongest preset of xz needs. */
    private static final int LZMA_MEMORY_KIB = 130 << 10;

    private final int maxRatio;

    Compression(int maxRatio) {
        this.maxRatio = maxRatio;
    }

    /** The scheme with this value of the Compression tag; null if it is none of these. */
    public static @Nullable Compression ofCode(int code) {
        return switch (code) {
            case 1 -> NONE;
            case 5 -> LZW;
            case 7 -> JPEG;
            case 8, 32946 -> DEFLATE;
            case 32773 -> PACKBITS;
            case 34925 -> LZMA;
            case 50000 -> ZSTD;
            default -> null;
        };
    }

    /** What to call a scheme that {@link #ofCode} does not know. */
    public static String nameOfOther(int code) {
        return switch (code) {
            case 2, 3, 4 -> "CCITT fax";
            case 6 -> "old-style JPEG";
            case 34887 -> "LERC";
            case 50001 -> "WebP";
            case 50002, 52546 -> "JPEG XL";
            default -> "type " + code;
        };
    }

    /** The most bytes that one byte can decode to. It exposes a false block size before that is allocated. */
    public int maxRatio() {
        return maxRatio;
    }

    /** Other schemes ignore the Predictor tag. */
    public boolean takesPredictor() {
        return this == LZW || this == DEFLATE || this == ZSTD || this == LZMA;
    }

    /** A decoder, for any scheme but JPEG, which needs more: see {@link JpegCodec}. */
    public Codec newCodec() {
        return switch (this) {
            case NONE -> stored -> stored;
            case LZW -> new LzwCodec();
            case DEFLATE -> new DeflateCodec();
            case ZSTD -> new ZstdCodec();
            case LZMA -> packed -> new XZInputStream(packed, LZMA_MEMORY_KIB, BasicArrayCache.getInstance());
            case PACKBITS -> new PackBitsCodec();
            case JPEG -> throw new IllegalStateException("JPEG needs the image's tables");
        };
    }
}
