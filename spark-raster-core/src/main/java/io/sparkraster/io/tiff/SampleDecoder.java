package io.sparkraster.io.tiff;

import static io.sparkraster.tile.CellBits.INTS;
import static io.sparkraster.tile.CellBits.LONGS;
import static io.sparkraster.tile.CellBits.SHORTS;

import io.sparkraster.tile.CellBits;

/** Turns a decompressed block into little-endian cells of one band. */
final class SampleDecoder {
    private final SampleFormat format;
    private final int width;
    private final int rowBytes;
    private final int sampleBytes;
    private final boolean swapsBytes;
    private final Predictors predictors = new Predictors();
    private byte[] scratch = new byte[0];

    SampleDecoder(SampleFormat format, int blockWidth, boolean bigEndian) {
        this.format = format;
        this.width = blockWidth;
        this.rowBytes = (int) format.rowBytes(blockWidth);
        this.sampleBytes = format.bits() / 8;
        this.swapsBytes = bigEndian && sampleBytes > 1 && format.predictor() != SampleFormat.FLOATING_POINT;
    }

    /** For a block that {@link SampleFormat#decodesInPlace() decodes in place}. */
    void decodeInPlace(byte[] block, int offset, int rows) {
        prepare(block, offset, rows);
        for (int row = 0; row < rows; row++) {
            restoreRow(block, offset + row * rowBytes);
        }
    }

    /** The part of the work that all bands share. It comes once, before {@link #extract}. */
    void prepare(byte[] block, int offset, int rows) {
        if (format.predictor() == SampleFormat.FLOATING_POINT) {
            if (scratch.length == 0) {
                scratch = new byte[rowBytes];
            }
            for (int row = 0; row < rows; row++) {
                Predictors.undoFloatingPoint(block, offset + row * rowBytes, format.perBlock(), sampleBytes, scratch);
            }
        }
    }

    /** Writes one sample of each pixel, counted from 0, to {@code plane} from {@code offset} on. */
    void extract(byte[] block, int rows, int sample, byte[] plane, int offset) {
        int planeRowBytes = width * format.type().bytes();
        for (int row = 0; row < rows; row++) {
            int to = offset + row * planeRowBytes;
            if (format.bits() % 8 != 0) {
                unpackRow(block, row * rowBytes, sample, plane, to);
                continue;
            }
            Interleaving.pick(
                    block, row * rowBytes + sample * sampleBytes, format.perBlock(), sampleBytes, plane, to, width);
            restoreRow(plane, to);
            if (format.isWidened()) {
                widenHalves(plane, to);
            }
        }
    }

    private void restoreRow(byte[] cells, int start) {
        if (swapsBytes) {
            for (int at = start, end = start + width * sampleBytes; at < end; at += sampleBytes) {
                switch (sampleBytes) {
                    case 2 -> SHORTS.set(cells, at, Short.reverseBytes((short) SHORTS.get(cells, at)));
                    case 4 -> INTS.set(cells, at, Integer.reverseBytes((int) INTS.get(cells, at)));
                    default -> LONGS.set(cells, at, Long.reverseBytes((long) LONGS.get(cells, at)));
                }
            }
        }
        if (format.predictor() == SampleFormat.HORIZONTAL) {
            predictors.undoHorizontal(cells, start, width, sampleBytes);
        }
    }

    /** Packed samples run from the highest bit down, whatever the file's byte order. */
    private void unpackRow(byte[] block, int from, int sample, byte[] plane, int to) {
        int bits = format.bits();
        if (bits == 1 && format.perBlock() == 1) {
            for (int i = 0; i < width; i++) {
                plane[to + i] = (byte) ((block[from + (i >> 3)] >> (~i & 7)) & 1);
            }
            return;
        }
        int firstCell = to / format.type().bytes();
        for (int i = 0; i < width; i++) {
            long first = ((long) i * format.perBlock() + sample) * bits;
            long last = first + bits - 1;
            int word = 0;
            for (int at = (int) (first >> 3); at <= (int) (last >> 3); at++) {
                word = word << 8 | (block[from + at] & 0xFF);
            }
            CellBits.write(format.type(), plane, firstCell + i, (word >> (int) (~last & 7)) & ((1 << bits) - 1));
        }
    }

    /** From the right, so that no half is overwritten before it is read. */
    private void widenHalves(byte[] cells, int start) {
        for (int i = width - 1; i >= 0; i--) {
            int half = (short) SHORTS.get(cells, start + 2 * i);
            int magnitude = (half & 0x7FFF) << 13;
            // Scaling by 2^112 moves the exponent from a bias of 15 to one of 127, and is exact for subnormals too.
            int bits = (half & 0x7C00) == 0x7C00
                    ? magnitude | 0x7F800000
                    : Float.floatToRawIntBits(Float.intBitsToFloat(magnitude) * 0x1p112f);
            INTS.set(cells, start + 4 * i, bits | (half & Integer.MIN_VALUE));
        }
    }
}
