package io.sparkraster.zonal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sparkraster.crs.Crs;
import io.sparkraster.vector.csv.GeometryCell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.proj4j.geodesic.Geodesic;

class GroundBufferTest {
    private static Geometry buffer(int epsg, String wkt, double metres) {
        return new GroundBuffer(Crs.epsg(epsg), metres).apply(GeometryCell.parse(wkt));
    }

    @ParameterizedTest
    @CsvSource({"5, 52, 100", "179.9999, -17, 5000", "-40, 89.9, 50000", "20, 60, 900000"})
    void aPointBecomesACircleOnTheEllipsoid(double lon, double lat, double metres) {
        assertThat(buffer(4326, "POINT (%s %s)".formatted(lon, lat), metres).getCoordinates())
                .hasSizeGreaterThan(64)
                .allSatisfy(vertex -> assertThat(Geodesic.WGS84.Inverse(lat, lon, vertex.y, vertex.x).s12)
                        .isBetween(metres * 0.9987, metres + 1e-3));
    }

    @Test
    void metresAreThoseOfTheGroundAndNotOfTheMap() {
        // At 60 degrees, a parallel of WGS 84 has a radius of 3,197,104.6 m, and Web Mercator gives it 6,378,137.
        assertThat(buffer(3857, "POINT (0 8399737.89)", 100)
                        .getEnvelopeInternal()
                        .getMaxX())
                .isCloseTo(100 * 6_378_137 / 3_197_104.6, within(0.01));
    }

    @Test
    void aZoneShrinksFromItsOuterEdgeAloneAndMayVanish() {
        String halves =
                "MULTIPOLYGON (((500000 0, 500050 0, 500050 100, 500000 100, 500000 0)), ((500050 0, 500100 0, 500100 100, 500050 100, 500050 0)))";
        assertThat(buffer(32631, halves, -10).getArea()).isCloseTo(Math.pow(100 - 20 * 0.9996, 2), within(0.01));
        assertThat(buffer(32631, halves, -51).isEmpty()).isTrue();
        assertThat(buffer(32631, "LINESTRING (500000 0, 500100 0)", -1).isEmpty())
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {20_000, -20_000})
    void aContinentIsAsTrueAtItsEnds(double metres) {
        Envelope box = buffer(4326, "POLYGON ((0 0, 30 0, 60 0, 60 10, 30 10, 0 10, 0 0))", metres)
                .getEnvelopeInternal();
        // A degree of latitude at the equator is 110,574 m.
        assertThat(box.getMinY()).isCloseTo(-metres / 110_574, within(2e-4));
    }

    @Test
    void areasAreThoseOfTheEllipsoid() {
        // WGS 84 has a surface of 510,065,621.7 square kilometres.
        GroundGeometry ground = new GroundGeometry(Crs.WGS84);
        assertThat(ground.area(GeometryCell.parse("POLYGON ((0 0, 90 0, 90 90, 0 90, 0 0))")) / 1e6)
                .isCloseTo(510_065_621.7 / 8, within(1.0));
        assertThat(ground.area(GeometryCell.parse("POLYGON ((-180 0, 180 0, 180 90, -180 90, -180 0))")) / 1e6)
                .isCloseTo(510_065_621.7 / 2, within(1.0));
        // A ring around the pole at 60 degrees, whose authalic latitude has a sine of 0.86505.
        assertThat(ground.area(GeometryCell.parse("POLYGON ((0 60, 170 60, -170 60, 0 60))")) / 1e6)
                .isCloseTo(510_065_621.7 / 2 * (1 - 0.86505), within(3000.0));
    }

    @Test
    void anEdgeGoesTheWayThatItDoesWithoutABuffer() {
        Envelope wide = buffer(4326, "POLYGON ((-130 20, 60 20, 60 50, -130 50, -130 20))", 100)
                .getEnvelopeInternal();
        assertThat(new double[] {wide.getMinX(), wide.getMaxX()})
                .containsExactly(new double[] {-130, 60}, within(0.01));
        assertThat(buffer(4326, "POLYGON ((179 0, -179 0, -179 1, 179 1, 179 0))", 100)
                        .getCoordinates())
                .allMatch(vertex -> Math.abs(vertex.x) > 178.9);
    }

    @Test
    void aZoneAroundTheEarthIsRefusedAndItsPartsAreNot() {
        assertThatThrownBy(() -> buffer(4326, "POLYGON ((-180 -23, 180 -23, 180 23, -180 23, -180 -23))", 100))
                .hasMessageContaining("cut it into parts");
        assertThat(buffer(4326, "POLYGON ((0 -23, 120 -23, 120 23, 0 23, 0 -23))", 100)
                        .getArea())
                .isCloseTo(120 * 46, within(1.0));
    }
}
