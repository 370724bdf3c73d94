"""Writing and pictures.

Made from the declarations in functions/catalog; docs/contributing.md says how to renew it.
"""

from spark_raster._calls import *


def write(
    tiles: Frame, path: Text, *, overwrite: bool | None = None, out_type: Text | None = None,
    out_nodata: float | str | None = None, out_scale: float | None = None, out_offset: float | None = None,
    compress: Text | None = None, block_size: int | None = None, overviews: Text | None = None,
    bigtiff: bool | None = None, out_format: Text | None = None,
) -> list[str]:
    """Writes cloud-optimised GeoTIFFs. See docs/writing.md.

    path: A file, or a folder for one file a scene.
    overwrite: Replaces files that exist.
    out_type: Such as 'int16'. By default the input's; 'float32' if computed.
    out_nodata: The value of missing pixels, or 'none' for a mask.
    out_scale: Stores (value - offset) / scale, and records both.
    out_offset: Stores (value - offset) / scale, and records both.
    compress: deflate | zstd | lzw | none.
    overviews: auto | average | nearest | mode | none.
    bigtiff: A BigTIFF even under 4 GB.
    out_format: For a folder: the extension of another format.
    Returns the paths of the files.
    """
    rows = call_table(
        None, "raster_write", Table(tiles), path, overwrite=overwrite, out_type=out_type, out_nodata=out_nodata,
        out_scale=out_scale, out_offset=out_offset, compress=compress, block_size=block_size, overviews=overviews,
        bigtiff=bigtiff, out_format=out_format,
    )
    return written_paths(rows)


def plot(
    tiles: Frame, zones: Frame | None = None, *, histogram: bool | None = None, colors: Text | None = None,
    range: Sequence[float] | None = None, size: int | None = None, expr: Text | Sequence[Text] | None = None,
    where: Text | None = None,
) -> Picture:
    """Draws a map or a histogram as a PNG. See docs/raster-operations.md.

    colors: viridis | gray | vegetation | diverging.
    range: The two ends of the scale. By default, the 2nd and 98th percentile.
    size: The longer edge of a map in pixels.
    expr: What to compute from the bands first. By default, every band.
    where: Pixels of the input for which this is not true are missing.
    Returns the picture.
    """
    rows = call_table(
        None, "raster_plot", Table(tiles), zones=Table(zones), histogram=histogram, colors=colors, range=range,
        size=size, expr=expr, where=where,
    )
    return drawn_picture(rows)


def raster_to_png(tile: Value, colors: Constant | None = None, range: Value | None = None) -> Column:
    """A tile as a PNG of its own size, in which missing pixels are transparent.

    colors: viridis | gray | vegetation | diverging.
    Returns binary.
    """
    return call_function("raster_to_png", as_column(tile), colors=colors, range=as_column(range))
