"""A small result as an xarray Dataset, laid out as rioxarray and the CF conventions expect."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from spark_raster._arrays import chosen_bands, collected_tiles, paste, quoted
from spark_raster._cells import Fields

if TYPE_CHECKING:
    from xarray import Dataset

_GRID_MAPPING = "spatial_ref"
_OVERLAP = "Several scenes have the same date, or none, and cover the same pixels. Filter for one, or mosaic them"


def to_xarray(tiles: DataFrame, *bands: str) -> "Dataset":
    """Collects `bands` (by default all) as variables of `time`, `y` and `x`, in float64 with NaN for what is missing.

    The scenes must be on one grid, of which the result has the part that the tiles cover. Undated tiles have no `time`.
    """
    try:
        import xarray
    except ImportError as error:
        raise ImportError("to_xarray needs xarray and pyproj. Run: pip install xarray pyproj") from error

    names = chosen_bands(tiles, bands)
    if taken := [name for name in names if name in ("time", "y", "x", "xc", "yc", _GRID_MAPPING)]:
        raise ValueError(f"The band '{taken[0]}' has the name of a coordinate; rename it")
    micros = F.unix_micros("datetime") if "datetime" in map(str.lower, tiles.columns) else F.lit(None).cast("long")
    times, *columns = tiles.select(micros, *map(quoted, names)).toArrow().columns
    rows_by_time = defaultdict(list)
    for time, *row in zip(times.to_pylist(), *map(collected_tiles, columns)):
        rows_by_time[time].append(row)
    found = [tile for rows in rows_by_time.values() for row in rows for tile in row if tile]
    extent = _extent(found)
    dated = None not in rows_by_time
    if not dated and len(rows_by_time) > 1:
        raise ValueError("Some scenes have a date and others have none; filter on `datetime`")

    order = sorted(rows_by_time)
    coordinates = _coordinates(found[0], extent)
    if dated:
        times = np.array(order, "datetime64[us]")
        # Older versions of xarray take only nanoseconds, which reach from 1678 to 2262.
        nanoseconds = times.astype("datetime64[ns]")
        coordinates["time"] = nanoseconds if (nanoseconds.astype(times.dtype) == times).all() else times
    variables = {}
    for band, name in enumerate(names):
        cube = np.full((len(order), extent["height"], extent["width"]), np.nan)
        for plane, time in zip(cube, order):
            paste((row[band] for row in rows_by_time[time]), plane, extent, False, _OVERLAP)
        dimensions, values = (("time", "y", "x"), cube) if dated else (("y", "x"), cube[0])
        variables[name] = xarray.Variable(dimensions, values, {"_FillValue": np.nan}, {"grid_mapping": _GRID_MAPPING})
    return xarray.Dataset(variables, coordinates)


def _extent(tiles: Sequence[Fields]) -> dict[str, int]:
    if not tiles:
        raise ValueError("There are no tiles")
    if any((tile["grid"], tile["crs"]) != (tiles[0]["grid"], tiles[0]["crs"]) for tile in tiles):
        raise ValueError("The scenes are on different grids. Filter for one, or warp them to one with `like`")
    extent = {}
    for start, size in (("col_off", "width"), ("row_off", "height")):
        extent[start] = min(tile["window"][start] for tile in tiles)
        extent[size] = max(tile["window"][start] + tile["window"][size] for tile in tiles) - extent[start]
    return extent


def _coordinates(tile: Fields, extent: Fields) -> dict[str, Any]:
    """The centres of the pixels, and a scalar that holds the CRS and the transform."""
    a, b, c, d, e, f = (tile["grid"]["transform"][name] for name in "abcdef")
    left, top = extent["col_off"], extent["row_off"]
    cols, rows = left + np.arange(extent["width"]) + 0.5, top + np.arange(extent["height"]) + 0.5
    mapping = {"GeoTransform": " ".join(map(repr, (a * left + b * top + c, a, b, d * left + e * top + f, d, e)))}
    axes = {}
    if tile["crs"]:
        from pyproj import CRS

        crs = CRS.from_user_input(tile["crs"])
        mapping |= crs.to_cf() | {"spatial_ref": crs.to_wkt()}
        axes = {axis.get("axis"): axis for axis in crs.cs_to_cf()}
    if b or d:
        xs, ys = a * cols + b * rows[:, None] + c, d * cols + e * rows[:, None] + f
        centres: dict[str, Any] = {"xc": (("y", "x"), xs), "yc": (("y", "x"), ys)}
    else:
        centres = {"x": ("x", a * cols + c, axes.get("X", {})), "y": ("y", e * rows + f, axes.get("Y", {}))}
    return centres | {_GRID_MAPPING: ((), 0, mapping)}
