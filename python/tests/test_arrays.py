import numpy as np
import pytest
import rasterio
from affine import Affine
from pyspark.sql import functions as F
from pyspark.sql import types as T

import spark_raster as sr
from spark_raster import functions as rf

PLACE = Affine(10, 0, 500000, 0, -10, 4000040)
NUMBERED = [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, None]]
LOWEST_FLOAT = float(np.finfo("float32").min)


def write_tiff(path, cells, nodata=None, mask=None, scale=1, offset=0):
    height, width = cells.shape
    with rasterio.open(path, "w", "GTiff", width, height, 1, "EPSG:32631", PLACE, cells.dtype, nodata) as file:
        file.write(cells, 1)
        file.scales, file.offsets = [scale], [offset]
        if mask is not None:
            file.write_mask(mask)
    return path


def test_windows_are_joined_into_one_array(tiles):
    assert sr.to_array(tiles).tolist() == NUMBERED


@pytest.mark.parametrize(
    "dtype", ["uint8", "int8", "uint16", "int16", "uint32", "int32", "int64", "float32", "float64"]
)
def test_a_tile_is_what_rasterio_reads(spark, tmp_path, dtype):
    path = write_tiff(tmp_path / "a.tif", np.array([[1, 9, 3], [4, 5, 127]], dtype), nodata=9, scale=0.5, offset=-1)
    tile = sr.read(spark, path).first().band_1
    with rasterio.open(path) as file:
        stored = file.read(1, masked=True)
    assert sr.to_numpy(tile, raw=True).dtype == dtype
    assert sr.to_numpy(tile, raw=True).tolist() == stored.tolist()
    assert sr.to_numpy(tile).tolist() == [[-0.5, None, 0.5], [1, 1.5, 62.5]]


def test_a_files_mask_is_kept(spark, tmp_path):
    path = write_tiff(tmp_path / "a.tif", np.array([[1, 2]], "uint8"), mask=np.array([[True, False]]))
    assert sr.to_array(sr.read(spark, path)).tolist() == [[1, None]]


@pytest.mark.parametrize(
    ("dtype", "cells", "nodata", "missing"),
    [
        ("uint8", [255, 0], "-1", [False, False]),
        ("uint8", [1, 2], "1.5", [False, False]),
        ("uint8", [0, 2], "nan", [False, False]),
        ("uint64", [2**64 - 1, 2**64 - 2], str(2**64 - 1), [True, False]),
        ("float32", [0.1, np.nan], "0.1", [True, True]),
        ("float32", [LOWEST_FLOAT, 0], "-3.40282e+38", [True, False]),
        ("float32", [LOWEST_FLOAT, 0], "-3.402824e+38", [True, False]),
        ("float32", [np.inf, 0], "1e300", [False, False]),
        ("float64", [-np.inf, np.inf], "-inf", [True, False]),
    ],
)
def test_python_and_the_jar_agree_on_nodata(spark, dtype, cells, nodata, missing):
    plain = sr.from_arrays(spark, {"z": np.array([cells], dtype)}, transform=PLACE)
    marked = plain.select(F.col("z").withField("nodata", F.lit(nodata)).alias("z"))
    tile, *values = marked.select("z", *(rf.raster_value("z", x, 4000035) for x in (500005, 500015))).first()
    assert sr.to_numpy(tile).mask.tolist() == [missing]
    assert [value is None for value in values] == missing


def test_arrays_become_a_file_that_rasterio_reads(spark, tmp_path):
    values = np.ma.masked_equal(np.arange(35, dtype=">i2").reshape(7, 5).T, 12)
    tiles = sr.from_arrays(spark, {"z": values}, transform=PLACE, crs=rasterio.CRS.from_epsg(32631), tile_size=3)
    assert tiles.count() == 6
    sr.write(tiles, tmp_path / "a.tif")
    with rasterio.open(tmp_path / "a.tif") as file:
        assert (file.transform, file.crs.to_epsg(), file.dtypes) == (PLACE, 32631, ("int16",))
        assert file.read(1, masked=True).tolist() == values.tolist()


def test_a_tile_from_numpy_takes_the_place_of_another(spark, tiles):
    corner = tiles.where("window.col_off = 3 AND window.row_off = 0").first().z
    tile = sr.from_numpy([[True], [False], [True]], like=corner)
    frame = spark.createDataFrame([(tile,)], T.StructType().add("z", sr.TILE_TYPE))
    assert sr.to_array(frame)[:, 3].tolist() == [1, 0, 1, None]


def test_a_plain_result_is_missing_where_an_input_is(tiles):
    high = sr.map_tiles(tiles, lambda z: np.where(z > 14, 1, 0), output="high")
    assert high.columns == [*tiles.columns, "high"]
    assert sr.to_array(high, "high")[3].tolist() == [0, 0, 1, None]


def test_a_masked_result_keeps_its_own_mask(tiles):
    swapped = sr.map_tiles(tiles, lambda z: np.ma.masked_equal(z.filled(0), 13), output="z")
    assert sr.to_array(swapped)[3].tolist() == [None, 14, 15, 0]


def test_unsigned_bands_do_not_wrap_and_null_tiles_stay_null(spark):
    bands = {"red": np.array([[3, 1]], "uint16"), "nir": np.array([[1, 1]], "uint16")}
    tiles = sr.from_arrays(spark, bands, transform=PLACE, tile_size=1)
    tiles = tiles.withColumn("nir", F.when(F.col("nir.window.col_off") == 0, F.col("nir")))
    assert sr.to_array(sr.map_tiles(tiles, np.subtract, "nir", "red"), "value").tolist() == [[-2, None]]


def test_mapped_tiles_feed_zonal_statistics(tiles, fields):
    stats = sr.zonal_stats(sr.map_tiles(tiles, np.square), fields, expr="value", stats="max")
    assert {row.name: row["max"] for row in stats.collect()} == {"west": 14**2, "east": 15**2}


def test_bad_arrays_are_refused(spark, tiles, fields):
    with pytest.raises(TypeError, match="attributes a to f"):
        sr.from_arrays(spark, {"z": [[1]]}, transform=PLACE.to_gdal())
    with pytest.raises(ValueError, match="2-D arrays of one shape"):
        sr.from_arrays(spark, {"z": [[[1]]]}, transform=PLACE)
    with pytest.raises(ValueError, match="not complex128"):
        sr.from_arrays(spark, {"z": [[1j]]}, transform=PLACE)
    with pytest.raises(ValueError, match="several scenes"):
        sr.to_array(tiles.union(tiles))
    with pytest.raises(ValueError, match="no band 'red'; the bands are z"):
        sr.map_tiles(tiles, np.abs, "red")
    with pytest.raises(ValueError, match="Expected a DataFrame of tiles"):
        sr.to_array(fields)
    with pytest.raises(Exception, match=r"the shape \(\), but the tile has"):
        sr.map_tiles(tiles, np.mean).collect()
    with pytest.raises(Exception, match="different grids or windows"):
        sr.map_tiles(tiles.select("z").crossJoin(tiles.select(F.col("z").alias("y"))), np.add).collect()
