package io.sparkraster.io.tiff.codec;

import io.sparkraster.RasterException;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** 8-bit JPEG blocks (TIFF Technical Note 2), through ImageIO. The TIFF tags decide the colour space, not the stream. */
public final class JpegCodec implements Codec {
    private static final int MARKER_BYTES = 2;

    private final byte[] tables;
    private final int width;
    private final int maxHeight;
    private final int samples;
    private final boolean isYCbCr;
    private final ImageReader reader = jdkReader();
    private @Nullable String damage;

    /** {@code tables} is the JPEGTables tag, or empty. YCbCr is turned into RGB. */
    public JpegCodec(byte[] tables, int width, int maxHeight, int samples, boolean isYCbCr) {
        this.tables = tables;
        this.width = width;
        this.maxHeight = maxHeight;
        this.samples = samples;
        this.isYCbCr = isYCbCr;
        // The decoder only warns of lost data, and paints it grey.
        reader.addIIOReadWarningListener((source, warning) -> {
            if (warning.startsWith("Truncated") || (warning.startsWith("Corrupt") && !warning.contains("extraneous"))) {
                damage = warning;
            }
        });
    }

    /** Plug-ins on the class path would make pixels depend on what is installed. */
    private static ImageReader jdkReader() {
        for (Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName("jpeg"); readers.hasNext(); ) {
            ImageReader candidate = readers.next();
            if (candidate.getClass().getModule().equals(ImageIO.class.getModule())) {
                return candidate;
            }
        }
        throw new RasterException("This Java runtime has no JPEG decoder; use a full JDK");
    }

    @Override
    public int decode(byte[] in, int length, byte[] out, int offset, int capacity) throws IOException {
        Raster raster = readRaster(withTables(in, length));
        int rowBytes = width * samples;
        int rows = Math.min(raster.getHeight(), capacity / rowBytes);
        byte[] row = new byte[rowBytes];
        for (int y = 0; y < rows; y++) {
            raster.getDataElements(0, y, width, 1, row);
            if (isYCbCr) {
                toRgb(row);
            }
            System.arraycopy(row, 0, out, offset + y * rowBytes, rowBytes);
        }
        return rows * rowBytes;
    }

    /** One whole JPEG stream: the tables without their end marker, then the block without its start marker. */
    private byte[] withTables(byte[] in, int length) {
        if (tables.length <= 2 * MARKER_BYTES || length < MARKER_BYTES) {
            return Arrays.copyOf(in, length);
        }
        byte[] whole = Arrays.copyOf(tables, tables.length + length - 2 * MARKER_BYTES);
        System.arraycopy(in, MARKER_BYTES, whole, tables.length - MARKER_BYTES, length - MARKER_BYTES);
        return whole;
    }

    private Raster readRaster(byte[] jpeg) throws IOException {
        damage = null;
        Raster raster;
        try (ImageInputStream stream = new MemoryCacheImageInputStream(new ByteArrayInputStream(jpeg))) {
            reader.setInput(stream, true, true);
            if (reader.getWidth(0) != width || reader.getHeight(0) > maxHeight) {
                throw new IOException("its JPEG image has another size than the block");
            }
            raster = reader.readRaster(0, null);
        } catch (RuntimeException e) {
            throw new IOException("its JPEG stream is malformed", e);
        }
        if (damage != null) {
            throw new IOException(damage);
        }
        if (raster.getNumBands() != samples) {
            throw new IOException("its JPEG image has %d bands, not %d".formatted(raster.getNumBands(), samples));
        }
        return raster;
    }

    /** JFIF's conversion, in 16-bit fixed point. */
    private static void toRgb(byte[] row) {
        for (int i = 0; i < row.length; i += 3) {
            int luma = ((row[i] & 0xFF) << 16) + (1 << 15);
            int blue = (row[i + 1] & 0xFF) - 128;
            int red = (row[i + 2] & 0xFF) - 128;
            row[i] = clamp(luma + 91_881 * red);
            row[i + 1] = clamp(luma - 22_554 * blue - 46_802 * red);
            row[i + 2] = clamp(luma + 116_130 * blue);
        }
    }

    private static byte clamp(int fixedPoint) {
        return (byte) Math.max(0, Math.min(255, fixedPoint >> 16));
    }

    @Override
    public InputStream stream(InputStream compressed) {
        throw new UnsupportedOperationException("JPEG strips are decoded whole");
    }

    @Override
    public void close() {
        reader.dispose();
    }
}
