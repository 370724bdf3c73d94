"""The `spark-raster` command: the jar's command line on the installed Spark."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from itertools import pairwise

from spark_raster import _install


def main() -> None:
    try:
        command = java_command(sys.argv[1:])
    except _install.SetupError as error:
        sys.exit(f"error: {error}")
    # In the C locale, Java 17 cannot open a file with an accent in its name. Python has mended all but LC_ALL.
    if os.environ.get("LC_ALL") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    os.environ.setdefault("SPARK_HOME", str(_install.spark_home()))
    os.environ.setdefault("SPARK_SCALA_VERSION", "2.13")
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def java_command(words: Sequence[str]) -> list[str]:
    """What bin/spark-raster runs in a checkout."""
    return [
        _install.java(),
        *(f"@{path}" for path in _install.jvm_options_paths()),
        "-Xlog:disable",
        "-Xlog:all=warning:stderr",
        f"-Dsparkraster.jar={_install.jar_path()}",
        f"-Dsparkraster.terminal={str(sys.stderr.isatty()).lower()}",
        *_heap_flags(words),
        *os.environ.get("SPARK_RASTER_JAVA_OPTS", "").split(),
        "-cp",
        _install.class_path(),
        "io.sparkraster.cli.Start",
        *words,
    ]


def _heap_flags(words: Sequence[str]) -> list[str]:
    flags = []
    for setting in [*words, *(f"{flag}={value}" for flag, value in pairwise(words) if "=" not in flag)]:
        if given := re.fullmatch(r"(?:--driver-memory|--conf=spark\.driver\.memory)=(.*)", setting):
            if not (size := re.fullmatch(r"(\d+[mgt])b?", given[1], re.IGNORECASE)):
                raise _install.SetupError(f"--driver-memory needs a size such as 512m or 4g, not '{given[1]}'.")
            flags.append(f"-Xmx{size[1]}")
    return flags
