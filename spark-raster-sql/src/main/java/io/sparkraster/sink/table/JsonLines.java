package io.sparkraster.sink.table;

import java.util.function.BiConsumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** One JSON object a line. */
record JsonLines(StructType schema) implements TextEncoder {
    @Override
    public BiConsumer<InternalRow, TextBuffer> rowWriter() {
        return JsonValues.object(schema).andThen((row, out) -> out.ascii('\n'));
    }
}
