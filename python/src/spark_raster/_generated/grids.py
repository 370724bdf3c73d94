"""Grids.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from spark_raster._calls import *


def raster_bounds(transform: Value, width: Value | None = None, height: Value | None = None) -> Column:
    """The box around all four corners of a grid. It is exact for decimal inputs.

    Returns bounds.
    """
    return call_function("raster_bounds", as_column(transform), width=as_column(width), height=as_column(height))


def raster_rowcol(transform: Value, x: Value, y: Value, op: Constant | None = None) -> Column:
    """The row and column at a map position. A pixel owns its left and top edges. The result may lie beyond the raster.

    op: floor | ceil | round. How fractions go; round takes a half to the even number, as in rasterio.
    Returns struct of row, col.
    """
    return call_function("raster_rowcol", as_column(transform), as_column(x), as_column(y), op=op)


def raster_xy(transform: Value, row: Value, col: Value, anchor: Constant | None = None) -> Column:
    """The map position of a pixel's centre, or of one of its corners.

    anchor: center | ul | ur | ll | lr. Upper is the side of row 0, and left that of column 0.
    Returns struct of x, y.
    """
    return call_function("raster_xy", as_column(transform), as_column(row), as_column(col), anchor=anchor)


def raster_resolution(transform: Value) -> Column:
    """A pixel's width and height, both positive, however the grid is turned.

    Returns struct of x, y.
    """
    return call_function("raster_resolution", as_column(transform))


def raster_window(transform: Value, bounds: Value, cover: Value | None = None) -> Column:
    """The smallest window of whole pixels that covers a box. It is not cut to the raster. The bounds of a window give
    that window back, on a rotated grid too, where it leaves the box's corners out; but at 45 degrees, where many
    windows have the same bounds, the box is covered.

    Returns window.
    """
    return call_function("raster_window", as_column(transform), as_column(bounds), cover=as_column(cover))


def raster_window_bounds(transform: Value, window: Value) -> Column:
    """The box around all four corners of a window.

    Returns bounds.
    """
    return call_function("raster_window_bounds", as_column(transform), as_column(window))


def raster_window_transform(transform: Value, window: Value) -> Column:
    """The transform of the grid whose first pixel is a window's.

    Returns transform.
    """
    return call_function("raster_window_transform", as_column(transform), as_column(window))
