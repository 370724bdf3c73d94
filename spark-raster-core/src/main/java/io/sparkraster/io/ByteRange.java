package io.sparkraster.io;

/** A part of a file. */
public record ByteRange(long offset, int length) {
    public long end() {
        return offset + length;
    }
}
