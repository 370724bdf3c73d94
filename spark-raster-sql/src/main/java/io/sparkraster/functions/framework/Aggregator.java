package io.sparkraster.functions.framework;

import org.jspecify.annotations.Nullable;

/** The state of an aggregate function over some rows of a group. Rows with a null argument never reach it. */
public interface Aggregator {
    void add(Arguments row);

    byte[] toBytes();

    /** Takes in what {@link #toBytes} gave for other rows. */
    void merge(byte[] other);

    /** As Spark holds it within a row. */
    @Nullable
    Object result();
}
