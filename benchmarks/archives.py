#!/usr/bin/env python3
"""Measure jobs on remote and on very many scenes, as whole processes, and print each figure beside its goal.

    archives.py ARCHIVE [PART ...]

ARCHIVE is what make_archive.py writes. Parts: http, s3 and many (the default is all). The s3 part needs the server
that `mvn verify` fetches, or its jar in $S3PROXY_JAR.
"""

import argparse
import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import from_origin
from rasterio.warp import transform_geom
from servers import Link, http_server, s3_server
from zonal import BANDS, CLEAR, NDVI, PROGRAM, Figure, seconds, share_differing

S3PROXY = PROGRAM.parents[1] / "spark-raster-sql" / "target" / "test-servers" / "s3proxy.jar"
JOB = ("--bands", BANDS, "--expr", NDVI, "--where", CLEAR, "--overwrite")
SCENES = 8
SMALL = 64


def remote(archive: Path, scratch: Path, name: str, link: Link, paths: list[str]) -> Iterator[Figure]:
    scenes = sorted((archive / "scenes").iterdir())[:SCENES]

    def run(zones: str, source: list[str] | list[Path], out: str) -> float:
        zone_file = archive / f"{zones}.geojson"
        return seconds(PROGRAM, "zonal", *source, "--zones", zone_file, *JOB, "--out", scratch / out)

    run("sparse", scenes, "disk.csv")
    idle = run("sparse", paths, "remote.csv")
    stored = sum(file.stat().st_size for scene in scenes for file in scene.iterdir())
    yield f"{name}: sparse, % of bytes", 100 * link.bytes_sent / stored, "under 5"
    yield f"{name}: % of rows unlike disk's", 100 * share_differing(scratch / "remote.csv", scratch / "disk.csv"), "0"
    prompt = run("regions", paths, "remote.csv")
    # The sparse job stands for start-up.
    yield f"{name}: MB/s of each core", stored / 1e6 / (prompt - idle) / (os.cpu_count() or 1), "none"
    link.delay = 0.05
    yield f"{name}: 50 ms a request / none", run("regions", paths, "remote.csv") / prompt, "at most 1.3"


def http(archive: Path, scratch: Path) -> Iterator[Figure]:
    scenes = sorted((archive / "scenes").iterdir())[:SCENES]
    with http_server(archive / "scenes") as link:
        urls = [f"{link.url}/{scene.name}/{file.name}" for scene in scenes for file in scene.iterdir()]
        yield from remote(archive, scratch, "HTTP", link, urls)


def s3(archive: Path, scratch: Path) -> Iterator[Figure]:
    scenes = sorted((archive / "scenes").iterdir())[:SCENES]
    with s3_server(archive, Path(os.environ.get("S3PROXY_JAR", S3PROXY)), scratch) as (link, settings):
        flags = [f"--conf=spark.hadoop.{key}={value}" for key, value in settings.items()]
        yield from remote(archive, scratch, "S3", link, [*(f"s3a://scenes/{scene.name}" for scene in scenes), *flags])


def many(archive: Path, scratch: Path) -> Iterator[Figure]:
    """Scenes of 64 x 64 pixels, each on a grid of its own, in ten folders, under one zone."""
    pixels = np.random.default_rng(1).integers(1, 10_000, (1, SMALL, SMALL), dtype="uint16")
    profile = {"width": SMALL, "height": SMALL, "count": 1, "dtype": "uint16", "crs": "EPSG:32631"}
    for number in range(20_000):
        row, col = divmod(number, 150)
        path = scratch / "many" / str(number // 2000) / f"{number}.tif"
        path.parent.mkdir(parents=True, exist_ok=True)
        place = from_origin(450_000 + 10 * SMALL * col, 5_000_000 - 10 * SMALL * row, 10, 10)
        with rasterio.open(path, "w", transform=place, compress="deflate", **profile) as file:
            file.write(pixels)
    ring = [(440e3, 4900e3), (560e3, 4900e3), (560e3, 5010e3), (440e3, 5010e3), (440e3, 4900e3)]
    shape = transform_geom("EPSG:32631", "EPSG:4326", {"type": "Polygon", "coordinates": [ring]})
    zones, out = scratch / "all.geojson", scratch / "many.csv"
    zones.write_text(json.dumps({"type": "Feature", "properties": {}, "geometry": shape}))
    few, all_of_them = (
        seconds(PROGRAM, "zonal", path, "--zones", zones, "--driver-memory", "1g", "--out", out, "--overwrite")
        for path in (scratch / "many" / "0", scratch / "many")
    )
    yield "rows from 20,000 scenes", len(out.read_text().splitlines()) - 1, "20000"
    yield "20,000 scenes / 2,000", all_of_them / few, "at most 11"


def main() -> None:
    parts = {"http": http, "s3": s3, "many": many}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("archive", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    args = parser.parse_args()
    seconds(PROGRAM, "--help")  # builds, if need be
    for part in args.parts:
        with tempfile.TemporaryDirectory() as scratch:
            for name, figure, goal in parts[part](args.archive.resolve(), Path(scratch)):
                print(f"{name:32} {figure:8.2f}   goal: {goal}", flush=True)


if __name__ == "__main__":
    main()
