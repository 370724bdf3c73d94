#!/usr/bin/env python3
"""Time the JVM's GeoTIFF reader against GDAL, on one thread each, for each codec and layout.

    decode.py ARCHIVE [WORD ...]

ARCHIVE is what make_archive.py writes; part of its first scene is rewritten in each form whose name has one of the
words. The two readers take turns over the same windows, into reused buffers. A figure is the least processor time of
some rounds, so the JVM's is that of compiled code.
"""

import argparse
import subprocess
import tempfile
import time
import zlib
from pathlib import Path
from typing import IO, Any

import numpy as np
import rasterio
from rasterio.windows import Window

HERE = Path(__file__).resolve().parent
EDGE = 4096
ROUNDS = 25
STRIP_WINDOW_PIXELS = 1 << 19
GOAL = 1.2
TILES = {"tiled": True, "blockxsize": 512, "blockysize": 512}

FORMS: dict[str, dict[str, Any]] = {
    "deflate, tiles, predictor": {**TILES, "compress": "deflate", "predictor": 2},
    "deflate, strips": {"compress": "deflate"},
    "deflate, tiles, float32": {**TILES, "compress": "deflate", "predictor": 3, "dtype": "float32"},
    "deflate, tiles, 3 bands": {**TILES, "compress": "deflate", "predictor": 2, "count": 3},
    "lzw, tiles": {**TILES, "compress": "lzw"},
    "lzw, tiles, predictor": {**TILES, "compress": "lzw", "predictor": 2},
    "lzw, strips": {"compress": "lzw"},
    "lzw, tiles, classes": {**TILES, "compress": "lzw", "dtype": "uint8"},
    "lzw, strips, classes": {"compress": "lzw", "dtype": "uint8"},
    "zstd, tiles, predictor": {**TILES, "compress": "zstd", "predictor": 2, "zstd_level": 3},
    "zstd, strips": {"compress": "zstd", "zstd_level": 3},
    "packbits, strips": {"compress": "packbits"},
    "packbits, strips, classes": {"compress": "packbits", "dtype": "uint8"},
    "none, strips": {},
    "none, strips, 3 bands": {"count": 3},
    "none, strips, 3 bands, bytes": {"count": 3, "dtype": "uint8"},
}


def write(scene: Path, form: dict[str, Any], path: Path) -> None:
    options = {"dtype": "uint16", "count": 1, **form}
    with rasterio.open(scene / ("SCL.tif" if options["dtype"] == "uint8" else "B04.tif")) as source:
        cells = source.read(1, window=Window(0, 0, EDGE, EDGE))
        options |= {"crs": source.crs, "transform": source.transform}
    if options["dtype"] == "float32":
        cells = cells * np.float32(0.0001)
    with rasterio.open(path, "w", driver="GTiff", width=cells.shape[1], height=cells.shape[0], **options) as target:
        target.write(np.stack([np.roll(cells, band, axis=0) for band in range(options["count"])]))


def time_gdal(path: Path, width: int, height: int) -> tuple[float, int]:
    start = time.thread_time()
    with rasterio.open(path) as source:
        buffer = np.empty((source.count, height, width), source.dtypes[0])
        for top in range(0, source.height, height):
            for left in range(0, source.width, width):
                window = Window(left, top, min(width, source.width - left), min(height, source.height - top))
                cells = source.read(window=window, out=buffer[:, : window.height, : window.width])
    return time.thread_time() - start, zlib.crc32(cells[-1].tobytes())


def time_ours(requests: IO[str], replies: IO[str], path: Path, width: int, height: int) -> tuple[float, int]:
    print(width, height, path, file=requests, flush=True)
    seconds, checksum = replies.readline().split()
    return float(seconds), int(checksum)


def compare(requests: IO[str], replies: IO[str], path: Path, tiled: bool) -> tuple[float, float]:
    width, height = (512, 512) if tiled else (EDGE, STRIP_WINDOW_PIXELS // EDGE)
    rounds = [
        (time_ours(requests, replies, path, width, height), time_gdal(path, width, height)) for _ in range(ROUNDS)
    ]
    if any(ours[1] != gdal[1] for ours, gdal in rounds):
        raise SystemExit(f"{path}: the two readers give different pixels")
    return min(ours[0] for ours, _ in rounds), min(gdal[0] for _, gdal in rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("archive", type=Path)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--classpath", help="of the benchmarks, where they are built already")
    args = parser.parse_args()
    scene = min((args.archive / "scenes").iterdir())
    classpath = args.classpath or subprocess.check_output([HERE / "jmh" / "run", "--classpath"], text=True).strip()
    command = ["java", "-XX:+UseParallelGC", "-cp", classpath, "io.sparkraster.benchmarks.DecodeFile"]
    print(f"{'form':28} {'JVM ms':>7} {'GDAL ms':>7} {'ratio':>6}   GDAL {rasterio.__gdal_version__}; goal: {GOAL}")
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as java,
        tempfile.TemporaryDirectory() as scratch,
        rasterio.Env(GDAL_NUM_THREADS="1"),
    ):
        assert java.stdin and java.stdout
        path = Path(scratch) / "form.tif"
        for name, form in FORMS.items():
            if any(word in name for word in args.words):
                write(scene, form, path)
                ours, gdal = compare(java.stdin, java.stdout, path, "tiled" in form)
                print(f"{name:28} {1000 * ours:7.1f} {1000 * gdal:7.1f} {ours / gdal:6.2f}", flush=True)


if __name__ == "__main__":
    main()
