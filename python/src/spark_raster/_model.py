"""Calls a user's function on arrays, and checks what it returns. This module travels to the workers by value."""

import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np

from spark_raster import _cells
from spark_raster._cells import Fields, Masked

_MOST_LOADED = 2


@dataclass(frozen=True)
class Model:
    """A function, with the arguments of `map_tiles`. `several` is set if its outputs were named in a list."""

    function: Callable[..., Any]
    bands: list[str]
    outputs: list[str]
    several: bool
    raw: bool
    margin: int
    pad: str | None
    setup: Callable[[], Any] | None
    key: str

    def call(self, arrays: Sequence[Masked], given: Fields, window: Fields, dates: Any = None) -> dict[str, Masked]:
        """The outputs in `window`, for arrays that cover the window `given`. Any `dates` are their first axis."""
        missing: Any = np.ma.getmaskarray(arrays[0])[(..., *_cells.slices(window, given))].copy()
        for array in arrays[1:]:
            missing |= np.ma.getmaskarray(array)[(..., *_cells.slices(window, given))]
        if dates is not None:
            missing = missing.all(axis=0)
        if self.pad:
            wide = around(window, self.margin)
            arrays, given = [_padded(array, given, wide, self.pad) for array in arrays], wide
        arguments = [*self._loaded(), *arrays, *([] if dates is None else [dates.copy()])]
        results = self._by_name(_plain_if_stacked(_guarded("The function", self.function, *arguments)))
        return {name: self._cropped(name, results[name], given, window, missing, dates) for name in self.outputs}

    def _loaded(self) -> list[Any]:
        if self.setup is None:
            return []
        # Each task gets a new copy of this module, so what must outlast it is kept in one of the worker's own.
        loaded = vars(sys.modules.setdefault("_spark_raster_models", ModuleType("models"))).setdefault("loaded", {})
        if self.key not in loaded:
            while len(loaded) >= _MOST_LOADED:
                del loaded[next(iter(loaded))]
            loaded[self.key] = _guarded("`setup`", self.setup)
        return [loaded[self.key]]

    def _by_name(self, result: Any) -> Mapping[str, Any]:
        if isinstance(result, Mapping):
            if set(result) != set(self.outputs):
                raise ValueError(f"The function returned the outputs {list(result)}, but `output` names {self.outputs}")
            return result
        if self.several:
            count = len(result) if isinstance(result, list | tuple) or np.ndim(result) > 2 else 1
            if count != len(self.outputs):
                shape = "" if isinstance(result, list | tuple) else f", in an array of the shape {np.shape(result)}"
                raise ValueError(f"The function returned {count} outputs{shape}, but `output` names {self.outputs}")
            return dict(zip(self.outputs, [result] if isinstance(result, np.ndarray) and result.ndim == 2 else result))
        if isinstance(result, tuple) and result and np.ndim(result[0]) > 1:
            raise ValueError(f"The function returned {len(result)} outputs; give `output` a list of as many names")
        return {self.outputs[0]: result}

    def _cropped(self, name: str, result: Any, given: Fields, window: Fields, missing: Any, dates: Any) -> Masked:
        if result is None:
            raise ValueError(f"The function returned None for '{name}', and not an array")
        shape, full = np.shape(result), (given["height"], given["width"])
        # A convolution without padding has used up the margin itself.
        sizes = [full, missing.shape] if self.pad else [full]
        if shape[-2:] not in sizes or shape[:-2] not in [(), *([] if dates is None else [(len(dates),)])]:
            raise ValueError(
                f"The function's array for '{name}' has the shape {shape}, but the tile has {full} (rows, columns)"
                + (" with its margin" if self.margin else "")
                + ("" if dates is None else f", on {len(dates)} dates")
                + (". For several outputs, give `output` a list of names" if shape[1:] == full else "")
            )
        result = _plain_if_stacked(result)
        array: Masked = np.ma.asarray(result)
        if shape[-2:] == full:
            array = array[(..., *_cells.slices(window, given))]
        if np.ma.isMaskedArray(result) or (isinstance(result, list) and any(map(np.ma.isMaskedArray, result))):
            return array
        return np.ma.masked_array(array.data, np.broadcast_to(missing, array.shape))


def _plain_if_stacked(result: Any) -> Any:
    """`np.stack` of masked arrays gives one that has lost its mask, and would turn missing pixels into valid ones."""
    lost_mask = np.ma.isMaskedArray(result) and result.ndim > 2 and result.mask is np.ma.nomask
    return result.data if lost_mask else result


def around(window: Fields, pixels: int) -> dict[str, int]:
    corner = {name: window[name] - pixels for name in ("col_off", "row_off")}
    return corner | {name: window[name] + 2 * pixels for name in ("width", "height")}


def _padded(array: Masked, given: Fields, wide: Fields, mode: Any) -> Masked:
    rows, cols = _cells.slices(given, wide)
    widths = [(0, 0)] * (array.ndim - 2)
    widths += [(rows.start, wide["height"] - rows.stop), (cols.start, wide["width"] - cols.stop)]
    if not np.any(widths):
        return array
    mask = np.ma.getmaskarray(array)
    if mode == "missing":
        data = np.pad(array.data, widths, constant_values=np.nan if array.dtype.kind == "f" else 0)
        return np.ma.masked_array(data, np.pad(mask, widths, constant_values=True), fill_value=array.fill_value)
    return np.ma.masked_array(np.pad(array.data, widths, mode), np.pad(mask, widths, mode), fill_value=array.fill_value)


def _guarded(what: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """The user's traceback goes into the message, since PySpark drops an exception's cause."""
    try:
        return function(*arguments)
    except Exception as error:
        own = traceback.format_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        raise ValueError(f"{what} raised {type(error).__name__}: {error}\n\n{''.join(own).rstrip()}") from None
