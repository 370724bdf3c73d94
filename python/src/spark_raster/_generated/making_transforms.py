"""Making transforms.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from spark_raster._calls import *


def affine(a: Value, b: Value, c: Value, d: Value, e: Value, f: Value) -> Column:
    """The transform x = a * col + b * row + c, y = d * col + e * row + f.

    Returns transform.
    """
    return call_function("affine", as_column(a), as_column(b), as_column(c), as_column(d), as_column(e), as_column(f))


def affine_identity() -> Column:
    """The transform that changes nothing.

    Returns transform.
    """
    return call_function("affine_identity")


def affine_translation(x: Value, y: Value) -> Column:
    """A shift by x and y.

    Returns transform.
    """
    return call_function("affine_translation", as_column(x), as_column(y))


def affine_scale(x: Value, y: Value | None = None) -> Column:
    """A scaling from the origin.

    Returns transform.
    """
    return call_function("affine_scale", as_column(x), y=as_column(y))


def affine_rotation(angle: Value, pivot: Value | None = None) -> Column:
    """A counter-clockwise rotation. It is exact at right angles.

    Returns transform.
    """
    return call_function("affine_rotation", as_column(angle), pivot=as_column(pivot))


def affine_shear(x_angle: Value | None = None, y_angle: Value | None = None) -> Column:
    """A shear parallel to the x axis and to the y axis, by angles in degrees.

    Returns transform.
    """
    return call_function("affine_shear", x_angle=as_column(x_angle), y_angle=as_column(y_angle))


def affine_from_origin(west: Value, north: Value, xsize: Value, ysize: Value) -> Column:
    """A north-up grid, from its upper left corner and positive pixel sizes.

    Returns transform.
    """
    return call_function("affine_from_origin", as_column(west), as_column(north), as_column(xsize), as_column(ysize))


def affine_from_bounds(west: Value, south: Value, east: Value, north: Value, width: Value, height: Value) -> Column:
    """The north-up grid of width by height pixels that fills a box.

    Returns transform.
    """
    return call_function(
        "affine_from_bounds", as_column(west), as_column(south), as_column(east), as_column(north), as_column(width),
        as_column(height),
    )


def affine_from_gcps(gcps: Value) -> Column:
    """The least-squares fit to three or more ground control points.

    Returns transform.
    """
    return call_function("affine_from_gcps", as_column(gcps))


def affine_from_gdal(geotransform: Value) -> Column:
    """The transform of a GDAL geotransform, whose order is c, a, b, f, d, e.

    Returns transform.
    """
    return call_function("affine_from_gdal", as_column(geotransform))


def affine_to_gdal(transform: Value) -> Column:
    """The coefficients in GDAL's order.

    Returns array of doubles.
    """
    return call_function("affine_to_gdal", as_column(transform))


def affine_from_world_file(text: Constant) -> Column:
    """The transform in a world file, which places the first pixel's centre.

    Returns transform.
    """
    return call_function("affine_from_world_file", text)


def affine_to_world_file(transform: Value) -> Column:
    """The six lines of a world file.

    Returns string.
    """
    return call_function("affine_to_world_file", as_column(transform))
