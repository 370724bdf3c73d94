package io.sparkraster.sink.table;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * A file format in two steps: tasks write the partitions as parts, and the driver joins those.
 *
 * @param <S> what the driver must know of each part before it writes the first
 */
interface TableEncoder<S extends Serializable> extends Serializable {
    S writePart(Iterator<InternalRow> rows, OutputStream out) throws IOException;

    void join(List<S> summaries, Parts parts, OutputStream out) throws IOException;

    /** The parts, by the index of their summary. */
    interface Parts {
        /** The part on the driver's disk, where it stays until the next call. */
        Path file(int index) throws IOException;

        default void copy(int index, long from, OutputStream out) throws IOException {
            try (FileChannel in = FileChannel.open(file(index))) {
                // From file to file, the operating system copies without passing through the heap.
                WritableByteChannel target =
                        out instanceof FileOutputStream file ? file.getChannel() : Channels.newChannel(out);
                for (long at = from; at < in.size(); ) {
                    at += in.transferTo(at, in.size() - at, target);
                }
            }
        }
    }
}
