package io.sparkraster.sink.table;

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;

/** Writes the values, none of them null, of one column or of the elements of arrays. For one thread. */
interface ValueWriter {
    void write(SpecializedGetters row, int ordinal, TextBuffer out);
}
