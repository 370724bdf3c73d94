"""Wrote version-1.parquet, as docs/tile-format.md describes tiles and with no code of spark-raster."""

import struct
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

TRANSFORM = pa.struct([(name, pa.float64()) for name in "abcdef"])
TILE = pa.struct(
    [
        ("version", pa.int32()),
        ("grid", pa.struct([("transform", TRANSFORM), ("width", pa.int32()), ("height", pa.int32())])),
        ("window", pa.struct([(name, pa.int32()) for name in ("col_off", "row_off", "width", "height")])),
        ("crs", pa.string()),
        ("cell_type", pa.string()),
        ("nodata", pa.string()),
        ("scale", pa.float64()),
        ("offset", pa.float64()),
        ("repeated", pa.bool_()),
        ("cells", pa.binary()),
        ("mask", pa.binary()),
    ]
)
PLACE = (1, ((10, 0, 500_000, 0, -10, 5_000_000), 2, 2), (0, 0, 2, 2), "EPSG:32631")
TILES = [
    (*PLACE, "uint16", "0", 0.5, -5, False, struct.pack("<4H", 2, 0, 258, 65_535), None),
    (*PLACE, "float32", None, 1, 0, False, struct.pack("<4f", 1.5, float("nan"), 7, -2), bytes([255, 255, 0, 1])),
]
COLUMNS = {"scene": ["a", "b"], "datetime": pa.nulls(2, pa.timestamp("us", "UTC")), "tile": pa.array(TILES, TILE)}
pq.write_table(pa.table(COLUMNS), Path(__file__).with_name("version-1.parquet"), store_schema=False)
