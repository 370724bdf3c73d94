package io.sparkraster.vector;

import java.io.Serializable;

/** A column of a zone file, under the name that the file gives it. */
public record Attribute(String name, AttributeType type) implements Serializable {}
