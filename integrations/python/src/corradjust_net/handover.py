"""Turns keyword arguments into the tool's flags, and what they hold into files."""

import difflib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import files, tool

MATRICES = {"data", "test", "reference"}
GENE_SETS = {"gmt", "judge_by"}
MODULES = {"modules", "other"}


@dataclass(frozen=True)
class Study:
    """One of several studies. Without a model it is fitted with the options given."""

    data: Any
    model: Any = None
    samples: Any = None
    group: str | None = None


def is_anndata(value: object) -> bool:
    return hasattr(value, "obs") and hasattr(value, "layers")


class Handover:
    """The arguments of one command. Each file is named after its argument, so the tool's messages name that."""

    def __init__(self, command: str, folder: Path, arguments: Mapping[str, Any]) -> None:
        self._command = command
        self._folder = folder
        self._known: dict[str, dict[str, Any]] = tool.description()["commands"][command]["options"]
        self._arguments = {name.rstrip("_"): value for name, value in arguments.items() if value is not None}
        self._features_in_rows = self._arguments.get("orientation") == "features-in-rows"
        self._sample_ids: set[str] = set()
        self._categories: list[str] = []
        self._has_own_text = False

    def words(self) -> list[str]:
        self._check_names()
        # A sheet's index is judged by the data's ids, so the data goes first.
        names = sorted(self._arguments, key=lambda name: name != "data")
        values = {name: self._values(name, self._arguments[name]) for name in names}
        if self._categories and "categorical" in self._known:
            values["categorical"] = list(dict.fromkeys(values.get("categorical", []) + self._categories))
        # Otherwise a sheet's 1.204 could be taken for 1204.
        if "decimal" in self._known and not self._has_own_text:
            values.setdefault("decimal", ["point"])
        return [self._command, *(word for name in values for word in self._flagged(name, values[name]))]

    def _check_names(self) -> None:
        for name in self._arguments.keys() - self._known.keys():
            alike = difflib.get_close_matches(name.lower(), self._known, n=1)
            advice = f"Did you mean `{alike[0]}`?" if alike else f"See options({self._command!r})."
            raise TypeError(f"{self._command}() has no argument `{name}`. {advice}")

    def _flagged(self, name: str, values: list[str]) -> list[str]:
        option = self._known[name]
        if option["kind"] == "switch":
            return [option["flag"]] if values == ["True"] else []
        return [f"{option['flag']}={value}" for value in values]

    def _values(self, name: str, value: Any) -> list[str]:
        option = self._known[name]
        if option["kind"] == "switch" and not isinstance(value, bool | np.bool_):
            raise TypeError(f"`{name}` must be True or False, not {value!r}.")
        if name in GENE_SETS:
            return self._collections(name, value)
        if name == "data" and isinstance(value, list | tuple):
            return [self._file(name, os.fspath(each), name) for each in value]
        if option["value"] in ("FILE", "DIR"):
            return [self._file(name, value, name)]
        if isinstance(value, Mapping):
            return [self._pair(name, key, item, n) for n, (key, item) in enumerate(value.items(), 1)]
        if isinstance(value, str) or not isinstance(value, Iterable):
            return [str(value)]
        if option["kind"] != "list":
            raise TypeError(f"`{name}` takes one value, not several.")
        return files.texts(value) or self._empty(name)

    def _empty(self, name: str) -> list[str]:
        if name == "genes":
            raise tool.CorrAdjustError("`genes` is empty. Name at least one gene.")
        return ["none"] if self._known[name]["value"].endswith("|none") else []

    def _pair(self, name: str, key: object, item: Any, number: int) -> str:
        if name == "with":
            return f"{key}={self._file('data', item, f'with_{number}')}"
        items = [item] if isinstance(item, str) or not isinstance(item, Iterable) else item
        return f"{key}={','.join(files.texts(items))}"

    def _collections(self, name: str, value: Any) -> list[str]:
        several = list(value) if isinstance(value, list | tuple) else [value]
        stem = "gene_sets" if name == "gmt" else name
        labels = [stem] if len(several) == 1 else [f"{stem}_{n}" for n in range(1, len(several) + 1)]
        return [self._file(name, each, label + ".gmt") for each, label in zip(several, labels, strict=True)]

    def _file(self, role: str, value: Any, label: str) -> str:
        if role in GENE_SETS and isinstance(value, str) and _is_built_in(value):
            return value
        if isinstance(value, str | os.PathLike):
            self._has_own_text |= role in MATRICES | {"samples", "studies"}
            return os.path.abspath(os.path.expanduser(value))

        if role in MODULES and hasattr(value, "folder"):
            return self._saved_modules(value, label + ".corradjust")

        path = self._folder / label
        if role == "model":
            path.write_bytes(_model_bytes(value))
        elif role in MATRICES:
            self._write_matrix(value, path)
        elif role == "studies" and isinstance(value, Mapping):
            self._write_studies(value, path)
        elif role == "collections" and isinstance(value, Mapping):
            self._write_collections(value, path)
        elif role in GENE_SETS and isinstance(value, Mapping):
            files.write_sets(value, path)
        elif role in GENE_SETS and isinstance(value, pd.DataFrame):
            files.write_table(_sets_frame(value), path, index=False)
        elif isinstance(value, pd.DataFrame | pd.Series):
            self._write_sheet(role, pd.DataFrame(value), path)
        else:
            raise TypeError(f"`{role}` cannot be a {type(value).__name__}. See help(corradjust_net.run).")
        return label

    def _saved_modules(self, result: Any, label: str) -> str:
        if result.modules is None:
            raise tool.CorrAdjustError("This result has no saved modules. Give that of run() or network().")
        (self._folder / label).write_bytes(result.modules)
        return label

    def _write_matrix(self, value: Any, path: Path) -> None:
        if is_anndata(value):
            self._sample_ids.update(value.obs_names)
            self._note_categories(value.obs)
            _write_anndata(value, self._arguments.get("layer"), path)
        elif isinstance(value, pd.DataFrame):
            frame = value.T if self._features_in_rows else value
            self._sample_ids.update(files.texts(frame.index))
            files.write_matrix(frame, path, path.name)
        else:
            raise TypeError(f"`{path.name}` must be a DataFrame, an AnnData or a path, not a {type(value).__name__}.")

    def _write_sheet(self, role: str, sheet: pd.DataFrame, path: Path) -> None:
        # Row numbers would be taken for a trait, unless they are the ids.
        is_numbered = sheet.index.name is None and pd.api.types.is_integer_dtype(sheet.index)
        if role == "samples":
            self._note_categories(sheet)
            holds_ids = bool(self._sample_ids) and self._sample_ids <= set(files.texts(sheet.index))
            files.write_table(sheet, path, index=holds_ids or not is_numbered)
        elif (
            role in {"features", *MODULES} and "feature_id" not in sheet and not isinstance(sheet.index, pd.RangeIndex)
        ):
            files.write_table(sheet.rename_axis("feature_id"), path, index=True)
        else:
            files.write_table(sheet, path, index=False)

    def _note_categories(self, sheet: pd.DataFrame) -> None:
        """A file cannot show that batches 1 to 20 are labels, but a frame does."""
        for heading, column in sheet.select_dtypes("category").items():
            if pd.to_numeric(column.cat.categories.to_series(), errors="coerce").notna().any():
                self._categories.append(str(heading))

    def _write_studies(self, studies: Mapping[str, Any], path: Path) -> None:
        rows = []
        for number, (name, given) in enumerate(studies.items(), 1):
            study = given if isinstance(given, Study) else Study(given)
            row = {"study": name, "group": study.group}
            self._sample_ids = set()
            for role in ("data", "model", "samples"):
                value = getattr(study, role)
                row[role] = None if value is None else self._file(role, value, f"{role}_of_study_{number}")
            rows.append(row)
        files.write_table(pd.DataFrame(rows, dtype=object), path, index=False)

    def _write_collections(self, collections: Mapping[str, Mapping[str, Any]], path: Path) -> None:
        entries = {
            name: {**entry, "path": self._file("gmt", entry.get("path"), f"collection_{number}.gmt")}
            for number, (name, entry) in enumerate(collections.items(), 1)
        }
        path.write_text(json.dumps(entries, default=list), encoding="utf-8")


def _is_built_in(name: str) -> bool:
    return name in tool.description()["built_in_sets"] and not os.path.isfile(name)


def _model_bytes(value: Any) -> bytes:
    model = value if isinstance(value, bytes) else getattr(value, "model", None)
    if not isinstance(model, bytes):
        raise TypeError("`model` must be the result of run() or fit(), or the path of a saved model.")
    return model


def _writable(labels: pd.DataFrame) -> pd.DataFrame:
    """An .h5ad file takes no dates, intervals or mixed columns, and no slash in a heading."""
    is_plain = pd.api.types.is_numeric_dtype
    columns = {
        str(heading).replace("/", "%2F"): column if is_plain(column) else column.astype("string").fillna("")
        for heading, column in labels.items()
    }
    return pd.DataFrame(columns, index=labels.index.rename(None))


def _sets_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """decoupler calls a set its source, and a gene its target."""
    if {"source", "target"} <= set(frame.columns):
        frame = frame[["source", "target"]].set_axis(["term", "gene"], axis=1)
    return frame.apply(files.whole_as_text)


def _write_anndata(data: Any, layer: str | None, path: Path) -> None:
    """Only the matrix that is read, and a sparse one stays sparse."""
    import anndata

    source = data.raw if layer == "raw" and "raw" not in data.layers and data.raw is not None else data
    if layer in data.layers and layer is not None:
        parts = {"layers": {layer: data.layers[layer]}}
    elif source is not data:
        parts = {"layers": {"raw": source.X}}
    elif layer in (None, "X"):
        parts = {"X": data.X}
    else:
        raise tool.CorrAdjustError(f"The AnnData has no layer {layer!r}. Choose `layer` among {list(data.layers)}.")
    with anndata.settings.override(allow_write_nullable_strings=True):
        anndata.AnnData(obs=_writable(data.obs), var=_writable(source.var), **parts).write_h5ad(path)
