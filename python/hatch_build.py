"""Puts the runtime jar into the wheel and the source distribution, and first builds it if it is stale."""

import os
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CARRIED = ("spark-raster-sql/target/spark-raster-runtime.jar", "bin/jvm.options", "bin/speed.options")


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if Path(self.root, "src/spark_raster/jvm").is_dir():
            return  # An unpacked source distribution carries them already.
        checkout = Path(self.root).parent
        launcher = checkout / "bin/spark-raster"
        if not launcher.is_file():
            raise SystemExit("error: python/ builds only inside a whole checkout of spark-raster.")
        if subprocess.run([launcher, "--version"], env=os.environ | {"SPARK_RASTER_CLASS_ARCHIVE": "off"}).returncode:
            raise SystemExit("error: the jar could not be built; the cause is above.")
        folder = "src/spark_raster/jvm" if self.target_name == "sdist" else "spark_raster/jvm"
        if version != "editable":
            build_data["force_include"] |= {str(checkout / file): f"{folder}/{Path(file).name}" for file in CARRIED}
