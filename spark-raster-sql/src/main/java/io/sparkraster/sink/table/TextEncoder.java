package io.sparkraster.sink.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.sql.catalyst.InternalRow;

/** A format whose rows can be written one by one, so that the parts need only be put end to end. */
interface TextEncoder extends TableEncoder<Long> {
    /** For one thread. */
    BiConsumer<InternalRow, TextBuffer> rowWriter();

    default String header() {
        return "";
    }

    /** ASCII that stands between two rows. */
    default String separator() {
        return "";
    }

    default String footer() {
        return "";
    }

    /** The summary is the number of rows. */
    @Override
    default Long writePart(Iterator<InternalRow> rows, OutputStream out) throws IOException {
        BiConsumer<InternalRow, TextBuffer> writer = rowWriter();
        byte[] separator = separator().getBytes(StandardCharsets.UTF_8);
        TextBuffer text = new TextBuffer();
        long count = 0;
        for (; rows.hasNext(); count++) {
            writer.accept(rows.next(), text.bytes(separator));
            text.flushIfFull(out);
        }
        text.flush(out);
        return count;
    }

    @Override
    default void join(List<Long> counts, Parts parts, OutputStream out) throws IOException {
        out.write(header().getBytes(StandardCharsets.UTF_8));
        int skipped = separator().length();
        for (int i = 0; i < counts.size(); i++) {
            if (counts.get(i) > 0) {
                parts.copy(i, skipped, out);
                skipped = 0;
            }
        }
        out.write(footer().getBytes(StandardCharsets.UTF_8));
    }
}
