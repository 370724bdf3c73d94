"""Tiles to and from NumPy masked arrays."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Protocol

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike
from pyspark import cloudpickle
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql import types as T
from pyspark.sql.pandas.types import to_arrow_type

from spark_raster import _cells
from spark_raster._cells import Fields, Masked

cloudpickle.register_pickle_by_value(_cells)  # type: ignore[no-untyped-call]


def _struct(**fields: T.DataType) -> T.StructType:
    return T.StructType([T.StructField(name, kind) for name, kind in fields.items()])


_INT, _DOUBLE, _TEXT, _BYTES = T.IntegerType(), T.DoubleType(), T.StringType(), T.BinaryType()
TILE_TYPE = _struct(
    version=_INT,
    grid=_struct(transform=_struct(**dict.fromkeys("abcdef", _DOUBLE)), width=_INT, height=_INT),
    window=_struct(col_off=_INT, row_off=_INT, width=_INT, height=_INT),
    crs=_TEXT,
    cell_type=_TEXT,
    nodata=_TEXT,
    scale=_DOUBLE,
    offset=_DOUBLE,
    repeated=T.BooleanType(),
    cells=_BYTES,
    mask=_BYTES,
)


class Transform(Protocol):
    """An `affine.Affine`, as rasterio has it, or a collected transform."""

    @property
    def a(self) -> float: ...


def tile_columns(frame: DataFrame) -> list[str]:
    return [field.name for field in frame.schema if field.dataType.simpleString() == TILE_TYPE.simpleString()]


def to_numpy(tile: Row | Fields, *, raw: bool = False) -> Masked:
    """A collected tile's values, scaled, as float64. With `raw`, its stored cells in their own type."""
    return _cells.decode(_fields(tile), raw)


def from_numpy(values: ArrayLike, *, like: Row | Fields) -> dict[str, Any]:
    """A tile in the place of another, for a column of `TILE_TYPE`. What is masked or NaN is missing."""
    return _cells.encode(values, _fields(like))


def _fields(tile: Row | Fields) -> Fields:
    fields = tile.asDict(recursive=True) if isinstance(tile, Row) else tile
    if not isinstance(fields, Mapping) or set(fields) != set(TILE_TYPE.names):
        raise TypeError("Expected a collected tile, such as tiles.first().red")
    return fields


def to_array(tiles: DataFrame, band: str | None = None, *, raw: bool = False) -> Masked:
    """Collects one band of one scene into an array of the scene's size. Absent tiles are masked."""
    (name,) = _chosen(tiles, (band,) if band else (), most=1)
    whole = None
    filled = np.zeros(0, bool)
    for (tile,) in tiles.select(quoted(name)).dropna().collect():
        part, window = to_numpy(tile, raw=raw), tile.window
        if whole is None:
            first = tile.grid, tile.crs, part.dtype
            shape = tile.grid.height, tile.grid.width
            whole = np.ma.masked_array(np.full(shape, 0 if raw else np.nan, part.dtype), True)
            filled = np.zeros(shape, bool)
        place = np.s_[window.row_off : window.row_off + window.height, window.col_off : window.col_off + window.width]
        if (tile.grid, tile.crs, part.dtype) != first or filled[place].any():
            raise ValueError("The tiles are of several scenes. Filter for one, or mosaic them")
        whole[place], filled[place] = part, True
    if whole is None:
        raise ValueError("There are no tiles")
    return whole


def from_arrays(
    spark: SparkSession,
    bands: Mapping[str, ArrayLike],
    *,
    transform: Transform,
    crs: Any = None,
    scene: str = "array",
    tile_size: int = 512,
) -> DataFrame:
    """One scene from arrays of rows and columns. `crs` is an EPSG code, text, or a CRS of rasterio or pyproj."""
    arrays: dict[str, Masked] = {name: np.ma.asarray(values) for name, values in bands.items()}
    shapes = {array.shape for array in arrays.values()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 2 or 0 in shape:
        raise ValueError(f"The bands must be 2-D arrays of one shape, but have {[a.shape for a in arrays.values()]}")
    if tile_size < 1:
        raise ValueError(f"tile_size must be 1 or more, not {tile_size}")
    if "scene" in map(str.lower, arrays):
        raise ValueError("A band cannot be named 'scene', since a column has that name")
    height, width = shape
    grid = {"transform": coefficients(transform), "width": width, "height": height}
    columns: dict[str, list[Any]] = {name: [] for name in ("scene", *arrays)}
    for row in range(0, height, tile_size):
        for col in range(0, width, tile_size):
            size = {"width": min(tile_size, width - col), "height": min(tile_size, height - row)}
            place = {"grid": grid, "window": {"col_off": col, "row_off": row, **size}, "crs": crs_text(crs)}
            columns["scene"].append(scene)
            for name, array in arrays.items():
                columns[name].append(_cells.encode(array[row : row + tile_size, col : col + tile_size], place))
    schema = pa.schema([("scene", pa.string()), *((name, to_arrow_type(TILE_TYPE)) for name in arrays)])
    return spark.createDataFrame(pa.table(columns, schema))


def coefficients(transform: Transform) -> dict[str, float]:
    if not all(hasattr(transform, name) for name in "abcdef"):
        # Six bare numbers could be in GDAL's order as well as ours.
        raise TypeError("The transform must have the attributes a to f: use affine.Affine, or Row(a=..., b=..., ...)")
    return {name: float(getattr(transform, name)) for name in "abcdef"}


def crs_text(crs: Any) -> str | None:
    if crs is None or isinstance(crs, str):
        return crs
    if isinstance(crs, int | np.integer):
        return f"EPSG:{crs}"
    code = crs.to_epsg(100)
    return f"EPSG:{code}" if code else str(crs.to_wkt())


def map_tiles(
    tiles: DataFrame, function: Callable[..., ArrayLike], *bands: str, output: str = "value", raw: bool = False
) -> DataFrame:
    """Adds or replaces the tile column `output`: `function` of each row's bands (by default all) as masked arrays.

    A masked result keeps its own mask. A plain array is missing wherever an input is.
    """
    names = _chosen(tiles, bands)
    added = T.StructField(output, TILE_TYPE)
    fields = {field.name: field for field in tiles.schema} | {output: added}
    work = partial(
        _cells.map_batches, function=function, bands=names, raw=raw, output=output, tile_type=to_arrow_type(TILE_TYPE)
    )
    return tiles.mapInArrow(lambda batches: work(batches), T.StructType(list(fields.values())))


def _chosen(tiles: DataFrame, bands: tuple[str, ...], most: int | None = None) -> list[str]:
    present = tile_columns(tiles)
    if not present:
        raise ValueError(f"Expected a DataFrame of tiles, but none of its columns ({', '.join(tiles.columns)}) is one")
    if unknown := [band for band in bands if band not in present]:
        raise ValueError(f"There is no band '{unknown[0]}'; the bands are {', '.join(present)}")
    if most and len(bands or present) > most:
        raise ValueError(f"Name one of the bands: {', '.join(present)}")
    return list(bands or present)


def quoted(column: str) -> str:
    return "`" + column.replace("`", "``") + "`"
