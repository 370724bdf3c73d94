package io.sparkraster.regions;

import io.sparkraster.RasterException;

/** Which pixels are neighbours: those that share an edge, or also those that share a corner. */
public enum Connectivity {
    FOUR,
    EIGHT;

    public static Connectivity of(int neighbours) {
        return switch (neighbours) {
            case 4 -> FOUR;
            case 8 -> EIGHT;
            default -> throw new RasterException("--connectivity must be 4 or 8, not " + neighbours);
        };
    }
}
