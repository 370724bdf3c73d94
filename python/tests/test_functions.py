import pytest
from affine import Affine
from pyspark.errors import AnalysisException
from pyspark.sql import functions as F

import spark_raster as sr
from spark_raster import functions as rf

PLACE = Affine(10, 0, 500000, 0, -10, 4000040)


def test_every_sql_function_has_a_twin(spark):
    listed = {row.function.split(".")[-1] for row in spark.sql("SHOW FUNCTIONS LIKE 'raster_*|affine*'").collect()}
    twins = {*dir(rf), *(f"raster_{name}" for name in dir(sr)), "raster_compute"}
    assert len(listed) > 50
    assert listed - twins == set()


def test_sql_has_the_functions(spark):
    query = "SELECT raster_xy(affine_from_origin(100, 50, 10, 10), 1, 2, anchor => 'ul')"
    assert spark.sql(query).first()[0].asDict() == {"x": 120, "y": 40}


def test_strings_are_columns_except_for_text(spark):
    pixels = spark.createDataFrame([(1, 2)], "r int, c int")
    corner, centre = pixels.select(
        rf.raster_xy(PLACE, "r", "c", anchor="lr"), rf.raster_xy(PLACE, "r", F.col("c"))
    ).first()
    assert (tuple(corner), tuple(centre)) == ((500030, 4000020), (500025, 4000025))


def test_lists_and_collected_structs_are_constants(spark):
    transform = spark.range(1).select(rf.affine_from_origin(100, 50, 10, 10)).first()[0]
    window = spark.range(1).select(rf.raster_window(transform, (110, 20.5, 130, 50))).first()[0]
    assert window.asDict() == {"col_off": 1, "row_off": 0, "width": 2, "height": 3}


def test_bands_of_an_expression_are_named_by_column_or_keyword(tiles):
    result = tiles.select(rf.raster_calc("z + 2 * other", "z", other="z").alias("thrice"))
    assert sr.to_array(result)[3].tolist() == [39, 42, 45, None]


def test_text_is_never_read_as_sql(spark, tiles, tmp_path):
    path = tmp_path / 'it\'s :p0 $x -- "odd";.tif'
    sr.write(tiles, path)
    assert sr.to_array(sr.read(spark, path))[0, 1] == 2


def test_operations_leave_the_cache_alone(spark, tiles):
    cached = spark.sql("SELECT 'POINT (3 36)' AS geometry").cache()
    assert sr.zonal_stats(tiles, cached).count() == 1
    assert cached.storageLevel.useMemory
    cached.unpersist()


def test_mistakes_are_explained(spark, tiles):
    with pytest.raises(AnalysisException, match="absent.tif"):
        sr.read(spark, "absent.tif")
    with pytest.raises(TypeError, match="read_zones first"):
        sr.zonal_stats(tiles, "fields.gpkg")
    with pytest.raises(TypeError, match="first argument must be the SparkSession"):
        sr.read("a.tif", "b.tif")
