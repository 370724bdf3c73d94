package io.sparkraster.functions;

import static io.sparkraster.functions.AffineFunctions.affine_from_origin;
import static io.sparkraster.functions.RasterFunctions.named;
import static io.sparkraster.functions.RasterFunctions.raster_agg_stats;
import static io.sparkraster.functions.RasterFunctions.raster_calc;
import static io.sparkraster.functions.RasterFunctions.raster_explode;
import static io.sparkraster.functions.RasterFunctions.raster_xy;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.functions.catalog.Catalog;
import io.sparkraster.functions.framework.Declaration;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ColumnTwinsTest {
    static Stream<Named<Declaration>> functions() {
        return Catalog.functions().stream()
                .filter(function -> !function.isTableFunction())
                .map(function -> Named.of(function.declaration().name(), function.declaration()));
    }

    @ParameterizedTest
    @MethodSource("functions")
    void eachFunctionHasATwinThatPassesItsArgumentsInOrder(Declaration function) throws ReflectiveOperationException {
        Class<?> home = function.name().startsWith("affine") ? AffineFunctions.class : RasterFunctions.class;
        List<Object> arguments = new ArrayList<>();
        List<String> names = new ArrayList<>();
        function.parameters().stream()
                .filter(parameter -> !parameter.isOptional() && !parameter.isRepeated())
                .forEach(parameter -> {
                    names.add(parameter.name());
                    arguments.add(col(parameter.name()));
                });
        if (names.size() < function.parameters().size()) {
            names.add("more");
            arguments.add(new Column[] {col("more")});
        }
        Method twin = home.getMethod(
                function.name(), arguments.stream().map(Object::getClass).toArray(Class<?>[]::new));

        assertThat(twin.invoke(null, arguments.toArray()))
                .hasToString(function.name() + "(" + String.join(", ", names) + ")");
    }

    @Test
    void optionalArgumentsGoByPositionOrByName() {
        Column grid = affine_from_origin(lit(100), lit(200), lit(10), lit(10));

        assertThat(Sql.rows(Sql.session()
                        .range(1)
                        .select(
                                raster_xy(grid, lit(1), lit(2), lit("ul")),
                                raster_xy(grid, lit(1), lit(2), named("anchor", lit("lr"))))))
                .containsExactly("{x: 120, y: 190} | {x: 130, y: 180}");
    }

    @Test
    void bandsGoByColumnAliasOrName() {
        Column sum = raster_calc(
                lit("band_1 + 10 * b + 100 * c"),
                col("band_1"),
                col("band_1").as("b"),
                named("c", col("band_1")),
                named("where", lit("b < 3")));
        Dataset<Row> tiles = Sql.query("TABLE tiles").select(sum.as("total"));

        assertThat(Sql.rows(tiles.select(raster_explode(col("total"))).select("total")))
                .containsExactly("111", "222");
        assertThat(Sql.rows(tiles.agg(raster_agg_stats(col("total"), named("stats", lit("sum"))))))
                .containsExactly("{sum: 333}");
    }
}
