package io.sparkraster.sink.table;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A part as a run of numbers and texts, for formats whose layout is known only once all rows have been seen. */
final class CellFile {
    private static final int BUFFER_BYTES = 1 << 16;

    private CellFile() {}

    static DataOutputStream create(OutputStream out) {
        return new DataOutputStream(new BufferedOutputStream(out, BUFFER_BYTES));
    }

    static DataInputStream open(Path file) throws IOException {
        return new DataInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES));
    }

    /** Empties {@code text}. */
    static void write(TextBuffer text, DataOutputStream out) throws IOException {
        out.writeInt(text.size());
        text.flush(out);
    }

    static byte[] read(DataInputStream in) throws IOException {
        byte[] text = new byte[in.readInt()];
        in.readFully(text);
        return text;
    }
}
