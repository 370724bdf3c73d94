"""A user's function on each tile, or on each window through time. See docs/models.md."""

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any
from uuid import uuid4

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.sql import DataFrame
from pyspark.sql import types as T
from pyspark.sql.pandas.types import to_arrow_type

from spark_raster import _cells, _model, _read_ahead, _workers
from spark_raster._arrays import TILE_TYPE, chosen_bands, tile_columns
from spark_raster._calls import Table, call_table

for _module in (_cells, _model, _read_ahead, _workers):
    cloudpickle.register_pickle_by_value(_module)  # type: ignore[no-untyped-call]

_PADS = (None, "missing", "edge", "reflect", "symmetric")
_WIDEST_MARGIN = 4096
_REGRIDDING = "spark_raster.regridding"
_PROPERTIES = T.StructField("properties", T.MapType(T.StringType(), T.StringType()))
_PLACE = [
    T.StructField("scene", T.StringType()),
    T.StructField("datetime", T.TimestampType()),
    T.StructField("crs", T.StringType()),
    T.StructField("window", TILE_TYPE["window"].dataType),
    T.StructField("bounds", T.StructType([T.StructField(n, T.DoubleType()) for n in ("xmin", "ymin", "xmax", "ymax")])),
]


def map_tiles(
    tiles: DataFrame,
    function: Callable[..., Any],
    *bands: str,
    output: str | Sequence[str] = "value",
    raw: bool = False,
    margin: int = 0,
    pad: str | None = None,
    setup: Callable[[], Any] | None = None,
) -> DataFrame:
    """Adds or replaces the band `output`: `function` of each tile's `bands` (by default all) as masked arrays.

    A masked result keeps its own mask. A plain array is missing wherever an input is.

    output: With a list of names, the function returns as many arrays: in a list, a dictionary or one 3-D array.
    raw: Gives it the stored cells, in place of scaled values as float64.
    margin: Gives it this many of the neighbouring pixels on each side too, and crops them from the result.
    pad: missing | edge | reflect | symmetric. Goes on beyond the raster's edge, where by default the margin ends.
    setup: Runs once on each worker, to load a model. What it returns is the function's first argument.
    """
    model = _checked(tiles, function, bands, output, raw, margin, pad, setup)
    columns = list(tiles.schema)
    if margin:
        present = tile_columns(tiles)
        columns = [*_PLACE, *(field for field in columns if field.name in present or field == _PROPERTIES)]
    schema = _with_outputs(columns, tiles, model)
    tile_type = to_arrow_type(TILE_TYPE)
    mapped = _on_workers(tiles, lambda batches: _workers.map_tiles(batches, model, tile_type), schema)
    return mapped if tiles.isStreaming and not margin else _on_layers(mapped, model, stacked=False)


def map_series(
    tiles: DataFrame,
    function: Callable[..., Any],
    *bands: str,
    output: str | Sequence[str] = "value",
    raw: bool = False,
    margin: int = 0,
    pad: str | None = None,
    setup: Callable[[], Any] | None = None,
) -> DataFrame:
    """Calls `function(*bands, dates)` on each window, with each band as a masked array of dates, rows and columns.

    `dates` are NumPy datetimes in UTC, in rising order. A result of rows and columns makes one scene, `composite`; one
    that keeps the dates makes a scene for each. A plain array is missing where no date has all inputs. The other
    arguments are those of `map_tiles`.
    """
    model = _checked(tiles, function, bands, output, raw, margin, pad, setup)
    schema = _with_outputs(_PLACE, tiles, model)
    # PySpark's versions differ in how they are told a timestamp's zone.
    times = pa.timestamp("us", "UTC")
    arrow_schema = pa.schema((f.name, times if f.name == "datetime" else to_arrow_type(f.dataType)) for f in schema)
    mapped = _on_workers(tiles, lambda batches: _workers.map_series(batches, model, arrow_schema), schema)
    return _on_layers(mapped, model, stacked=True)


def _on_workers(
    tiles: DataFrame, work: Callable[[_read_ahead.Batches], _read_ahead.Batches], schema: T.StructType
) -> DataFrame:
    return tiles.mapInArrow(lambda batches: _read_ahead.never_stalling(batches, work), schema)


def _on_layers(mapped: DataFrame, model: _model.Model, stacked: bool) -> DataFrame:
    """The jar runs the function on rows of its own making: with margins, in stacks, and only those that are needed."""
    if mapped.isStreaming:
        raise ValueError("A margin or a series needs whole scenes. In a stream, call this within foreachBatch")
    signature = model.bands, model.outputs, model.margin, bool(model.raw), stacked
    return call_table(None, "spark_raster_map", Table(mapped), *signature)


def _checked(
    tiles: DataFrame,
    function: Callable[..., Any],
    bands: Sequence[str],
    output: str | Sequence[str],
    raw: bool,
    margin: int,
    pad: str | None,
    setup: Callable[[], Any] | None,
) -> _model.Model:
    if not callable(function) or not (setup is None or callable(setup)):
        raise TypeError("`function` and `setup` must be functions. Pass them, and not what they return")
    outputs = [output] if isinstance(output, str) else list(output)
    if not outputs or not all(isinstance(name, str) and name for name in outputs):
        raise ValueError(f"`output` must be a name or a list of names, not {output!r}")
    if not isinstance(margin, Integral) or not 0 <= margin <= _WIDEST_MARGIN:
        raise ValueError(f"`margin` must be a whole number of pixels from 0 to {_WIDEST_MARGIN}, not {margin!r}")
    if pad not in _PADS:
        raise ValueError(f"`pad` must be one of {', '.join(filter(None, _PADS))}, not {pad!r}")
    if pad and not margin:
        raise ValueError("`pad` fills a margin beyond the raster's edge; give `margin` too")
    names, several = chosen_bands(tiles, bands), not isinstance(output, str)
    return _model.Model(function, names, outputs, several, raw, int(margin), pad, setup, uuid4().hex)


def _with_outputs(columns: Sequence[T.StructField], tiles: DataFrame, model: _model.Model) -> T.StructType:
    taken = {field.name.lower() for field in [*_PLACE, _PROPERTIES]}
    taken |= {field.name.lower() for field in columns if field.name not in model.outputs}
    for name in model.outputs:
        if name.lower() in taken:
            raise ValueError(f"An output cannot be named '{name}', since another column has that name")
        taken.add(name.lower())
    # So that a sum of what was computed from a resampled band still gets its warning.
    resampled = any(_REGRIDDING in tiles.schema[band].metadata for band in model.bands)
    added = {
        name: T.StructField(name, TILE_TYPE, True, {_REGRIDDING: "DERIVED"} if resampled else {})
        for name in model.outputs
    }
    kept = {field.name: T.StructField(field.name, field.dataType, True, field.metadata) for field in columns}
    return T.StructType(list((kept | added).values()))
