"""The class CorrAdjust, with the calls of the Python package corradjust 1.0.1."""

import functools
import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from . import commands, figures, files
from .result import Result
from .tool import CorrAdjustError

# Where the Python package's name differs from the tool's.
OWN_NAMES = {
    "n_pcs": "n_PCs",
    "min_pairs": "min_pairs_to_score",
    "seed": "random_seed",
    "group": "samp_group",
    "samples": "df_samp_ann",
    "features": "df_feature_ann",
    "remove_pcs": "confounder_PCs",
    "pairs": "pairs_subset",
}


class FeatureScores(dict[str, dict[str, pd.DataFrame]]):
    """Tables by "Raw" or "Clean", and then by collection. It remembers what was scored, for the volcano plot."""

    arguments: dict[str, Any]
    as_computed: dict[str, dict[str, pd.DataFrame]]

    def is_unchanged(self) -> bool:
        return all(
            self.get(state, {}).keys() == tables.keys()
            and all(self[state][name].equals(tables[name]) for name in tables)
            for state, tables in self.as_computed.items()
        )


class CorrAdjust:
    """Finds the PCs whose removal best enriches the top correlations for known pairs, and removes them.

    With `as_published=True` it makes the Python package's choices wherever our defaults differ. Further keyword
    arguments are options of the tool's fit, such as `covariates` or `max_memory`.
    """

    def __init__(
        self,
        df_feature_ann: pd.DataFrame,
        ref_feature_colls: Mapping[str, Mapping[str, Any]],
        out_dir: str | PathLike[str],
        winsorize: float | None = 0.05,
        shuffle_feature_names: bool | Iterable[str] = False,
        metric: str = "enrichment-based",
        min_pairs_to_score: int = 1000,
        random_seed: int = 17,
        title: str | None = None,
        verbose: bool = True,
        *,
        as_published: bool = False,
        **options: Any,
    ) -> None:
        self.out_dir = out_dir
        self.metric = metric
        self.random_seed = random_seed
        self.title = title
        self.verbose = verbose
        self.confounder_PCs: list[int] | None = None
        self._model: bytes | None = None
        self._removed: list[int] | None = None
        self._limits = {name: options.pop(name, None) for name in ("threads", "max_memory")}

        shuffled_types = list(shuffle_feature_names) if isinstance(shuffle_feature_names, Iterable) else None
        self._settings = {
            "features": df_feature_ann.reset_index(names="feature_id", allow_duplicates=True),
            "collections": ref_feature_colls,
            "winsorize": winsorize or 0,
            "shuffle_names": bool(shuffle_feature_names if shuffled_types is None else shuffled_types),
            "shuffle_types": shuffled_types,
            "min_pairs": min_pairs_to_score,
            "as_published": as_published,
            **options,
        }

    @property
    def model(self) -> bytes:
        """The saved model, with `confounder_PCs` as they now are. network() and the others take this object itself."""
        if self._model is None:
            raise RuntimeError("The model is not fitted. Call fit() or fit_PCA() first.")
        wanted = None if self.confounder_PCs is None else [int(pc) for pc in self.confounder_PCs]
        if wanted is not None and wanted != self._removed:
            with tempfile.TemporaryDirectory(prefix="corradjust-") as folder:
                path = Path(folder, "chosen")
                choice = {"model": self._model, "remove_pcs": wanted, "out": path, "quiet": True}
                commands.execute("choose", choice, _respell)
                self._model, self._removed = path.read_bytes(), wanted
        return self._model

    def fit(
        self,
        df_data: pd.DataFrame,
        df_samp_ann: pd.DataFrame | None = None,
        method: str = "greedy",
        n_PCs: int | None = None,
        n_iters: int | None = None,
    ) -> None:
        """Sets `confounder_PCs`, and writes the model, fit.tsv, fit.log and the figures to `out_dir`."""
        search = {"method": method, "n_pcs": n_PCs, "n_iters": n_iters}
        result = self._call("fit", **self._training(df_data, df_samp_ann), **search, out=self.out_dir)
        self._model = result.model
        self._removed = list(result.summary["confounder_pcs"])
        self.confounder_PCs = list(self._removed)

    def fit_PCA(
        self, df_data: pd.DataFrame, df_samp_ann: pd.DataFrame | None = None, plot_var: bool = False
    ) -> tuple[pd.DataFrame, pd.DataFrame, int | None, pd.DataFrame]:
        """The PCs' scores and loadings, the knee, and the preprocessed data. You may then set `confounder_PCs`."""
        with tempfile.TemporaryDirectory(prefix="corradjust-") as folder:
            result = self._call("pca", **self._training(df_data, df_samp_ann), no_plots=not plot_var, out=folder)
            if plot_var:
                shutil.copyfile(Path(folder, "PCA_var.png"), self._output("PCA_var.png"))
        self._model, self._removed, self.confounder_PCs = result.model, None, None
        scores, loadings, raw = (
            files.labelled_like(result[name], df_data) for name in ("pca_scores", "pca_loadings", "data_raw")
        )
        return scores, loadings, result.summary["knee"], raw

    def transform(
        self, df_data: pd.DataFrame, df_samp_ann: pd.DataFrame | None = None
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The cleaned data, and the share of each feature's variance that was removed."""
        result = self._apply("transform", self._new_data(df_data, df_samp_ann))
        clean = files.labelled_like(result["data_clean"], df_data)
        return clean, _indexed(result["rsquareds"], df_data.columns)

    def compute_confounders(self, df_data: pd.DataFrame, df_samp_ann: pd.DataFrame | None = None) -> pd.DataFrame:
        """Each sample's scores on the confounder PCs."""
        result = self._apply("transform", self._new_data(df_data, df_samp_ann))
        if "confounders" not in result.tables:
            return pd.DataFrame(index=df_data.index)
        return _indexed(result["confounders"], df_data.index)

    def compute_feature_scores(
        self,
        df_data: pd.DataFrame,
        df_samp_ann: pd.DataFrame | None = None,
        samp_group: str | None = None,
        pairs_subset: str = "all",
    ) -> FeatureScores:
        """Each feature's enrichment for known partners: {"Clean": {collection: frame}, "Raw": {...}}."""
        scores = FeatureScores()
        samples = None if df_samp_ann is None else df_samp_ann.copy()
        scores.arguments = {**self._new_data(df_data.copy(), samples), "group": samp_group, "pairs": pairs_subset}
        result = self._apply("score", {**scores.arguments, "no_plots": True})
        for name, state, file in result["scores"][["collection", "data", "file"]].to_numpy():
            scores.setdefault(state, {})[name] = _indexed(result[file.removesuffix(".tsv")], df_data.columns)
        scores.as_computed = {state: {name: each.copy() for name, each in scores[state].items()} for state in scores}
        return scores

    def make_volcano_plot(self, feature_scores: FeatureScores, plot_filename: str, **plot_kwargs: Any) -> Path:
        """Writes the figure to `out_dir`, and gives its path."""
        if not isinstance(feature_scores, FeatureScores) or not feature_scores.is_unchanged():
            raise CorrAdjustError("Give make_volcano_plot() the result of compute_feature_scores(), unchanged.")
        score = functools.partial(self._call, "score", **feature_scores.arguments)
        return figures.draw(score, "volcano", self._output(plot_filename), plot_kwargs)

    def make_corr_distr_plot(
        self,
        df_data: pd.DataFrame,
        plot_filename: str,
        df_samp_ann: pd.DataFrame | None = None,
        samp_group: str | None = None,
        pairs_subset: str = "all",
        **plot_kwargs: Any,
    ) -> Path:
        """Writes the figure to `out_dir`, and gives its path."""
        new_data = self._new_data(df_data, df_samp_ann)
        score = functools.partial(self._call, "score", **new_data, group=samp_group, pairs=pairs_subset)
        return figures.draw(score, "corr_distr", self._output(plot_filename), plot_kwargs)

    def export_corrs(
        self,
        df_data: pd.DataFrame,
        filename: str,
        df_samp_ann: pd.DataFrame | None = None,
        samp_group: str | None = None,
        chunk_size: int = 1_000_000,
        **options: Any,
    ) -> Path:
        """Writes all pairs to `out_dir`, or with `top=N` the strongest. The tool sizes its chunks by itself."""
        path = self._output(filename)
        arguments = {**self._new_data(df_data, df_samp_ann), "group": samp_group, "out": path, **options}
        commands.execute("export", {**arguments, **self._running()}, _respell)
        return path

    def _running(self) -> dict[str, Any]:
        return {"quiet": not self.verbose, **self._limits}

    def _training(self, data: pd.DataFrame, samples: pd.DataFrame | None) -> dict[str, Any]:
        changeable = {"metric": self.metric, "seed": self.random_seed, "title": self.title or None}
        return {"data": data, "samples": samples, **self._settings, **changeable}

    def _new_data(self, data: pd.DataFrame, samples: pd.DataFrame | None) -> dict[str, Any]:
        return {"data": data, "samples": samples, "model": self.model}

    def _call(self, command: str, **arguments: Any) -> Result:
        return commands.call(command, {**arguments, **self._running()}, _respell)

    def _apply(self, command: str, arguments: Mapping[str, Any]) -> Result:
        with tempfile.TemporaryDirectory(prefix="corradjust-") as folder:
            return self._call(command, **arguments, out=folder)

    def _output(self, name: str) -> Path:
        Path(self.out_dir).mkdir(parents=True, exist_ok=True)
        return Path(self.out_dir, name)


def _indexed(table: pd.DataFrame, own: pd.Index) -> pd.DataFrame:
    """Its first column becomes the index, with the caller's own labels."""
    indexed = table.set_index(table.columns[0])
    indexed.index = files.relabelled(indexed.index, own)
    return indexed


def _respell(message: str) -> str:
    return re.sub(r"(?<=`)\w+(?=[`=])", lambda name: OWN_NAMES.get(name[0], name[0]), message)
