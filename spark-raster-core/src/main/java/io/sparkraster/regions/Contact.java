package io.sparkraster.regions;

/** Two pixels of different regions that are neighbours. */
@FunctionalInterface
interface Contact {
    int ABOVE = 0;
    int ABOVE_LEFT = 1;
    int ABOVE_RIGHT = 2;
    int LEFT = 3;

    void between(int region, int other, long order);

    /** When a scan of the whole raster, row by row, looks from a pixel to one that it has passed. */
    static long order(int col, int row, int direction) {
        return (long) row << 33 | (long) col << 2 | direction;
    }
}
