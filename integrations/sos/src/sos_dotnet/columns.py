"""One pandas column to and from the wire. Its note keeps the type that .NET has no word for."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .wire import NUMBER_CODES, TEXT, TICKS, CannotTravelError, Column

TICKS_AT_1970 = 621_355_968_000_000_000
TICKS_AT_10000 = 3_155_378_976_000_000_000
TICKS_PER_UNIT = {"s": 10_000_000, "ms": 10_000, "us": 10}
NANOSECONDS_PER_TICK = 100

# What a column of objects may hold.
CODE_OF_OBJECTS = {"string": TEXT, "empty": TEXT, "boolean": "b1", "integer": "i8", "floating": "f8"}
BLANKS: dict[str, object] = {"None": None, "nan": np.nan, "<NA>": pd.NA}


def pack(name: str, series: "pd.Series[Any]") -> Column:
    dtype = series.dtype
    note: dict[str, Any] = {"dtype": str(dtype)}
    missing = series.isna().to_numpy()
    if isinstance(dtype, pd.CategoricalDtype):
        categories = pack(name, pd.Series(dtype.categories))
        note |= {"categories": categories, "ordered": bool(dtype.ordered)}
        cells = np.zeros(len(series), categories.cells.dtype)
        cells[~missing] = categories.cells[series.cat.codes.to_numpy()[~missing]]
        return Column(name, categories.code, cells, missing, note)
    if pd.api.types.is_datetime64_any_dtype(dtype):
        return Column(name, TICKS, _ticks(name, series, missing), missing, note)

    code = _code_of(name, series)
    if isinstance(dtype, pd.StringDtype):
        note |= {"storage": dtype.storage}
    if pd.api.types.is_object_dtype(dtype) and missing.any():
        note |= {"blank": str(series[missing].iloc[0])}
    cells = np.zeros(len(series), object if code == TEXT else code)
    cells[~missing] = series.array[~missing]
    return Column(name, code, cells, missing, note)


def unpack(column: Column) -> "pd.Series[Any]":
    """Of the type that it came with, if it still fits that."""
    note = column.note or {}
    dtype = note.get("dtype")
    if dtype == "object":
        cells = column.cells.astype(object)
        cells[column.missing] = BLANKS.get(note.get("blank", "None"))
        return pd.Series(cells, dtype=object)

    series = _natural(column, is_nullable=dtype is not None and dtype.startswith(("Float", "Int", "UInt", "boolean")))
    if dtype is None or (dtype == str(series.dtype) and "storage" not in note):
        return series
    if "categories" in note:
        return _categorical(series, unpack(note["categories"]), note["ordered"])
    if "storage" in note:
        blank = {} if dtype == "string" else {"na_value": np.nan}
        return series.astype(pd.StringDtype(note["storage"], **blank))

    wanted = pd.api.types.pandas_dtype(dtype)
    if isinstance(wanted, pd.DatetimeTZDtype):
        return pd.Series(pd.DatetimeIndex(series).tz_localize("UTC")).astype(wanted)
    has_no_blank = isinstance(wanted, np.dtype) and wanted.kind in "biu"
    return series if has_no_blank and column.missing.any() else series.astype(wanted)


def _code_of(name: str, series: "pd.Series[Any]") -> str:
    dtype = series.dtype
    if pd.api.types.is_object_dtype(dtype):
        kind = pd.api.types.infer_dtype(series.dropna())
        if kind in CODE_OF_OBJECTS:
            return CODE_OF_OBJECTS[kind]
        raise CannotTravelError(f"its column {name!r} holds {kind} values. Convert it with astype(str), or drop it")
    if pd.api.types.is_string_dtype(dtype):
        return TEXT

    plain = getattr(dtype, "numpy_dtype", dtype)
    code = f"{plain.kind}{plain.itemsize}" if isinstance(plain, np.dtype) else ""
    if code in NUMBER_CODES:
        return "f4" if code == "f2" else code
    raise CannotTravelError(f"its column {name!r} is of the type {dtype}. Convert it with astype(str), or drop it")


def _ticks(name: str, series: "pd.Series[Any]", missing: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Times with a zone become UTC."""
    times = pd.DatetimeIndex(series)
    counts = np.where(missing, 0, times.to_numpy(f"M8[{times.unit}]").view(np.int64))
    if times.unit == "ns":
        if np.any(counts % NANOSECONDS_PER_TICK):
            raise CannotTravelError(f"its column {name!r} has times finer than .NET's. Call dt.round('us') first")
        return counts // NANOSECONDS_PER_TICK + TICKS_AT_1970
    rough = counts.astype(float) * TICKS_PER_UNIT[times.unit] + TICKS_AT_1970
    if np.any((rough < 0) | (rough >= TICKS_AT_10000)):
        raise CannotTravelError(f"its column {name!r} has years outside 1 to 9999. Drop them first")
    return counts * TICKS_PER_UNIT[times.unit] + TICKS_AT_1970


def _natural(column: Column, is_nullable: bool) -> "pd.Series[Any]":
    """As pandas would read these values from a file, but whole numbers stay whole."""
    cells, missing = column.cells, column.missing
    if column.code == TEXT:
        return pd.Series(np.where(missing, np.array(None), cells))
    if column.code == TICKS:
        return pd.Series(_times(cells, missing))
    if cells.dtype.kind == "f":
        return pd.Series(pd.arrays.FloatingArray(cells, missing) if is_nullable else np.where(missing, np.nan, cells))
    if not is_nullable and not missing.any():
        return pd.Series(cells)
    masked = pd.arrays.BooleanArray if column.code == "b1" else pd.arrays.IntegerArray
    return pd.Series(masked(cells, missing))


def _times(ticks: NDArray[np.int64], missing: NDArray[np.bool_]) -> NDArray[np.datetime64]:
    since_1970 = np.where(missing, 0, ticks - TICKS_AT_1970)
    microseconds, rest = np.divmod(since_1970, TICKS_PER_UNIT["us"])
    times = microseconds.astype("M8[us]")
    if rest.any():
        times = pd.DatetimeIndex(times).as_unit("ns").to_numpy() + (rest * NANOSECONDS_PER_TICK).astype("m8[ns]")
    times[missing] = np.datetime64("NaT", "us")
    return times


def _categorical(series: "pd.Series[Any]", categories: "pd.Series[Any]", ordered: bool) -> "pd.Series[Any]":
    """A value that .NET has added would otherwise be lost."""
    known = pd.Index(categories)
    codes = known.get_indexer(pd.Index(series))
    if np.any((codes < 0) & series.notna().to_numpy()):
        return series
    return pd.Series(pd.Categorical.from_codes(codes, known, ordered))
