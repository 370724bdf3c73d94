"""The first rows of a DataFrame for Jupyter, with tiles as pictures."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from pyspark.sql import DataFrame, Row

from spark_raster._arrays import quoted, tile_columns
from spark_raster._calls import call_function
from spark_raster._picture import Picture

_LONGEST_TEXT = 60
_IMAGE = '<img style="width: 160px; image-rendering: pixelated" alt="tile" src="data:image/png;base64,{}">'


@dataclass(frozen=True, repr=False)
class Preview:
    columns: list[str]
    rows: list[list[object]]

    def _repr_html_(self) -> str:
        lines = ["".join(f"<th>{escape(name)}</th>" for name in self.columns)]
        lines += ["".join(f"<td>{_html(cell)}</td>" for cell in row) for row in self.rows]
        return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"

    def __repr__(self) -> str:
        return "\n".join([" | ".join(self.columns), *(" | ".join(map(_text, row)) for row in self.rows)])


def show(
    frame: DataFrame, rows: int = 5, *, colors: str | None = None, range: Sequence[float] | None = None
) -> Preview:
    """The first rows, with a picture for each tile. Each has its own scale unless `range` gives the two ends."""
    tiles = tile_columns(frame)
    first = frame.limit(rows)
    cells = [first[quoted(name)] for name in frame.columns]
    drawn = [
        call_function("raster_to_png", cell, colors=colors, range=range) if name in tiles else cell
        for name, cell in zip(frame.columns, cells)
    ]
    return Preview(
        frame.columns,
        [
            [Picture(bytes(cell)) if cell and name in tiles else cell for name, cell in zip(frame.columns, row)]
            for row in first.select(*drawn).collect()
        ],
    )


def _html(cell: object) -> str:
    return _IMAGE.format(b64encode(cell.png).decode()) if isinstance(cell, Picture) else escape(_text(cell))


def _text(cell: object) -> str:
    if isinstance(cell, Picture):
        return "[tile]"
    if isinstance(cell, bytes | bytearray):
        return f"[{len(cell)} bytes]"
    text = ", ".join(map(str, cell)) if isinstance(cell, Row) else "null" if cell is None else str(cell)
    return text if len(text) <= _LONGEST_TEXT else "..." + text[-_LONGEST_TEXT:]
