"""Using transforms.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from spark_raster._calls import *


def affine_apply(transform: Value, x: Value, y: Value) -> Column:
    """Where a transform takes a point. For a grid, x is the column and y the row.

    Returns struct of x, y.
    """
    return call_function("affine_apply", as_column(transform), as_column(x), as_column(y))


def affine_multiply(s: Value, t: Value) -> Column:
    """The transform that applies t first, and then s.

    Returns transform.
    """
    return call_function("affine_multiply", as_column(s), as_column(t))


def affine_invert(transform: Value) -> Column:
    """The inverse. A degenerate transform has none, and is an error.

    Returns transform.
    """
    return call_function("affine_invert", as_column(transform))


def affine_determinant(transform: Value) -> Column:
    """A pixel's area in map units, negative for a north-up grid.

    Returns double.
    """
    return call_function("affine_determinant", as_column(transform))


def affine_rescale(transform: Value, x_factor: Value, y_factor: Value | None = None) -> Column:
    """The grid with the same corner, and pixels so many times as wide and as high.

    Returns transform.
    """
    return call_function("affine_rescale", as_column(transform), as_column(x_factor), y_factor=as_column(y_factor))


def affine_almost_equals(s: Value, t: Value, precision: Value | None = None) -> Column:
    """Whether each coefficient differs by less than a precision.

    Returns boolean.
    """
    return call_function("affine_almost_equals", as_column(s), as_column(t), precision=as_column(precision))


def affine_is_identity(transform: Value) -> Column:
    """Whether it changes nothing, to within 0.00001.

    Returns boolean.
    """
    return call_function("affine_is_identity", as_column(transform))


def affine_is_rectilinear(transform: Value) -> Column:
    """Whether pixel edges run along the axes, to within 0.00001 of their length.

    Returns boolean.
    """
    return call_function("affine_is_rectilinear", as_column(transform))


def affine_is_conformal(transform: Value) -> Column:
    """Whether pixel edges meet at right angles, to within 0.00001 radians.

    Returns boolean.
    """
    return call_function("affine_is_conformal", as_column(transform))


def affine_is_orthonormal(transform: Value) -> Column:
    """Whether it only moves, turns and mirrors, to within 0.00001.

    Returns boolean.
    """
    return call_function("affine_is_orthonormal", as_column(transform))


def affine_is_degenerate(transform: Value) -> Column:
    """Whether the determinant is exactly 0.

    Returns boolean.
    """
    return call_function("affine_is_degenerate", as_column(transform))
