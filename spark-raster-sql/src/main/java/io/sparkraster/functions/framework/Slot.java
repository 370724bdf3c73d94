package io.sparkraster.functions.framework;

import java.io.Serializable;
import org.apache.spark.sql.types.StructField;

/**
 * Where one argument of a call goes.
 *
 * @param name the parameter's; for a repeated one, that of this argument
 * @param field the argument's type and metadata
 * @param fixed whether it is the same for all rows, and so is read once
 */
record Slot(String name, Parameter parameter, StructField field, boolean fixed) implements Serializable {}
