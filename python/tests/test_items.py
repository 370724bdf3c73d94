"""Reads of STAC items and paths that are held in Python."""

from datetime import datetime, timezone

import geopandas
import pystac
import pytest
import shapely
from conftest import SAMPLE

import spark_raster as sr


def item(name, west=3.0, href=str(SAMPLE / "elevation.tif")):
    outline = shapely.box(west - 0.5, 44, west + 0.5, 46)
    when = datetime(2023, 6, 1, tzinfo=timezone.utc)
    made = pystac.Item(name, shapely.geometry.mapping(outline), list(outline.bounds), when, {"eo:cloud_cover": 7})
    made.add_asset("dem", pystac.Asset(href))
    return made


def scenes(tiles):
    return sorted({row.scene for row in tiles.select("scene").collect()})


def test_items_are_read_in_every_form(spark):
    items = [item("a"), item("b")]
    collection = pystac.ItemCollection(items)
    catalogue = pystac.Catalog("root", "")
    catalogue.add_items([each.clone() for each in items])
    for source in (items, iter(items), [each.to_dict() for each in items], collection, collection.to_dict(), catalogue):
        assert scenes(sr.read(spark, source, bands="dem")) == ["a", "b"]


def test_relative_links_start_from_the_item_and_properties_are_kept(spark):
    saved = item("a", href="./elevation.tif")
    saved.set_self_href(str(SAMPLE / "a.json"))
    rows = sr.zonal_stats(sr.read(spark, saved), stats="mean", properties=["eo:cloud_cover as cloud"]).collect()
    assert [(row.scene, row.cloud, row.mean) for row in rows] == [("a", 7, 8)]


def test_a_dataframe_of_paths_is_read(spark):
    path = str(SAMPLE / "elevation.tif")
    paths = spark.sql("SELECT :path AS path", {"path": path})
    assert scenes(sr.read(spark, paths)) == scenes(sr.read_items(paths)) == [path]


def test_intersects_takes_shapes(spark):
    items = [item("near"), item("far", west=20)]
    point = shapely.Point(3, 45)
    in_metres = geopandas.GeoDataFrame(geometry=[shapely.Point(500_000, 5_000_000)], crs=32631)
    for shape in (point, point.wkt, shapely.geometry.mapping(point), in_metres):
        assert scenes(sr.read(spark, items, bands="dem", intersects=shape)) == ["near"]


def test_paths_and_items_cannot_be_mixed(spark):
    with pytest.raises(TypeError, match="only paths, or only STAC items"):
        sr.read(spark, [item("a"), "b.tif"])


@pytest.mark.parametrize("cached", [False, True])
def test_properties_choose_the_scenes_of_a_function(spark, cached):
    clear = item("clear")
    clear.properties["eo:cloud_cover"] = 0
    tiles = sr.read(spark, [item("cloudy"), clear], bands="dem")
    mapped = sr.map_tiles(tiles, lambda dem: -dem).where("properties['eo:cloud_cover'] = 0")
    try:
        if cached:
            tiles.cache()
        assert scenes(sr.calc(mapped, expr="value")) == ["clear"]
    finally:
        tiles.unpersist()


def test_keeping_properties_calls_a_function_no_more_often(spark, calls):
    mapped = sr.map_tiles(sr.read(spark, [item("a")], bands="dem"), lambda dem: calls.note() or -dem)
    row = sr.zonal_stats(mapped, expr="value", stats="mean", properties="eo:cloud_cover as cloud").first()
    assert (row.cloud, row.mean, calls.count()) == (7, -8, 1)
