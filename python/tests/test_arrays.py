import numpy as np
import pytest
import rasterio
import rioxarray
from affine import Affine
from conftest import SAMPLE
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


def test_bands_come_and_go_as_one_array(spark):
    cube = np.ma.masked_equal(np.arange(24, dtype="int16").reshape(2, 3, 4), 17)
    tiles = sr.from_arrays(spark, cube, transform=PLACE, names=["red", "nir"], tile_size=3)
    assert sr.to_array(tiles).tolist() == cube.tolist()
    assert sr.to_array(tiles, ["nir"], raw=True).dtype == "int16"
    assert sr.to_array(tiles, ["nir", "red"])[:, 1, 1].tolist() == [None, 5]
    assert sr.from_arrays(spark, cube, transform=PLACE).columns == ["scene", "band_1", "band_2"]
    with pytest.raises(ValueError, match="needs 2 different names"):
        sr.from_arrays(spark, cube, transform=PLACE, names=["red"])


def test_rioxarray_takes_a_dataset_as_it_takes_the_file(spark, tiles):
    opened = rioxarray.open_rasterio(SAMPLE / "elevation.tif", masked=True)[0]
    z = sr.to_xarray(tiles).z
    assert (z.dims, z.rio.crs, z.rio.transform()) == (("y", "x"), opened.rio.crs, opened.rio.transform())
    for ours, theirs in [(z, opened), (z.x, opened.x), (z.y, opened.y)]:
        np.testing.assert_array_equal(ours, theirs)
    assert np.isnan(z.rio.nodata) and z.rio.reproject(4326).rio.crs == "EPSG:4326"
    assert sr.to_xarray(tiles.where("window.col_off = 3")).rio.bounds() == (500030, 4000000, 500040, 4000040)


def test_a_dataset_has_its_times_in_order_and_in_utc(spark):
    turned = Affine(8, 6, 500000, 6, -8, 4000040)
    late = sr.from_arrays(spark, [[1, 2]], transform=turned, crs=32631, datetime="2024-06-01T12:00+02:00")
    early = sr.from_arrays(spark, [[3, np.nan]], transform=turned, crs=32631, datetime="2024-05-01")
    cube = sr.to_xarray(late.union(early)).band_1
    assert list(cube.time.values) == [np.datetime64("2024-05-01"), np.datetime64("2024-06-01T10:00")]
    np.testing.assert_array_equal(cube, [[[3, np.nan]], [[1, 2]]])
    assert (cube.rio.transform(), cube.xc[0, 1], cube.yc[0, 1]) == (turned, 500015, 4000045)
    with pytest.raises(ValueError, match="same date"):
        sr.to_xarray(late.union(late))
    other = sr.from_arrays(spark, [[1, 2]], transform=PLACE, crs=32631, datetime="2024-07-01", scene="other")
    with pytest.raises(ValueError, match="different grids"):
        sr.to_xarray(late.union(other))
    assert sr.to_xarray(sr.warp(late.union(other), like=other)).band_1.shape == (2, 1, 2)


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


def test_a_dataset_keeps_a_date_beyond_the_reach_of_nanoseconds(spark):
    late = sr.from_arrays(spark, [[1]], transform=Affine(10, 0, 0, 0, -10, 0), crs=32631, datetime="2300-01-01")
    assert str(sr.to_xarray(late).time.values[0]).startswith("2300-01-01")
