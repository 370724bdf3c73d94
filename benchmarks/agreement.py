#!/usr/bin/env python3
"""Compare calc, clip and warp with NumPy, rasterio and gdalwarp, and have GDAL validate every file.

    agreement.py SCENE

SCENE is a folder with the B04.tif, B08.tif and SCL.tif of a Sentinel-2 scene. Each figure is printed beside its limit,
and the exit code is 1 if any is over. It needs gdalwarp, and a system Python with GDAL's bindings for the validator.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
import rasterio.mask
from numpy.typing import NDArray

PROGRAM = [str(Path(__file__).resolve().parent.parent / "bin" / "spark-raster")]
VALIDATOR = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff", "-q", "--full-check=yes"]

USUAL = "compress => 'deflate'"

Pixels = NDArray[np.float64]
Figure = tuple[str, float, float]

# Our arguments, gdalwarp's, and for each method the limit of the mean difference as a share of the standard deviation.
WARPS = {
    "degrees": ("crs => 4326", ["-t_srs", "EPSG:4326"]),
    "coarser": ("resolution => 270", ["-tr", "270", "270"]),
    "finer": ("resolution => 70", ["-tr", "70", "70"]),
    "mercator": ("crs => 3857, resolution => 350", ["-t_srs", "EPSG:3857", "-tr", "350", "350"]),
}
LIMITS = {"bilinear": 0.01, "cubic": 0.01, "average": 0.01}

# Options of raster_write, and the type and nodata value that the file must then have.
KINDS = {
    "zstd": ("compress => 'zstd'", "uint16", 0),
    "lzw": ("compress => 'lzw', block_size => 256", "uint16", 0),
    "plain": ("compress => 'none', overviews => 'mode'", "uint16", 0),
    "bigtiff": ("bigtiff => true, overviews => 'average'", "uint16", 0),
    "masked": ("out_nodata => 'none'", "uint16", None),
    "int32": ("out_type => 'int32', out_nodata => -1", "int32", -1),
    "float64": ("out_type => 'float64', out_nodata => -9999", "float64", -9999),
}


def read(path: Path) -> Pixels:
    with rasterio.open(path) as file:
        return np.ma.filled(file.read(1, masked=True).astype("float64"), np.nan)


def differing(ours: Pixels, theirs: Pixels) -> float:
    return float(1 - np.isclose(ours, theirs, 0, 0, equal_nan=True).mean()) if ours.shape == theirs.shape else 1.0


def drift(path: Path, transform: rasterio.Affine, crs: rasterio.CRS) -> float:
    """How far a file's corners are from where they belong, in pixels."""
    with rasterio.open(path) as file:
        moved = ~transform * file.transform
        corners = np.array([(0, 0), (file.width, file.height)])
        return float(np.abs([moved * corner for corner in corners] - corners).max()) if file.crs == crs else np.inf


class Comparison:
    def __init__(self, scene: Path, scratch: Path) -> None:
        self.scene, self.scratch, self.red = scene, scratch, scene / "B04.tif"
        with rasterio.open(self.red) as red:
            self.crs, self.transform = red.crs, red.transform
            rings = [[(0.11, 0.2), (0.63, 0.13), (0.81, 0.77), (0.3, 0.58)], [(0.9, 0.8), (1.2, 0.7), (0.95, 0.93)]]
            placed = [[red.transform * (x * red.width, y * red.height) for x, y in ring] for ring in rings]
        self.shapes: list[dict[str, Any]] = [{"type": "Polygon", "coordinates": [[*r, r[0]]]} for r in placed]

    def run_ours(self) -> None:
        features = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in self.shapes]
        (self.scratch / "zones.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        (self.scratch / "scene").symlink_to(self.scene.resolve())
        results = {
            "calc": ("raster_compute('scene', 'ndvi(nir, red)', 'sentinel2_clear(scl)')", USUAL),
            "crop": ("raster_clip('red', 'zones')", USUAL),
            "whole": ("raster_clip('red', 'zones', crop => false)", USUAL),
            "inverted": ("raster_clip('red', 'zones', invert => true)", USUAL),
            "sum": ("raster_warp('red', crs => 4326, resolution => 0.0037, resampling => 'sum')", USUAL),
            "bands": ("raster_clip('scene', 'zones')", USUAL),
        }
        results |= {kind: ("raster_clip('red', 'zones')", options) for kind, (options, _, _) in KINDS.items()}
        for name, (grid, _) in WARPS.items():
            for method in ("nearest", *LIMITS):
                results[f"{name}-{method}"] = (f"raster_warp('red', {grid}, resampling => '{method}')", USUAL)
        statements = [
            "CREATE TEMP VIEW scene AS SELECT * FROM raster_read('scene', 'red=B04.tif,nir=B08.tif,scl=SCL.tif')",
            "CREATE TEMP VIEW red AS SELECT * FROM raster_read('scene/B04.tif')",
            f"CREATE TEMP VIEW zones AS SELECT * FROM raster_read_zones('zones.geojson', crs => '{self.crs}')",
            *(
                f"SELECT * FROM raster_write(TABLE(SELECT * FROM {rows}), 'ours/{name}.tif', {options})"
                for name, (rows, options) in results.items()
            ),
        ]
        (self.scratch / "job.sql").write_text(";\n".join(statements))
        subprocess.run([*PROGRAM, "sql", "-f", "job.sql"], cwd=self.scratch, check=True, stdout=subprocess.DEVNULL)

    def ours(self, name: str) -> Path:
        return self.scratch / "ours" / f"{name}.tif"

    def calc(self) -> Iterator[Figure]:
        red, nir, classes = (read(self.scene / f"{band}.tif") for band in ("B04", "B08", "SCL"))
        factor = len(red) // len(classes)
        clear = np.isin(classes, (2, 4, 5, 6, 7, 11)).repeat(factor, 0).repeat(factor, 1)
        ndvi = np.where(clear, (nir - red) / (nir + red), np.nan).astype("float32").astype("float64")
        yield "calc: share of pixels unlike NumPy's", differing(read(self.ours("calc")), ndvi), 0
        yield "calc: grid", drift(self.ours("calc"), self.transform, self.crs), 0

    def clips(self) -> Iterator[Figure]:
        for name in ("crop", "whole", "inverted", "bands", *KINDS):
            with rasterio.open(self.red) as red:
                crop = name not in ("whole", "inverted")
                pixels, transform = rasterio.mask.mask(
                    red, self.shapes, crop=crop, invert=name == "inverted", filled=False
                )
            theirs = np.ma.filled(pixels[0].astype("float64"), np.nan)
            yield f"clip, {name}: share of pixels unlike rasterio's", differing(read(self.ours(name)), theirs), 0
            yield f"clip, {name}: grid", drift(self.ours(name), transform, self.crs), 0
        for name, (_, cell_type, nodata) in KINDS.items():
            with rasterio.open(self.ours(name)) as file:
                yield f"clip, {name}: wrong type or nodata", (file.dtypes[0], file.nodata) != (cell_type, nodata), 0

    def warps(self) -> Iterator[Figure]:
        for name, (_, flags) in WARPS.items():
            for method in ("nearest", *LIMITS):
                label, path = f"warp, {name}, {method}", self.scratch / f"{name}-{method}.tif"
                exact = [
                    "gdalwarp",
                    "-q",
                    "-et",
                    "0",
                    "-ovr",
                    "NONE",
                    "-ot",
                    "Float32",
                    "-r",
                    method.removesuffix("est"),
                ]
                subprocess.run([*exact, *flags, self.red, path], check=True)
                ours, theirs = read(self.ours(f"{name}-{method}")), read(path)
                if method == "nearest":
                    with rasterio.open(path) as file:
                        yield f"{label}: grid", drift(self.ours(f"{name}-{method}"), file.transform, file.crs), 1e-3
                    yield f"{label}: share of pixels unlike gdalwarp's", differing(ours, theirs), 1e-3
                else:
                    mean = float(np.nanmean(np.abs(ours - theirs)) / np.nanstd(theirs))
                    yield f"{label}: mean difference / standard deviation", mean, LIMITS[method]
                    yield (
                        f"{label}: share missing in only one",
                        float((np.isnan(ours) != np.isnan(theirs)).mean()),
                        0.01,
                    )
        yield (
            "warp, sum: change of the total",
            abs(np.nansum(read(self.ours("sum"))) / np.nansum(read(self.red)) - 1),
            1e-8,
        )

    def validity(self) -> Iterator[Figure]:
        files = list((self.scratch / "ours").iterdir())
        refused = sum(subprocess.run([*VALIDATOR, file], check=False).returncode != 0 for file in files)
        yield f"files of {len(files)} that GDAL's COG validator refuses", refused, 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scene", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(parser.parse_args().scene, Path(scratch))
        comparison.run_ours()
        figures = [*comparison.calc(), *comparison.clips(), *comparison.warps(), *comparison.validity()]
    for name, figure, limit in figures:
        print(f"{name:<70} {figure:10.3g}  at most {limit:g}{'' if figure <= limit else '  FAILED'}")
    return 0 if all(figure <= limit for _, figure, limit in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
