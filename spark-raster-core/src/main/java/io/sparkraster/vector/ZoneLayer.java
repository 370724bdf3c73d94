package io.sparkraster.vector;

import io.sparkraster.crs.Crs;
import java.util.List;

/**
 * The zones of a file, in parts that can be read on any machine.
 *
 * @param held whether the parts carry their zones, so that reading them does not touch the file
 */
public record ZoneLayer(
        String location, List<Attribute> attributes, Crs crs, long count, List<ZonePart> parts, boolean held) {}
