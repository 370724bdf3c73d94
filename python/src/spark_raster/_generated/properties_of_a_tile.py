"""Properties of a tile.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from spark_raster._calls import *


def raster_width(tile: Value) -> Column:
    """The number of columns.

    Returns int.
    """
    return call_function("raster_width", as_column(tile))


def raster_height(tile: Value) -> Column:
    """The number of rows.

    Returns int.
    """
    return call_function("raster_height", as_column(tile))


def raster_cell_type(tile: Value) -> Column:
    """The type in which cells are stored, by NumPy's name.

    Returns string.
    """
    return call_function("raster_cell_type", as_column(tile))


def raster_nodata(tile: Value) -> Column:
    """The stored value that marks a missing cell, or null if there is none.

    Returns double.
    """
    return call_function("raster_nodata", as_column(tile))


def raster_transform(tile: Value) -> Column:
    """The tile's own transform, in which its first pixel has row 0 and column 0.

    Returns transform.
    """
    return call_function("raster_transform", as_column(tile))


def raster_crs(tile: Value) -> Column:
    """The tile's CRS, or null if it has none.

    Returns string.
    """
    return call_function("raster_crs", as_column(tile))


def raster_footprint(tile: Value, crs: Constant | None = None) -> Column:
    """The polygon of the tile's edges.

    Returns WKB.
    """
    return call_function("raster_footprint", as_column(tile), crs=crs)
