"""Zones and results to and from GeoPandas."""

from typing import TYPE_CHECKING

import pandas as pd
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from spark_raster._arrays import crs_text

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_CRS_KEY = "sparkraster.crs"


def from_geopandas(spark: SparkSession, zones: "GeoDataFrame") -> DataFrame:
    """Zones with the frame's columns and named index. Unless it has a column `zone`, that is each row's position."""
    if zones.crs is None:
        raise ValueError("The GeoDataFrame has no CRS. Say which it is in, with set_crs")
    geometry = str(zones.geometry.name)
    plain = pd.DataFrame(zones.to_wkb())
    named_levels = [name for name in plain.index.names if name is not None and name not in plain.columns]
    table = pa.Table.from_pandas(plain.reset_index(named_levels) if named_levels else plain, preserve_index=False)
    columns = {name: _for_spark(table[name]) for name in table.column_names}
    columns[geometry] = columns[geometry].cast(pa.binary())
    if "zone" not in map(str.lower, columns):
        columns["zone"] = pa.array(range(len(zones)), pa.int64())
    return spark.createDataFrame(pa.table(columns)).withMetadata(geometry, {_CRS_KEY: crs_text(zones.crs)})


def _for_spark(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Spark has no categories or unsigned integers, and cannot write a column of no type."""
    if pa.types.is_dictionary(column.type):
        return _for_spark(column.cast(column.type.value_type))
    if pa.types.is_unsigned_integer(column.type):
        return column.cast(pa.int64())
    return column.cast(pa.string()) if pa.types.is_null(column.type) else column


def to_geopandas(frame: DataFrame) -> "GeoDataFrame":
    """Collects zones, polygons, or statistics that were computed with `geometry=True`."""
    import geopandas

    marked = [field for field in frame.schema if _CRS_KEY in field.metadata]
    if not marked:
        raise ValueError(f"None of the columns ({', '.join(frame.columns)}) holds geometries; pass geometry=True")
    table = frame.toArrow().to_pandas()
    for field in marked:
        table[field.name] = geopandas.GeoSeries.from_wkb(table[field.name], crs=field.metadata[_CRS_KEY])
    return geopandas.GeoDataFrame(table, geometry=marked[0].name)
