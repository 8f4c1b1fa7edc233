"""Python's values to and from those that the wire carries."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import columns, tables
from .wire import NUMBER_CODES, TEXT, Array, CannotTravelError, Column, Table

DEEPEST = 50


def pack(value: object, depth: int = 0) -> object:
    if depth > DEEPEST:
        raise CannotTravelError(f"it holds itself, or is nested more than {DEEPEST} deep")
    match value:
        case None | bool() | int() | float() | str():
            return value
        case np.generic() if f"{value.dtype.kind}{value.dtype.itemsize}" in NUMBER_CODES:
            return value.item()
        case list() | tuple():
            return [pack(item, depth + 1) for item in value]
        case dict():
            return {_pack_key(key): pack(item, depth + 1) for key, item in value.items()}
        case np.ma.MaskedArray():
            raise CannotTravelError("a masked array would lose its mask. Call filled() first")
        case np.ndarray():
            return _pack_array(np.asarray(value)) if value.ndim > 0 else pack(value[()], depth + 1)
        case pd.DataFrame() | pd.Series():
            return tables.pack(value)
        case _:
            raise CannotTravelError(
                f"a {type(value).__name__} has no form in .NET. Convert it to a list, a dict, an array or a DataFrame"
            )


def unpack(value: object) -> object:
    match value:
        case list():
            return [unpack(item) for item in value]
        case dict():
            return {key: unpack(item) for key, item in value.items()}
        case Array():
            return _unpack_array(value)
        case Column():
            return columns.unpack(value).rename(value.name)
        case Table():
            return tables.unpack(value)
        case _:
            return value


def _pack_key(key: object) -> object:
    if isinstance(key, str | int | float | np.number | np.bool_):
        return pack(key)
    raise CannotTravelError(f"a dict's keys must be strings or numbers, not {type(key).__name__}")


def _pack_array(array: NDArray[Any]) -> Array:
    code = f"{array.dtype.kind}{array.dtype.itemsize}"
    if code in NUMBER_CODES:
        return Array(code, array)
    cells = array.astype(object)
    if array.dtype.kind in "UTO" and all(cell is None or isinstance(cell, str) for cell in cells.flat):
        return Array(TEXT, cells, note=array.dtype.str if array.dtype.kind == "U" else array.dtype.kind)
    raise CannotTravelError(f"an array must hold numbers, booleans or strings, not {array.dtype}. Call tolist() first")


def _unpack_array(array: Array) -> NDArray[Any]:
    if array.code != TEXT or array.note == "O" or any(cell is None for cell in array.cells.flat):
        return array.cells

    # The first width may be too narrow by now, and NumPy would cut strings to it.
    texts = array.cells.astype("T" if array.note == "T" else str)
    if array.note is None or np.dtype(array.note).itemsize <= texts.itemsize:
        return texts
    return texts.astype(array.note)
