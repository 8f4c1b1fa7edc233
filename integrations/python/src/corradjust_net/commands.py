"""The tool's commands as functions."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import files, tool
from .handover import Handover
from .result import Result


def run(data: Any, **options: Any) -> Result:
    """Fits a correction, checks it, cleans the data, and finds and tests the modules.

    Every flag of the tool is a keyword argument: --n-pcs is `n_pcs`. `options("run")` lists them.

    Args:
        data: a DataFrame with samples in rows, an AnnData, or a path. The `obs` of an AnnData describes its samples.
        gmt: gene sets, as a path, a dict of lists or a frame of terms and genes; or a list of several such.
            By default the built-in ones, which can also be given by name.
        samples: a frame with a row for each sample: groups, subjects, covariates and traits.
        features: a frame with `feature_name` and `feature_type`, indexed by id.
        method: "auto" compares the corrections, and takes the best.
        out: the folder for the files. By default a temporary one.
    """
    return call("run", {"data": data, **options})


def fit(data: Any, **options: Any) -> Result:
    """Only finds a correction. The arguments are as for run()."""
    return call("fit", {"data": data, **options})


def compare(data: Any, **options: Any) -> Result:
    """Finds which correction is best for the data. `with_` is a dict of matrices that were corrected elsewhere."""
    return call("compare", {"data": data, **options})


def transform(data: Any, model: Any, **options: Any) -> Result:
    """Cleans data. The model is the result of run() or fit(), or the path of a saved one."""
    return call("transform", {"data": data, "model": model, **options})


def network(data: Any, model: Any, **options: Any) -> Result:
    """Finds modules, their hubs and their gene sets. The model is as for transform()."""
    return call("network", {"data": data, "model": model, **options})


def diff(data: Any, model: Any, **options: Any) -> Result:
    """Finds the pairs and modules that differ between two groups. The model is as for transform()."""
    return call("diff", {"data": data, "model": model, **options})


def activity(data: Any, modules: Any, **options: Any) -> Result:
    """Scores known modules in new samples. `modules` is the result of run() or network(), or the path of its folder."""
    return call("activity", {"data": data, "modules": modules, **options})


def overlap(modules: Any, other: Any, **options: Any) -> Result:
    """Tests which modules of two sets share genes. Each is a result, a path, or a frame of feature_id and module."""
    return call("overlap", {"modules": modules, "other": other, **options})


def candidates(data: Any, model: Any, **options: Any) -> Result:
    """Ranks features by their tie to `genes` or to a `set`. The model is as for transform()."""
    return call("candidates", {"data": data, "model": model, **options})


def replicate(studies: Any, **options: Any) -> Result:
    """Tests the first study's modules in the others. `studies` maps each name to its data, or to a Study."""
    return call("replicate", {"studies": studies, **options})


def consensus(studies: Any, **options: Any) -> Result:
    """Pools several studies into one network. `studies` maps each name to its data, or to a Study."""
    return call("consensus", {"studies": studies, **options})


def call(command: str, arguments: Mapping[str, Any], respell: Callable[[str], str] = str) -> Result:
    """Runs a command that writes to a folder. If it fails or is interrupted, a folder that it made is removed."""
    given = arguments.get("out")
    folder = Path(tempfile.mkdtemp(prefix="corradjust-") if given is None else os.path.expanduser(given)).absolute()
    is_new = given is None or not folder.exists()
    binary = {"binary": True} if "binary" in tool.description()["commands"][command]["options"] else {}
    try:
        outcome = execute(command, {**arguments, **binary, "out": folder}, respell)
    except BaseException:
        # A run that refuses its test data has saved the fit, which is worth keeping.
        if is_new and (given is None or not (folder / "model.corradjust").exists()):
            shutil.rmtree(folder, ignore_errors=True)
        raise

    if given is None:
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    result = Result(folder, outcome["files"], outcome["text"], is_temporary=given is None)
    if result.clean is not None and isinstance(data := arguments.get("data"), pd.DataFrame):
        is_turned = arguments.get("orientation") == "features-in-rows"
        result.clean = files.labelled_like(result.clean.T if is_turned else result.clean.copy(deep=False), data)
    return result


def execute(command: str, arguments: Mapping[str, Any], respell: Callable[[str], str] = str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(prefix="corradjust-input-") as name:
        folder = Path(name)
        return tool.execute(Handover(command, folder, arguments).words(), folder, respell)
