"""Sessions that have the jar and the SQL functions."""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from weakref import WeakSet

from pyspark.sql import SparkSession

from spark_raster._install import SetupError, huge_page_flags, jar_path, require_platform, spark_home

_EXTENSIONS = "io.sparkraster.functions.RasterExtensions"
_DEFAULTS = {
    # A row of tiles holds megabytes, and Spark's default lets each task fill 256 MB with them.
    "spark.sql.execution.arrow.maxBytesPerBatch": "16m",
}
_LOCAL_DEFAULTS = {
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    # Tiles go to Python and back through buffers of this size.
    "spark.buffer.size": str(1 << 20),
    # Arrow then reuses buffers of up to 32 MB, and does not ask the system for each tile.
    "spark.driver.extraJavaOptions": " ".join(["-Dio.netty.allocator.maxOrder=12", *huge_page_flags()]),
    "spark.sql.shuffle.partitions": str(4 * (os.cpu_count() or 1)),
}
_enabled: WeakSet[SparkSession] = WeakSet()


def session(master: str | None = None, settings: Mapping[str, str] | None = None) -> SparkSession:
    """Starts Spark with the jar, or returns the session that runs or that spark-submit has prepared.

    `master` may also be a Spark Connect address, `sc://...`. Without it, Spark's own configuration decides, and
    falls back on `local[*]`.
    """
    options: dict[str, Any] = dict(settings or {})
    if master:
        options["spark.remote" if master.startswith("sc://") else "spark.master"] = master
    if _would_start_java(options):
        require_platform()
        options = _with_defaults(options, _configured())
    return enable(SparkSession.builder.config(map=options).getOrCreate())


def _configured() -> dict[str, str]:
    """What Spark itself would be told, by spark-defaults.conf and by PYSPARK_SUBMIT_ARGS."""
    file = Path(os.environ.get("SPARK_CONF_DIR") or spark_home() / "conf", "spark-defaults.conf")
    text = file.read_text() if file.is_file() else ""
    settings = dict(re.findall(r"^[ \t]*(spark\.[^\s=:]+)[ \t=:]+(.*\S)", text, re.MULTILINE))
    flags = re.findall(r"(?:--|spark\.)(master|jars)[ =]+[\"']?([^\s\"']+)", os.environ.get("PYSPARK_SUBMIT_ARGS", ""))
    return settings | {f"spark.{name}": value for name, value in flags}


def _with_defaults(options: dict[str, Any], configured: dict[str, str]) -> dict[str, Any]:
    given = configured | options
    defaults = dict(_DEFAULTS)
    if given.get("spark.master", "local").startswith("local"):
        defaults |= _LOCAL_DEFAULTS
        # Else the workers take the first Python on the PATH, which may lack NumPy.
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    jars = ",".join(filter(None, [given.get("spark.jars"), jar_path()]))
    return {name: value for name, value in defaults.items() if name not in given} | options | {"spark.jars": jars}


def _would_start_java(options: Mapping[str, str]) -> bool:
    elsewhere = "spark.remote" in options or "SPARK_REMOTE" in os.environ or "PYSPARK_GATEWAY_PORT" in os.environ
    return not elsewhere and SparkSession.getActiveSession() is None


def enable(spark: SparkSession) -> SparkSession:
    """Adds the SQL functions to a session that has the jar. Needed only before `spark.sql`; it is safe to repeat."""
    if spark not in _enabled:
        if not is_remote(spark):
            _register(spark)
        elif not spark.catalog.functionExists("raster_bounds"):
            raise SetupError(
                "The Spark Connect server lacks spark-raster. Start it with --jars spark-raster-runtime.jar"
                f" --conf spark.sql.extensions={_EXTENSIONS}"
            )
        _enabled.add(spark)
    return spark


def is_remote(spark: SparkSession) -> bool:
    return ".connect." in type(spark).__module__


def _register(spark: SparkSession) -> None:
    from py4j.java_gateway import JavaClass

    functions = jvm(spark).io.sparkraster.functions.RasterFunctions
    if not isinstance(functions, JavaClass):
        raise SetupError(
            "This Spark was started without the spark-raster jar. Call spark_raster.session() before anything else"
            f" starts Spark, or give spark-submit --jars {jar_path()}"
        )
    functions.register(spark._jsparkSession)


def jvm(spark: SparkSession) -> Any:
    return spark._jvm
