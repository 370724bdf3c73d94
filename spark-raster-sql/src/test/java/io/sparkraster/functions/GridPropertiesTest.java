package io.sparkraster.functions;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Seeded random grids of decimal sizes and origins: north-up, south-up and rotated. */
class GridPropertiesTest {
    private static final String GRIDS =
            """
            WITH drawn AS (
              SELECT element_at(array(0.1, 0.00025, 0.3, 30, 463.3127, 1 / 3600), 1 + int(6 * rand(1))) size,
                round(360 * rand(2) - 180, 2) x, round(180 * rand(3) - 90, 2) y,
                element_at(array(0, 0, 90, 180, round(360 * rand(4), 1) + 0.05), 1 + int(5 * rand(5))) angle,
                if(rand(6) < 0.7, -1, 1) up, int(40000 * rand(7)) - 5000 r, int(40000 * rand(8)) - 5000 c,
                1 + int(3000 * rand(9)) w, 1 + int(3000 * rand(10)) h
              FROM range(0, 5000, 1, 2)),
            grids AS (
              SELECT *, affine_multiply(affine_translation(x * if(size > 1, 40000, 1), y * if(size > 1, 100000, 1)),
                affine_multiply(affine_rotation(angle), affine_scale(size, up * size))) t
              FROM drawn)
            """;

    @Test
    void rowcolUndoesXy() {
        assertThat(
                        Sql.row(
                                GRIDS
                                        + """
                        SELECT count_if(raster_rowcol(t, mid.x, mid.y) = wanted), count_if(raster_rowcol(t, ul.x, ul.y) = wanted),
                          count_if(raster_rowcol(t, ul.x, ul.y, op => 'ceil') = wanted)
                        FROM (SELECT t, raster_xy(t, r, c) mid, raster_xy(t, r, c, 'ul') ul, named_struct('row', bigint(r), 'col', bigint(c)) wanted FROM grids)"""))
                .isEqualTo("5000 | 5000 | 5000");
    }

    @Test
    void theBoundsOfAWindowGiveItBack() {
        assertThat(
                        Sql.row(
                                GRIDS
                                        + """
                        SELECT count_if(raster_window(t, raster_window_bounds(t, array(c, r, w, h))) = named_struct('col_off', c, 'row_off', r, 'width', w, 'height', h))
                        FROM grids"""))
                .isEqualTo("5000");
    }

    @Test
    void onARotatedGridAnyOtherBoxIsCovered() {
        // The box's corners are at (col, row) = (0, 0), (3, -4), (4, 3) and (7, -1).
        assertThat(Sql.row("SELECT raster_window(affine(3, -4, 0, 4, 3, 0), array(0, 0, 25, 25))"))
                .isEqualTo("{col_off: 0, row_off: -4, width: 7, height: 7}");
        // The first pixel's bounds have their corners at (-0.48, 0.64), (0.36, -0.48), (0.64, 1.48) and (1.48, 0.36).
        assertThat(Sql.row("SELECT raster_window(affine(3, -4, 0, 4, 3, 0), array(-4, 0, 3, 7), cover => true)"))
                .isEqualTo("{col_off: -1, row_off: -1, width: 3, height: 3}");
    }

    @Test
    void fractionsGoAsInRasterio() {
        assertThat(
                        Sql.row(
                                "SELECT raster_rowcol(affine_identity(), 2.5, -0.6, 'round'), raster_rowcol(affine_identity(), 2.1, -0.6, 'ceil')"))
                .isEqualTo("{row: -1, col: 2} | {row: 0, col: 3}");
    }
}
