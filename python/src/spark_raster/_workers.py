"""Takes Arrow batches of tiles through a user's function. This module travels to the workers by value.

Rows that the jar has made (see FunctionInputs.java) end in a struct that says what to call the function with. Any
others are the user's own.
"""

import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import IO, Any

import numpy as np
import pyarrow as pa

from spark_raster import _cells
from spark_raster._cells import Fields, Masked
from spark_raster._model import Model

_CALL = "spark_raster.call"
_BATCH_BYTES = 256 << 10
_MOST_STACK_VALUES = 16 << 20
"""A window is cut into strips until its stack holds no more, which as float64 is 128 MB."""
_MOST_HELD_BYTES = 128 << 20
"""A stack's stored cells go to disk beyond this."""


def map_tiles(batches: Iterable[pa.RecordBatch], model: Model, tile_type: pa.DataType) -> Iterator[pa.RecordBatch]:
    # Once glibc has freed a block this large, it keeps smaller ones, and does not ask the system for each tile.
    np.empty(31 << 20, np.uint8)
    # Spark collects garbage after each task, which would go through every object of NumPy, Arrow and pandas again.
    if not gc.get_freeze_count():
        gc.freeze()
    for whole in batches:
        step = max(1, _BATCH_BYTES * whole.num_rows // max(1, whole.nbytes))
        for batch in (whole.slice(first, step) for first in range(0, whole.num_rows, step)):
            columns = dict(zip(batch.schema.names, batch.columns))
            calls = columns.pop(_CALL, None)
            rows = [_own_row(columns, n, model) for n in range(len(batch))] if calls is None else map(_call_row, calls)
            # A function may fill the same array at each call, so only a result that is sent at once is not copied.
            results = [_map_tile(row, model, copy=len(batch) > 1) for row in rows]
            for name in model.outputs:
                columns[name] = _cells.to_arrow([result.get(name) for result in results], tile_type)
            yield pa.RecordBatch.from_pydict(columns)


def _call_row(call: pa.StructScalar) -> dict[str, Any]:
    row = {name: call[name].as_py() for name in ("scene", "window", "wanted", "dates", "any_type")}
    return row | {"time": call["datetime"].value, "tiles": [_cells.from_arrow(tile) for tile in call["tiles"].values]}


def _own_row(columns: dict[str, pa.Array], number: int, model: Model) -> dict[str, Any]:
    tiles = [_cells.from_arrow(columns[band][number]) for band in model.bands]
    scene = next((column[number].as_py() for name, column in columns.items() if name.lower() == "scene"), None)
    return {"scene": scene, "window": tiles[0] and tiles[0]["window"], "wanted": model.outputs, "tiles": tiles}


def _map_tile(row: Fields, model: Model, copy: bool) -> dict[str, Fields]:
    tiles = row["tiles"]
    if any(tile is None for tile in tiles):
        return {}
    with _naming(row["scene"] or "A scene without a name", row["window"]):
        if any(tile[name] != tiles[0][name] for tile in tiles for name in _cells.PLACE):
            raise ValueError("The tiles of one row lie on different grids or windows; warp one onto the other first")
        results = model.call([_cells.decode(tile, model.raw) for tile in tiles], tiles[0]["window"], row["window"])
        # A sum of what comes of coarser bands alone counts each of their cells several times, whatever the function.
        repeated = all(tile["repeated"] for tile in tiles)
        place = {**tiles[0], "window": row["window"]}
        if row.get("any_type"):
            results = {name: _cells.narrowed(results[name]) for name in row["wanted"]}
        return {name: _cells.encode(results[name], place, repeated, copy=copy) for name in row["wanted"]}


@contextmanager
def _naming(scene: str, window: Fields) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        place = ", ".join(f"{name}={window[name]}" for name in ("col_off", "row_off", "width", "height"))
        raise ValueError(f"{scene}, window ({place}): {error}") from None


def map_series(batches: Iterable[pa.RecordBatch], model: Model, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    """The rows of a window come together, in the order of time."""
    rows = (_call_row(call) for batch in batches for call in batch.column(_CALL))
    folder = os.environ.get("SPARK_LOCAL_DIRS", "").split(",")[0] or None
    for first in rows:
        with SpooledTemporaryFile(_MOST_HELD_BYTES, dir=folder) as file:
            stack = [_spooled(row, file) for row in chain([first], islice(rows, first["dates"] - 1))]
            for strip in _strips(first["window"], first["tiles"][0]["window"], len(stack) * len(model.bands), model):
                yield from _map_strip(stack, file, strip, model, schema)


def _spooled(row: Fields, file: IO[bytes]) -> Fields:
    """The row, with positions in the file in place of its cells and masks."""

    def put(data: pa.Buffer | None) -> int | None:
        if data is None:
            return None
        start = file.tell()
        file.write(data)
        return start

    return {**row, "tiles": [{**tile, "cells": put(tile["cells"]), "mask": put(tile["mask"])} for tile in row["tiles"]]}


def _strips(window: Fields, given: Fields, planes: int, model: Model) -> Iterator[Fields]:
    height, end = window["height"], window["row_off"] + window["height"]
    while height > max(1, model.margin) and planes * (height + 2 * model.margin) * given["width"] > _MOST_STACK_VALUES:
        height = (height + 1) // 2
    return (
        {**window, "row_off": top, "height": min(height, end - top)} for top in range(window["row_off"], end, height)
    )


def _read(tile: Fields, file: IO[bytes], part: Fields, raw: bool) -> Masked:
    """Some whole rows of a spooled tile."""

    def get(start: int | None, cell_bytes: int) -> bytes | None:
        if start is None:
            return None
        file.seek(start + (part["row_off"] - tile["window"]["row_off"]) * part["width"] * cell_bytes)
        return file.read(part["height"] * part["width"] * cell_bytes)

    cells = get(tile["cells"], np.dtype(tile["cell_type"]).itemsize)
    return _cells.decode({**tile, "window": part, "cells": cells, "mask": get(tile["mask"], 1)}, raw)


def _stacked(tiles: Sequence[Fields], file: IO[bytes], part: Fields, raw: bool) -> Masked:
    if raw and len({(tile["scale"], tile["offset"]) for tile in tiles}) > 1:
        raise ValueError("The scenes differ in scale or offset, so their stored cells do not compare; leave out `raw`")
    dtype = np.result_type(*{tile["cell_type"] for tile in tiles}) if raw else np.dtype("float64")
    shape = len(tiles), part["height"], part["width"]
    stack = np.ma.masked_array(np.empty(shape, dtype), np.empty(shape, bool), fill_value=None if raw else np.nan)
    for number, tile in enumerate(tiles):
        stack[number] = _read(tile, file, part, raw)
    return stack


def _map_strip(
    stack: Sequence[Fields], file: IO[bytes], strip: Fields, model: Model, schema: pa.Schema
) -> Iterator[pa.RecordBatch]:
    first, wanted = stack[0]["tiles"][0], stack[0]["wanted"]
    held = first["window"]
    top = max(held["row_off"], strip["row_off"] - model.margin)
    end = min(held["row_off"] + held["height"], strip["row_off"] + strip["height"] + model.margin)
    given = {**held, "row_off": top, "height": end - top}
    place = {"crs": first["crs"], "window": strip, "bounds": _cells.bounds(first["grid"], strip)}
    with _naming(f"The {len(stack)} scenes from {stack[0]['scene']} to {stack[-1]['scene']}", strip):
        arrays = [_stacked(band, file, given, model.raw) for band in zip(*(row["tiles"] for row in stack))]
        results = model.call(arrays, given, strip, np.array([row["time"] for row in stack], "datetime64[us]"))
        if len({result.ndim for result in results.values()}) > 1:
            raise ValueError("Some outputs keep the dates and others do not; compute them in two calls")
        dated = results[wanted[0]].ndim == 3
        repeated = all(tile["repeated"] for row in stack for tile in row["tiles"])
        for number, label in enumerate(stack if dated else [{"scene": "composite", "time": None}]):
            cells = {"scene": label["scene"], "datetime": label["time"], **place}
            columns = [pa.array([cells.get(field.name)], field.type) for field in schema]
            for name in wanted:
                values = results[name][number] if dated else results[name]
                tile = _cells.encode(values, {**first, **place}, repeated, copy=False)
                columns[schema.get_field_index(name)] = _cells.to_arrow([tile], schema.field(name).type)
            yield pa.RecordBatch.from_arrays(columns, schema=schema)
