"""Frames to the tool's files and back. Ids stay text, and numbers stay exact."""

import csv
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import tool

MATRIX_MARK = b"CorrAdjust matrix 1\n"
# The tool puts an apostrophe before whatever a spreadsheet would run.
GUARD = re.compile(r"^'(?='*\s*[=+\-@].)")


def write_matrix(frame: pd.DataFrame, path: Path, label: str) -> None:
    """The frame has samples in rows."""
    if isinstance(frame.index, pd.MultiIndex) or isinstance(frame.columns, pd.MultiIndex):
        raise tool.CorrAdjustError(f"`{label}` has ids of several levels. Keep the one level that holds the ids.")
    odd_types = [kind for kind in set(frame.dtypes) if not pd.api.types.is_numeric_dtype(kind)]
    if odd_types:
        odd = [str(name) for name, kind in frame.dtypes.items() if kind in odd_types]
        raise tool.CorrAdjustError(
            f"`{label}` has columns that are not numbers: {', '.join(odd[:5])}. "
            "Make the ids its index (set_index), and move descriptions of samples to `samples`."
        )
    ids = {"samples": texts(frame.index), "features": texts(frame.columns)}
    with path.open("wb") as file:
        file.write(MATRIX_MARK + json.dumps(ids).encode() + b"\n")
        np.ascontiguousarray(frame.to_numpy(dtype="<f8", na_value=np.nan).T).tofile(file)


def read_matrix(path: Path) -> pd.DataFrame:
    with path.open("rb") as file:
        file.readline()
        ids = json.loads(file.readline())
        values = np.fromfile(file, dtype="<f8").reshape(len(ids["features"]), len(ids["samples"]))
    return pd.DataFrame(values.T, index=ids["samples"], columns=ids["features"], copy=False)


def write_table(frame: pd.DataFrame, path: Path, index: bool) -> None:
    frame.to_csv(path, sep="\t", index=index, lineterminator="\n")


def read_table(path: Path) -> pd.DataFrame:
    headings = pd.read_csv(path, sep="\t", nrows=0).columns
    is_text = re.compile(tool.description()["text_columns"]).match
    text_columns = [heading for heading in headings if is_text(heading)]
    table = pd.read_csv(
        path,
        sep="\t",
        dtype=dict.fromkeys(text_columns, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
        low_memory=False,
    )
    for heading in text_columns:
        if table[heading].str.startswith("'", na=False).any():
            table[heading] = table[heading].str.replace(GUARD, "", regex=True)
    return table.rename(columns=lambda heading: GUARD.sub("", heading))


def write_sets(sets: Mapping[str, Iterable[str]], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        for name, members in sets.items():
            if isinstance(members, str | Mapping):
                raise tool.CorrAdjustError(f"The gene set {name!r} must be a list of genes.")
            writer.writerow([name, "na", *whole_as_text(pd.Series(list(members))).dropna()])


def texts(labels: Iterable[object]) -> list[str]:
    return [str(label) for label in labels]


def whole_as_text(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """One gap makes floats of a column of whole numbers, and 1000.0 is no id."""
    is_whole = pd.api.types.is_float_dtype(column) and bool((column.dropna() % 1 == 0).all())
    return (column.astype("Int64") if is_whole else column).astype("string")


def relabelled(labels: pd.Index, own: pd.Index) -> pd.Index:
    """The tool's ids as the caller's own labels, which may be numbers."""
    by_text = dict(zip(texts(own), own, strict=True))
    index: pd.Index = pd.Index([by_text.get(label, label) for label in labels], name=own.name)
    return index


def labelled_like(matrix: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    matrix.index = relabelled(matrix.index, own.index)
    matrix.columns = relabelled(matrix.columns, own.columns)
    return matrix
