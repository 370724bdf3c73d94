"""Finds the jar, Spark and Java on this machine."""

import os
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

_INSTALL_SPARK = "pip install 'pyspark>=4,<5'"


class SetupError(RuntimeError):
    """Java, Spark or the jar is absent or unsupported. The message says what to do."""


def jar_path() -> str:
    """The runtime jar, for `--jars` or `spark.jars`."""
    return _carried("spark-raster-sql/target/spark-raster-runtime.jar")


def jvm_options_paths() -> list[str]:
    return [_carried("bin/jvm.options"), _carried("bin/speed.options")]


def huge_page_flags() -> list[str]:
    """They spare a young JVM most of its page faults. Where the system has none, the flag would draw a warning."""
    try:
        offered = "[madvise]" in Path("/sys/kernel/mm/transparent_hugepage/enabled").read_text()
    except OSError:
        offered = False
    return ["-XX:+UseTransparentHugePages"] if offered else []


def _carried(path_in_checkout: str) -> str:
    package = Path(__file__).resolve().parent
    installed = package / "jvm" / Path(path_in_checkout).name
    # The second serves an editable install.
    for file in (installed, package.parent.parent.parent / path_in_checkout):
        if file.is_file():
            return str(file)
    raise SetupError(f"{installed} is missing. Install the spark-raster package again.")


def require_pyspark() -> None:
    if find_spec("pyspark") is None:
        raise SetupError(f"PySpark is not installed. Run: {_INSTALL_SPARK}")
    from pyspark import __version__

    if not __version__.startswith("4."):
        raise SetupError(f"spark-raster needs Spark 4.x, but this is PySpark {__version__}. Run: {_INSTALL_SPARK}")


def spark_home() -> Path:
    """SPARK_HOME, else the Spark that PySpark carries."""
    if named := os.environ.get("SPARK_HOME"):
        if not Path(named, "jars").is_dir():
            raise SetupError(f"SPARK_HOME is {named}, which has no folder 'jars'. Correct it, or unset it.")
        return Path(named)
    pyspark = find_spec("pyspark")
    if pyspark is None or pyspark.origin is None or not Path(pyspark.origin).with_name("jars").is_dir():
        raise SetupError(f"Spark is not installed. Set SPARK_HOME, or run: {_INSTALL_SPARK}")
    return Path(pyspark.origin).parent


def java() -> str:
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if found is None:
        where = f"in JAVA_HOME ({home})" if home else "on the PATH"
        raise SetupError(f"There is no Java {where}. Install Java 17 or 21, and set JAVA_HOME to it.")
    return found


def class_path() -> str:
    return os.pathsep.join([str(spark_home() / "jars" / "*"), jar_path()])


def require_platform() -> None:
    """Asks the jar whether it runs on this Java and Spark, which would otherwise fail with a page of their own."""
    check = [java(), "-cp", class_path(), "io.sparkraster.catalyst.Platform"]
    answer = subprocess.run(check, capture_output=True, text=True)
    if answer.returncode:
        raise SetupError(answer.stderr.rpartition("error: ")[2].strip() or answer.stdout.strip())
