"""The `spark-raster` command: the jar's command line on the installed Spark."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from itertools import pairwise

from spark_raster import _class_archive, _install


def main() -> None:
    # In the C locale, Java 17 cannot open a file with an accent in its name. Python has mended all but LC_ALL.
    if os.environ.get("LC_ALL") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    try:
        java, *rest = java_command(sys.argv[1:])
        os.environ.setdefault("SPARK_HOME", str(_install.spark_home()))
        os.environ.setdefault("SPARK_SCALA_VERSION", "2.13")
        command = [java, *_class_archive.flags(_java()), *rest]
    except _install.SetupError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def java_command(words: Sequence[str]) -> list[str]:
    """What bin/spark-raster runs in a checkout."""
    return [
        *_java(),
        f"-Dsparkraster.terminal={str(sys.stderr.isatty()).lower()}",
        *_heap_flags(words),
        *os.environ.get("SPARK_RASTER_JAVA_OPTS", "").split(),
        "-cp",
        _install.class_path(),
        "io.sparkraster.cli.Start",
        *words,
    ]


def _java() -> list[str]:
    return [
        _install.java(),
        *(f"@{path}" for path in _install.jvm_options_paths()),
        "-Xlog:disable",
        "-Xlog:all=warning,cds*=off:stderr",
        f"-Dsparkraster.jar={_install.jar_path()}",
        *_install.huge_page_flags(),
    ]


def _heap_flags(words: Sequence[str]) -> list[str]:
    flags = []
    for setting in [*words, *(f"{flag}={value}" for flag, value in pairwise(words) if "=" not in flag)]:
        if given := re.fullmatch(r"(?:--driver-memory|--conf=spark\.driver\.memory)=(.*)", setting):
            if not (size := re.fullmatch(r"(\d+[mgt])b?", given[1], re.IGNORECASE)):
                raise _install.SetupError(f"--driver-memory needs a size such as 512m or 4g, not '{given[1]}'.")
            flags.append(f"-Xmx{size[1]}")
    return flags
