"""DataFrames and Series to and from the wire.

.NET's DataFrame has no index, so each level of one becomes a leading column. Notes tell them apart on the way back.
"""

from dataclasses import replace
from typing import Any

import pandas as pd

from . import columns
from .wire import CannotTravelError, Column, Table


def pack(value: "pd.DataFrame | pd.Series[Any]") -> Table:
    is_series = isinstance(value, pd.Series)
    frame = value.to_frame("value") if isinstance(value, pd.Series) else value
    labels = [value.name] if isinstance(value, pd.Series) else list(frame.columns)
    levels = _levels(frame)

    names = _distinct([*_names(labels, "value"), *_names([level.name for level in levels], "index")])
    packed = [
        _pack_column(name, pd.Series(level), level.name, is_index=True)
        for name, level in zip(names[len(labels) :], levels, strict=True)
    ]
    for name, label, (_, series) in zip(names, labels, frame.items(), strict=False):
        packed.append(_pack_column(name, series, label, is_index=False))

    note = {
        "is_series": is_series,
        "frequency": getattr(frame.index, "freqstr", None),
        "heading_names": [_pack_label(name) for name in frame.columns.names],
        "heading_dtype": str(frame.columns.dtype),
    }
    return Table(packed, note)


def unpack(table: Table) -> "pd.DataFrame | pd.Series[Any]":
    note = table.note or {}
    is_index = [(column.note or {}).get("is_index", False) for column in table.columns]
    if table.starts_with_ids:
        is_index[0] = True
    levels = [column for column, flag in zip(table.columns, is_index, strict=True) if flag]
    data = [column for column, flag in zip(table.columns, is_index, strict=True) if not flag]

    frame = pd.DataFrame({position: columns.unpack(column) for position, column in enumerate(data)})
    if levels:
        index = _index(levels, note.get("frequency"))
        frame = frame.set_axis(index) if data else pd.DataFrame(index=index)
    if note.get("is_series") and len(data) == 1:
        series = frame.iloc[:, 0]
        series.name = _label(data[0])
        return series
    return frame.set_axis(_headings([_label(column) for column in data], note), axis="columns")


def _levels(frame: pd.DataFrame) -> "list[pd.Index[Any]]":
    """None if the index only counts the rows."""
    index = frame.index
    counts_rows = isinstance(index, pd.RangeIndex) and index.equals(pd.RangeIndex(len(index)))
    if counts_rows and index.name is None and len(frame.columns) > 0:
        return []
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _names(labels: list[Any], unnamed: str) -> list[str]:
    return [unnamed if label is None or label == "" else str(label) for label in labels]


def _distinct(names: list[str]) -> list[str]:
    """The first of equal names keeps it, and the others get _2, _3 and so on."""
    taken = set(names)
    given: dict[str, None] = {}
    for name in names:
        free, copy = name, 1
        while free in given or (copy > 1 and free in taken):
            copy += 1
            free = f"{name}_{copy}"
        given[free] = None
    return list(given)


def _pack_column(name: str, series: "pd.Series[Any]", label: object, is_index: bool) -> Column:
    column = columns.pack(name, series)
    return replace(column, note=column.note | {"name": name, "label": _pack_label(label), "is_index": is_index})


def _pack_label(label: Any) -> object:
    if isinstance(label, tuple):
        return [_pack_label(part) for part in label]
    if label is None or isinstance(label, str | int | float):
        return label
    if pd.api.types.is_number(label):
        return _pack_label(label.real.item())
    raise CannotTravelError(f"its label {label!r} is no string or number. Call rename(columns=str) first")


def _unpack_label(label: Any) -> Any:
    return tuple(map(_unpack_label, label)) if isinstance(label, list) else label


def _label(column: Column) -> Any:
    """The label that it came with, unless .NET has renamed it."""
    note = column.note or {}
    return _unpack_label(note["label"]) if note.get("name") == column.name else column.name


def _index(levels: list[Column], frequency: str | None) -> "pd.Index[Any]":
    names = [_label(level) for level in levels]
    values = [columns.unpack(level) for level in levels]
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays(values, names=names)
    index: pd.Index[Any] = pd.Index(values[0], dtype=values[0].dtype).set_names(names)
    if frequency is not None and index.equals(pd.date_range(index.min(), periods=len(index), freq=frequency)):
        index = pd.DatetimeIndex(index, freq=frequency)
    return index


def _headings(labels: list[Any], note: dict[str, Any]) -> "pd.Index[Any]":
    names = [_unpack_label(name) for name in note.get("heading_names", [None])]
    if len(names) > 1 and all(isinstance(label, tuple) for label in labels):
        return pd.MultiIndex.from_tuples(labels, names=names)
    dtype = note.get("heading_dtype")
    keeps_dtype = dtype in ("object", "category") or not labels
    headings: pd.Index[Any] = pd.Index(labels, dtype=dtype if keeps_dtype else None, tupleize_cols=False)
    return headings.set_names(names[:1])
