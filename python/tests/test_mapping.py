"""A user's function on tiles and on stacks. Right values come from SciPy and NumPy on whole arrays."""

import os
import re
import sys

import numpy as np
import pytest
import rasterio
from affine import Affine
from pyspark import cloudpickle
from pyspark.sql import functions as F
from scipy import ndimage

import spark_raster as sr
from spark_raster import _workers

# The workers cannot import this file.
cloudpickle.register_pickle_by_value(sys.modules[__name__])

PLACE = Affine(10, 0, 500000, 0, -10, 4000040)
NOISE = np.random.default_rng(1).uniform(0, 100, (37, 45))
DATES = np.array(["2024-03-01", "2024-03-11", "2024-04-10"], "datetime64[us]")
STACK = np.ma.masked_greater(np.random.default_rng(2).uniform(0, 100, (3, 9, 11)), 80)
STACK[:, 0, 0] = np.ma.masked


def write_tiff(path, cells):
    height, width = cells.shape
    blocks = {"tiled": True, "blockxsize": 16, "blockysize": 16}
    with rasterio.open(
        path, "w", "GTiff", width, height, 1, "EPSG:32631", PLACE, cells.dtype, np.nan, **blocks
    ) as file:
        file.write(np.ma.filled(cells, np.nan), 1)
    return path


@pytest.fixture(scope="module")
def noise(tmp_path_factory):
    return write_tiff(tmp_path_factory.mktemp("noise") / "noise.tif", NOISE)


@pytest.fixture(scope="module")
def series(spark, tmp_path_factory):
    """The names are not in the order of time."""
    folder = tmp_path_factory.mktemp("series")
    for name, date, cells in zip("CAB", DATES, STACK):
        write_tiff(folder / f"S2{name}_31UFU_{date.item():%Y%m%d}_0_L2A.tif", cells)
    return sr.read(spark, folder, bands="z=1", tile_size=6)


def assert_same(actual, expected):
    np.testing.assert_allclose(np.ma.filled(actual, np.nan), np.ma.filled(expected, np.nan), rtol=1e-12)


@pytest.mark.parametrize("tile_size", [5, 16, 23, 100])
def test_a_gaussian_filter_has_no_seams(spark, noise, tile_size):
    tiles = sr.read(spark, noise, tile_size=tile_size)
    smooth = sr.map_tiles(tiles, lambda z: ndimage.gaussian_filter(z, 2), margin=8)
    assert_same(sr.to_array(smooth), [NOISE, ndimage.gaussian_filter(NOISE, 2)])


def test_rows_get_their_neighbours_too(spark):
    tiles = sr.from_arrays(spark, NOISE, transform=PLACE, tile_size=7).repartition(3)
    smooth = sr.map_tiles(tiles, lambda z: ndimage.gaussian_filter(z, 2), margin=8)
    assert_same(sr.to_array(smooth, "value"), ndimage.gaussian_filter(NOISE, 2))


def test_a_margin_from_files_needs_no_shuffle(request, spark, noise):
    if request.config.getoption("--connect"):
        pytest.skip("A client cannot see a job's stages")

    def most_stages(group, tiles):
        spark.sparkContext.setJobGroup(group, group)
        sr.to_array(sr.map_tiles(tiles, np.abs, margin=3), "value")
        spark.sparkContext.setJobGroup("", "")
        spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty()
        tracker = spark.sparkContext.statusTracker()
        return max(len(tracker.getJobInfo(job).stageIds) for job in tracker.getJobIdsForGroup(group))

    assert most_stages("files", sr.calc(sr.read(spark, noise, tile_size=16), expr="2 * band_1")) == 1
    assert most_stages("rows", sr.from_arrays(spark, NOISE, transform=PLACE, tile_size=16)) > 1


@pytest.mark.parametrize(("pad", "mode"), [("missing", "constant"), ("reflect", "mirror")])
def test_padding_serves_a_convolution_that_uses_up_the_margin(spark, noise, pad, mode):
    def sums(z):
        return np.lib.stride_tricks.sliding_window_view(z.filled(0), (5, 5)).sum(axis=(2, 3))

    result = sr.map_tiles(sr.read(spark, noise, tile_size=22), sums, margin=2, pad=pad)
    assert_same(sr.to_array(result, "value"), ndimage.convolve(NOISE, np.ones((5, 5)), mode=mode))


@pytest.mark.parametrize("form", [tuple, np.stack, lambda both: {"high": both[1], "low": both[0]}])
def test_several_outputs_come_from_one_call(tiles, calls, form):
    def shares(z):
        calls.note()
        return form([1 - z.data / 20, z.data / 20])

    both = sr.to_array(sr.map_tiles(tiles, shares, output=["low", "high"]), ["high", "low"])
    assert both[:, 3, 2:].tolist() == [[0.75, None], [0.25, None]]
    assert calls.count() == 4


def test_stacked_outputs_stay_missing_where_the_input_is(tiles):
    classes = sr.map_tiles(tiles, lambda z: np.stack([z > 5, z > 20]), output=["low", "high"])
    assert sr.to_array(classes, ["low", "high"])[:, 3, 2:].tolist() == [[1, None], [0, None]]


def test_a_series_without_overpasses_keeps_its_frames(spark, tmp_path):
    for minute in range(4):
        write_tiff(tmp_path / f"20240611_100{minute}.tif", np.full((2, 2), 1.0 + minute))
    frames = sr.series(sr.read(spark, tmp_path, bands="z=1", dates="yyyyMMdd_HHmm"), expr="z", overpass="none")
    assert sr.to_array(sr.map_series(frames, lambda z, dates: z.sum(axis=0))).tolist() == [[10, 10], [10, 10]]


def test_only_what_is_needed_is_computed(tiles, series, wells, calls):
    mapped = sr.map_tiles(tiles, lambda z: calls.note() or -z, margin=1)
    assert sr.sample(mapped, wells.where("name = 'a'"), expr="value").first().value == -1
    assert calls.count() == 1
    assert sr.to_array(sr.warp(tiles, like=mapped), "z")[0, 0] == sr.to_array(mapped, "z")[0, 0] == 1
    assert calls.count() == 1
    late = sr.map_tiles(series, lambda z: calls.note() or -z).where("datetime > '2024-04-01'")
    assert sr.zonal_stats(late, expr="value", stats="min").first()["min"] == -STACK[2].max()
    assert calls.count() == 1 + 4


def test_statistics_get_every_value_exactly(spark, noise):
    """Whole numbers travel in 16 bits. Each tile here has one value that may forbid it, off the pixels tried first."""
    odd = {0: 7, 16: -3, 32: 65536.0, 48: 0.5}
    cells = np.ones((16, 64))
    cells[5, [col + 3 for col in odd]] = list(odd.values())
    cells[0, 0] = np.nan
    tiles = sr.read(spark, write_tiff(noise.with_name("odd.tif"), cells), tile_size=16)
    stats = sr.zonal_stats(sr.map_tiles(tiles, lambda z: z), expr="value", stats=["count", "sum", "min"]).first()
    assert (stats["count"], stats["sum"], stats["min"]) == (1023, 1019 + sum(odd.values()), -3)
    assert sr.to_array(sr.map_tiles(tiles, lambda z: z * 0), "value", raw=True).dtype == "float64"


def test_other_columns_are_kept_and_functions_chain(tiles):
    twice = sr.map_tiles(sr.map_tiles(tiles.withColumn("note", F.lit("kept")), np.negative), np.add, output="none")
    assert {row.note for row in twice.collect()} == {"kept"}
    assert sr.to_array(twice, "none")[3].tolist() == [0, 0, 0, None]
    nested = sr.map_tiles(sr.map_tiles(tiles, np.negative), lambda v: np.roll(v, 1, 1), "value", output="w", margin=1)
    assert sr.to_array(nested, "w")[0, 1:].tolist() == [-1, -2, -3]


def test_a_stream_of_tiles_can_be_mapped(spark, tiles, tmp_path):
    tiles.write.parquet(str(tmp_path / "in"))
    stream = spark.readStream.schema(tiles.schema).parquet(str(tmp_path / "in"))
    query = sr.map_tiles(stream, np.negative).writeStream.option("checkpointLocation", str(tmp_path / "state"))
    query.trigger(availableNow=True).start(str(tmp_path / "out")).awaitTermination()
    assert sr.to_array(spark.read.parquet(str(tmp_path / "out")), "value")[0, 3] == -4
    with pytest.raises(ValueError, match="foreachBatch"):
        sr.map_tiles(stream, np.negative, margin=1)


def test_an_onnx_model_is_loaded_once_for_each_worker(spark, noise, tmp_path):
    from onnx import TensorProto, helper, numpy_helper, save

    kernels = np.random.default_rng(3).normal(0, 0.01, (2, 1, 3, 3)).astype("float32")
    graph = helper.make_graph(
        [helper.make_node("Conv", ["x", "w"], ["s"], pads=[1] * 4), helper.make_node("Softmax", ["s"], ["p"], axis=1)],
        "classes",
        [helper.make_tensor_value_info("x", TensorProto.FLOAT, [1, 1, "rows", "cols"])],
        [helper.make_tensor_value_info("p", TensorProto.FLOAT, [1, 2, "rows", "cols"])],
        [numpy_helper.from_array(kernels, "w")],
    )
    save(helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 13)]), tmp_path / "net.onnx")

    def load():
        from onnxruntime import InferenceSession

        with open(tmp_path / "loads", "a") as file:
            print(os.getpid(), file=file)
        return InferenceSession(tmp_path / "net.onnx", providers=["CPUExecutionProvider"])

    def predict(net, z):
        return net.run(None, {"x": z.filled(0).astype("float32")[None, None]})[0][0]

    shares = sr.map_tiles(sr.read(spark, noise, tile_size=8), predict, output=["a", "b"], margin=1, setup=load)
    (path,) = sr.write(shares.select("scene", "datetime", "a", "b"), tmp_path / "shares.tif")
    scores = np.exp([ndimage.correlate(NOISE, kernel[0], mode="constant") for kernel in kernels])
    with rasterio.open(path) as file:
        assert (file.dtypes, file.descriptions) == (("float32",) * 2, ("a", "b"))
        np.testing.assert_allclose(file.read(), scores / scores.sum(axis=0), atol=1e-5)
    workers = (tmp_path / "loads").read_text().split()
    assert len(workers) == len(set(workers)) < 8


def test_a_series_is_reduced_with_its_dates(series, calls, tmp_path):
    def day_of_peak(z, dates):
        calls.note()
        return (dates - dates[0]).astype("timedelta64[D]").astype("int16")[z.argmax(axis=0)]

    peak = sr.map_series(series, day_of_peak, output="day")
    expected = np.ma.masked_array(np.array([0, 10, 40])[STACK.argmax(axis=0)], STACK.mask.all(axis=0))
    (path,) = sr.write(peak, tmp_path / "maps")
    with rasterio.open(path) as file:
        assert path.endswith("composite.tif") and file.read(1, masked=True).tolist() == expected.tolist()
    assert calls.count() == 4
    assert sr.zonal_stats(peak, stats="sum").first()["sum"] == expected.sum()
    assert calls.count() == 8


def test_a_deep_series_is_cut_into_strips_and_keeps_its_dates(series, monkeypatch, calls):
    monkeypatch.setattr(_workers, "_MOST_STACK_VALUES", 100)
    monkeypatch.setattr(_workers, "_MOST_HELD_BYTES", 100)
    smooth = sr.map_series(series, lambda z, dates: calls.note() or ndimage.uniform_filter(z.filled(0), 3), margin=1)
    cube = sr.to_xarray(smooth)["value"]
    assert calls.count() > 4 and np.array_equal(cube.time, DATES)
    assert_same(cube.values, np.where(STACK.mask.all(axis=0), np.nan, ndimage.uniform_filter(STACK.filled(0), 3)))
    last = sr.zonal_stats(smooth.where("datetime > '2024-04-01'"), stats="max").collect()
    assert [(row.scene[-18:], row["max"]) for row in last] == [("20240410_0_L2A.tif", np.nanmax(cube[2]))]


def test_a_series_of_rows(spark):
    scenes = [sr.from_arrays(spark, z, transform=PLACE, datetime=date, tile_size=4) for z, date in zip(STACK, DATES)]
    both = sr.map_series(scenes[2].union(scenes[0]).union(scenes[1]), lambda z, dates: z[[0, 2]], output=["a", "b"])
    assert_same(sr.to_array(both), STACK[[0, 2]])


def test_scenes_on_other_grids_are_stacked_by_overpass(spark):
    def scene(values, col, datetime):
        place = Affine(10, 0, 500000 + 10 * col, 0, -10, 4000040)
        return sr.from_arrays(
            spark, [values], transform=place, crs=32631, scene=f"{col}", datetime=datetime, names="z 1"
        )

    tiles = scene([1, 2], 0, "2024-05-01T10:00:00").union(scene([3, 4], 1, "2024-05-01T10:00:20"))
    tiles = tiles.union(scene([10], 2, "2024-05-06"))
    both = sr.map_series(tiles, lambda z, dates: (z.sum(axis=0), z.count(axis=0) / len(dates)), output=["sum", "seen"])
    assert sr.to_array(both).tolist() == [[[1, 2, 14]], [[0.5, 0.5, 1]]]
    with pytest.raises(Exception, match="leave out `raw`"):
        sr.map_series(tiles, lambda z, dates: z, raw=True).collect()


def test_series_and_composites_feed_functions_and_chips(series):
    anomalies = sr.series(series, expr="z - mean(z) as z")
    expected = STACK - STACK.mean(axis=0)
    np.testing.assert_allclose(
        sr.to_xarray(sr.map_tiles(anomalies, np.negative, margin=2)).value, -expected.filled(np.nan)
    )
    chip = sr.chips(anomalies, size=4, stride=3).where("scene = '2024-03-11_r3_c6'")
    assert_same(sr.to_array(chip), expected[1, 3:7, 6:10])
    monthly = sr.composite(series, expr="max(z)", by="month")
    assert_same(sr.to_array(sr.map_series(monthly, lambda z, dates: z[1] - z[0])), STACK[2] - STACK[:2].max(axis=0))


def fail(*arrays):
    return {}["absent"]


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (fail, {}, r"raised KeyError: 'absent'.*test_mapping.py\", line \d+, in fail\s+return \{\}\[\"absent\"\]"),
        (np.abs, {"setup": fail}, "`setup` raised KeyError.*in fail"),
        (lambda z: z[1:], {"margin": 1}, r"the shape \(3, 4\), but the tile has \(4, 4\) .* with its margin"),
        (lambda z: (z, z), {}, "returned 2 outputs; give `output` a list"),
        (lambda z: np.stack([z, z, z]), {"output": ["a", "b"]}, r"returned 3 outputs.* names \['a', 'b'\]"),
        (lambda z: None, {}, "returned None"),
    ],
)
def test_a_faulty_function_is_named_with_its_scene_and_window(tiles, function, options, words):
    with pytest.raises(Exception) as raised:
        sr.map_tiles(tiles, function, **options).where("window.width = 3 AND window.height = 3").collect()
    place = r"elevation.tif, window \(col_off=0, row_off=0, width=3, height=3\): "
    assert re.search(f"{place}.*{words}", str(raised.value), re.DOTALL), str(raised.value)[:2000]


def test_faults_of_a_series_are_named(spark, series, tiles, tmp_path):
    with pytest.raises(Exception, match=r"3 scenes from \S*20240301_0_L2A.tif to .* window .* on 3 dates"):
        sr.write(sr.map_series(series, lambda z, dates: z[:2]), tmp_path / "a.tif")
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(Exception, match="elevation.tif: has no date"):
        sr.map_series(tiles, np.abs).collect()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"margin": -1}, "whole number of pixels"),
        ({"margin": 1, "pad": "zero"}, "one of missing, edge"),
        ({"pad": "edge"}, "give `margin` too"),
        ({"output": ["a", "A"]}, "cannot be named 'A'"),
        ({"output": "scene"}, "cannot be named 'scene'"),
        ({"output": []}, "a list of names"),
    ],
)
def test_bad_arguments_are_refused(tiles, options, words):
    with pytest.raises(ValueError, match=words):
        sr.map_tiles(tiles, np.abs, **options)


def test_later_steps_ask_only_for_the_tiles_under_zones(tiles, wells, calls):
    mapped = sr.calc(sr.map_tiles(tiles, lambda z: calls.note() or -z), expr="2 * value as twice")
    well = wells.where("name = 'a'")
    assert [row.twice for row in sr.pixels(mapped, well).collect()] == [-2]
    assert [row.twice for row in sr.sample(mapped, well).collect()] == [-2]
    assert calls.count() == 2


def test_a_dry_run_calls_no_function(series, calls):
    mapped = sr.map_tiles(series, lambda z: calls.note() or -z, margin=1)
    for job in (mapped, sr.zonal_stats(mapped, expr="value")):
        assert sr.dry_run(job).first().scenes == 3
    assert calls.count() == 0


def test_a_coarser_band_is_not_summed_after_a_function(spark, tmp_path):
    write_tiff(tmp_path / "fine.tif", np.ones((4, 4)))
    with rasterio.open(
        tmp_path / "people.tif", "w", "GTiff", 2, 2, 1, "EPSG:32631", PLACE * Affine.scale(2), "int16"
    ) as f:
        f.write(np.ones((2, 2), "int16"), 1)
    tiles = sr.read(spark, tmp_path, bands="fine=fine.tif,people=people.tif")
    with pytest.raises(Exception, match="coarser"):
        sr.zonal_stats(
            sr.map_tiles(tiles, lambda people: people, "people", margin=1), expr="value", stats="sum"
        ).first()
