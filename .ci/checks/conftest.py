"""Checks of what a build gives to users. They need the jars, and an environment with the Python package."""

import csv
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
JAR = ROOT / "spark-raster-sql/target/spark-raster-runtime.jar"
EXAMPLES = ROOT / "examples/target/spark-raster-examples.jar"


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr[-4000:]
    return result


def submit(*words, cwd):
    return run(
        "spark-submit", "--conf=spark.ui.enabled=false", "--conf=spark.sql.shuffle.partitions=4", *words, cwd=cwd
    )


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A working folder in which the installed command has run the demo."""
    folder = tmp_path_factory.mktemp("work")
    assert "Long Acre" in run("spark-raster", "demo", cwd=folder).stdout
    assert [file.name for file in folder.iterdir()] == ["spark-raster-demo"]
    return folder
