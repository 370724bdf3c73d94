"""The `raster_` and `affine_` functions of docs/sql-reference.md, for columns.

A string is the name of a column, except where the function takes text or a CRS.
"""

from spark_raster._generated._columns import *  # noqa: F403
