"""What a command gives back."""

import html
import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from . import files
from .tool import CorrAdjustError

CLEAN = "data_clean"


@dataclass(frozen=True)
class Page:
    """A report or the explorer. It shows inline in Jupyter."""

    path: Path
    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        title = html.escape(self.path.name)
        # Without a base of its own, a link within the page would lead to the notebook.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            f'<iframe title="{title}" srcdoc="{html.escape(page)}" width="100%" height="700" '
            'sandbox="allow-scripts allow-forms allow-downloads" style="border: 0; background: white"></iframe>'
        )


class Result:
    """The files of one command. Tables and pages go by their paths in the folder, without the extension.

    Attributes:
        tables: every table as a frame, such as "modules", or "group_tumor/modules" if there are several groups.
        pages: such as "report" and "network".
        clean: the cleaned data, laid out as the data was; None if the command cleans nothing.
        summary: the content of summary.json; empty if the command fits nothing.
        model: the saved model. Pass the result itself as `model=`.
        modules: the saved modules. Pass the result itself as `modules=`.
        text: what was found, in a few sentences.
        folder: where the files are. Without `out=` it is deleted when Python ends; see save().
    """

    def __init__(self, folder: Path, names: Sequence[str], text: str, is_temporary: bool) -> None:
        self.folder = folder
        self.text = text
        self.tables: dict[str, pd.DataFrame] = {}
        self.pages: dict[str, Page] = {}
        self.summary: dict[str, Any] = {}
        self.model: bytes | None = None
        self.modules: bytes | None = None
        self.clean: pd.DataFrame | None = None
        self._is_temporary = is_temporary
        for name in names:
            self._read(folder / name, name.rpartition(".")[0])
        self._clean_by_sample = self.clean = self.tables.get(CLEAN)

    @property
    def verdict(self) -> str | None:
        """Whether the correction held on unseen samples, in a word such as "gain". `text` explains it."""
        return self.summary.get("verdict")

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise KeyError(f"There is no table {name!r}. There are: {', '.join(self.tables)}.")
        return self.tables[name]

    def __repr__(self) -> str:
        if not self._is_temporary:
            return self.text
        return f"{self.text}\nThese files are deleted when Python ends. To keep them, call save(), or pass `out`."

    def _repr_html_(self) -> str | None:
        for name in ("report", "network", "replicate", "compare"):
            if name in self.pages:
                return self.pages[name]._repr_html_()
        return None

    def save(self, folder: str | PathLike[str]) -> None:
        """Copies the files into a new folder."""
        shutil.copytree(self.folder, folder)

    def annotate(self, adata: Any, key: str = "corradjust") -> None:
        """Puts the cleaned values into `layers[key]`, and the modules into `var[key + "_module"]`.

        Each of several groups gets a column of its own. Whatever was left out of the analysis is missing there.
        """
        modules = {name: table for name, table in self.tables.items() if name.rpartition("/")[2] == "modules"}
        clean = self._clean_by_sample
        if clean is None and not modules:
            raise CorrAdjustError("This result has neither cleaned data nor modules.")
        # With layer="raw", the analysis had more genes than the AnnData has kept.
        known = adata.var_names if adata.raw is None else adata.var_names.union(adata.raw.var_names)
        _require_ids(known, [] if clean is None else clean.columns, "var_names")
        _require_ids(adata.obs_names, [] if clean is None else clean.index, "obs_names")

        if clean is not None:
            adata.layers[key] = clean.reindex(index=adata.obs_names, columns=adata.var_names).to_numpy()
        for name, table in modules.items():
            group = name.rpartition("/")[0].removeprefix("group")
            found = table.set_index("feature_id").reindex(adata.var_names)
            if found["module"].isna().all():
                raise CorrAdjustError("The AnnData's var_names are not the features of this result.")
            adata.var[f"{key}_module{group}"] = pd.Categorical(files.whole_as_text(found["module"]))
            if "confidence" in found:
                adata.var[f"{key}_confidence{group}"] = found["confidence"].to_numpy()

    def _read(self, path: Path, key: str) -> None:
        if path.suffix == ".bin":
            self.tables[key] = files.read_matrix(path)
            path.unlink()
        elif path.suffix == ".tsv" and path.stem != CLEAN:
            self.tables[key] = files.read_table(path)
        elif path.suffix == ".html":
            self.pages[key] = Page(path, path.read_text(encoding="utf-8"))
        elif path.name == "summary.json":
            self.summary = json.loads(path.read_bytes())
        elif path.name == "model.corradjust":
            self.model = path.read_bytes()
        elif path.name == "modules.corradjust" and key == "modules":
            self.modules = path.read_bytes()


def _require_ids(known: pd.Index, needed: Any, side: str) -> None:
    if not known.is_unique:
        raise CorrAdjustError(f"The AnnData's {side} repeat. Call {side}_make_unique(), and run it again.")
    if len(absent := pd.Index(needed).difference(known)):
        raise CorrAdjustError(f"The AnnData's {side} lack {absent[0]!r}. Give the AnnData that was analysed.")
