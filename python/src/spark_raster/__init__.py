"""Raster analysis on PySpark DataFrames. See docs/python.md.

Names load on first use, so that the `spark-raster` command starts without importing PySpark.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spark_raster._install import SetupError as SetupError
from spark_raster._install import jar_path as jar_path
from spark_raster._install import require_pyspark as _require_pyspark

if TYPE_CHECKING:
    from spark_raster._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name == "__all__":
            return __dir__()
        if not name.startswith("_") and name in __dir__():
            return getattr(import_module("spark_raster._api"), name)
        raise AttributeError(f"module 'spark_raster' has no attribute '{name}'")

    def __dir__() -> list[str]:
        _require_pyspark()
        return ["SetupError", "jar_path", *(n for n in dir(import_module("spark_raster._api")) if n[0] != "_")]
