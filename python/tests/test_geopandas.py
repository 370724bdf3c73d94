import geopandas
import numpy as np
import pandas as pd
import pytest
from shapely import box

import spark_raster as sr

TOP_ROW = box(500000, 4000030, 500040, 4000040)
LEFT_COLUMN = box(500000, 4000000, 500010, 4000040)


@pytest.mark.parametrize("crs", ["EPSG:32631", "EPSG:4326", "+proj=tmerc +lon_0=2.5 +datum=WGS84"])
def test_a_geodataframe_serves_as_zones(tiles, crs):
    zones = geopandas.GeoDataFrame({"id": ["007", "008", "009"]}, geometry=[TOP_ROW, LEFT_COLUMN, None], crs=32631)
    stats = sr.zonal_stats(tiles, zones.to_crs(crs), stats="sum").orderBy("zone")
    assert [(row.zone, row.id, row["sum"]) for row in stats.collect()] == [
        (0, "007", 1 + 2 + 3 + 4),
        (1, "008", 1 + 5 + 9 + 13),
        (2, "009", None),
    ]


def test_columns_and_a_named_index_come_back(tiles):
    columns = {
        "crop": pd.Categorical(["rye", None]),
        "area.ha": np.array([1, 200], "uint8"),
        "note": [None, None],
        "outline": [TOP_ROW, LEFT_COLUMN],
    }
    zones = geopandas.GeoDataFrame(columns, index=pd.Index([7, 3], name="parcel"), geometry="outline", crs=32631)
    result = sr.to_geopandas(sr.zonal_stats(tiles, zones, stats="max", geometry=True).orderBy("zone"))
    assert result.crs == "EPSG:32631"
    assert list(result.geometry) == [TOP_ROW, LEFT_COLUMN]
    assert result[["parcel", "area.ha", "max"]].values.tolist() == [[7, 1, 4], [3, 200, 13]]
    assert result["crop"].fillna("").tolist() == ["rye", ""]


def test_zones_without_a_crs_are_refused(tiles):
    with pytest.raises(ValueError, match="no CRS"):
        sr.zonal_stats(tiles, geopandas.GeoDataFrame(geometry=[TOP_ROW]))
    with pytest.raises(ValueError, match="geometry=True"):
        sr.to_geopandas(tiles)
