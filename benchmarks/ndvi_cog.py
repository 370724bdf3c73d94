#!/usr/bin/env python3
"""Time NDVI to cloud-optimised GeoTIFFs, as whole processes, beside gdal_calc.py with gdal_translate.

    ndvi_cog.py ARCHIVE [--scenes N]

ARCHIVE is what make_archive.py writes. Both sides write float32 in blocks of 512, with DEFLATE at level 6, the
floating-point predictor and averaged overviews. GDAL runs as many scenes at once as there are cores, which keeps them
all busy, and its intermediate file is not compressed.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import rasterio

PROGRAM = [str(Path(__file__).resolve().parent.parent / "bin" / "spark-raster")]
COG = ["COMPRESS=DEFLATE", "LEVEL=6", "PREDICTOR=YES", "BLOCKSIZE=512", "RESAMPLING=AVERAGE"]


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)


def ours(scenes: list[Path], out: Path) -> None:
    job = ["--bands", "red=B04.tif,nir=B08.tif", "--expr", "ndvi(nir, red)"]
    run(*PROGRAM, "calc", *scenes, *job, "--out", out, "--driver-memory", "2g")


def gdal(scenes: list[Path], out: Path) -> None:
    cores = len(os.sched_getaffinity(0))

    def one(scene: Path) -> None:
        plain = out / f"{scene.name}.plain.tif"
        bands = ["-A", scene / "B08.tif", "-B", scene / "B04.tif"]
        ndvi = ["--calc", "(A.astype(float32) - B) / (A.astype(float32) + B)", "--type", "Float32"]
        run("gdal_calc.py", "--quiet", *bands, *ndvi, "--NoDataValue=-9999", "--co", "TILED=YES", "--outfile", plain)
        options = [*COG, f"NUM_THREADS={max(1, cores // len(scenes))}"]
        run(
            "gdal_translate",
            "-of",
            "COG",
            *(word for option in options for word in ("-co", option)),
            plain,
            out / f"{scene.name}.tif",
        )
        plain.unlink()

    with ThreadPoolExecutor(cores) as pool:
        list(pool.map(one, scenes))


def measure(job: Callable[[list[Path], Path], None], scenes: list[Path], out: Path) -> float:
    def cpu() -> float:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime

    out.mkdir()
    start, cpu_start = time.perf_counter(), cpu()
    job(scenes, out)
    taken, size = time.perf_counter() - start, sum(file.stat().st_size for file in out.iterdir())
    print(f"{job.__name__}: {taken:.1f} s, {cpu() - cpu_start:.1f} s of CPU, {size / 1e6:.0f} MB", flush=True)
    return taken


def require_same(one: Path, other: Path) -> None:
    with rasterio.open(one) as first, rasterio.open(other) as second:
        for _, window in first.block_windows(1):
            got, want = (file.read(1, window=window, masked=True).filled(np.nan) for file in (first, second))
            if not np.allclose(got, want, rtol=0, atol=1e-6, equal_nan=True):
                sys.exit(f"{one.name}: the results differ in {window}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--scenes", type=int, default=4)
    arguments = parser.parse_args()
    scenes = sorted((arguments.archive / "scenes").iterdir())[: arguments.scenes]
    # Neither the launcher's build nor a cold disk is timed.
    run(*PROGRAM, "--version")
    for scene in scenes:
        for band in ("B04.tif", "B08.tif"):
            (scene / band).read_bytes()
    with tempfile.TemporaryDirectory() as scratch:
        mine, theirs = Path(scratch, "ours"), Path(scratch, "gdal")
        print(
            f"ours / gdal: {measure(ours, scenes, mine) / measure(gdal, scenes, theirs):.2f}, goal at most 1",
            flush=True,
        )
        require_same(mine / f"{scenes[0].name}.tif", theirs / f"{scenes[0].name}.tif")


if __name__ == "__main__":
    main()
