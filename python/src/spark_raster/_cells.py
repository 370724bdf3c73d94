"""The tile format of docs/tile-format.md, as NumPy arrays.

This module travels to the workers by value, so that they need only NumPy and Arrow: it imports nothing else of ours.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

Masked = np.ma.MaskedArray[Any, np.dtype[Any]]
Fields = Mapping[str, Any]

VERSION = 1
_PLACE = ("grid", "window", "crs")
_WIDENED = {"bool": "uint8", "float16": "float32"}
_LARGEST_FLOAT = float(np.finfo(np.float32).max)


def decode(tile: Fields, raw: bool) -> Masked:
    if tile["version"] != VERSION:
        raise ValueError(f"Cannot read a tile of format version {tile['version']}. Upgrade spark-raster")
    shape = tile["window"]["height"], tile["window"]["width"]
    stored = np.frombuffer(tile["cells"], np.dtype(tile["cell_type"]).newbyteorder("<")).reshape(shape)
    missing = np.isnan(stored)
    for nodata in _nodata_cells(tile["nodata"], stored.dtype):
        missing |= stored == nodata
    if tile["mask"] is not None:
        missing |= np.frombuffer(tile["mask"], np.uint8).reshape(shape) == 0
    if raw:
        return np.ma.masked_array(stored.copy(), missing)
    # NaN under the mask, since much of NumPy drops masks.
    values = np.where(missing, np.nan, stored.astype(np.float64) * tile["scale"] + tile["offset"])
    return np.ma.masked_array(values, missing, fill_value=np.nan)


def _nodata_cells(text: str | None, dtype: np.dtype[Any]) -> list[Any]:
    """The cells that a nodata text stands for: none if the type cannot hold it."""
    if text is None:
        return []
    if dtype.kind != "f":
        number, limits = Decimal(text), np.iinfo(dtype)
        fits = number.is_finite() and number == int(number) and limits.min <= number <= limits.max
        return [dtype.type(int(number))] if fits else []
    value = float(text)
    if dtype.itemsize == 4 and abs(abs(value) / _LARGEST_FLOAT - 1) < 2e-6:
        return [np.float32(np.copysign(size, value)) for size in (min(abs(value), _LARGEST_FLOAT), _LARGEST_FLOAT)]
    return [] if float(np.finfo(dtype).max) < abs(value) < np.inf else [dtype.type(value)]


def encode(values: ArrayLike, place: Fields, repeated: bool = False) -> dict[str, Any]:
    """A tile of these values, with the `grid`, `window` and `crs` of `place`."""
    array: Masked = np.ma.asarray(values)
    shape = place["window"]["height"], place["window"]["width"]
    if array.shape != shape:
        raise ValueError(f"The array has the shape {array.shape}, but the tile has {shape} (rows, columns)")
    dtype = np.dtype(_WIDENED.get(array.dtype.name, array.dtype.name) if array.dtype.kind in "biuf" else object)
    if dtype.kind == "O" or dtype.itemsize > 8:
        raise ValueError(f"A tile holds integers or floats of up to 64 bits, not {array.dtype}")
    missing = np.ma.getmaskarray(array)
    return {
        "version": VERSION,
        **{name: place[name] for name in _PLACE},
        "cell_type": dtype.name,
        "nodata": None,
        "scale": 1.0,
        "offset": 0.0,
        "repeated": repeated,
        "cells": array.data.astype(dtype.newbyteorder("<")).tobytes(),
        "mask": np.where(missing, 0, 255).astype(np.uint8).tobytes() if missing.any() else None,
    }


def apply(function: Callable[..., ArrayLike], tiles: Sequence[Fields], raw: bool) -> dict[str, Any] | None:
    if any(tile is None for tile in tiles):
        return None
    if any(tile[name] != tiles[0][name] for tile in tiles for name in _PLACE):
        raise ValueError("The tiles of one row lie on different grids or windows; warp one onto the other first")
    arrays = [decode(tile, raw) for tile in tiles]
    missing = np.any([array.mask for array in arrays], axis=0)
    result = function(*arrays)
    if not np.ma.isMaskedArray(result) and np.shape(result) == missing.shape:
        result = np.ma.masked_array(result, missing)
    return encode(result, tiles[0], all(tile["repeated"] for tile in tiles))


def map_batches(
    batches: Iterable[pa.RecordBatch],
    function: Callable[..., ArrayLike],
    bands: Sequence[str],
    raw: bool,
    output: str,
    tile_type: pa.DataType,
) -> Iterator[pa.RecordBatch]:
    for batch in batches:
        columns = dict(zip(batch.schema.names, batch.columns))
        results = [
            apply(function, [columns[band][row].as_py() for band in bands], raw) for row in range(batch.num_rows)
        ]
        columns[output] = pa.array(results, tile_type)
        yield pa.RecordBatch.from_pydict(columns)
