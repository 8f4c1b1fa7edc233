"""Runs the sample notebook's cells as SoS Notebook would. It needs the CorrAdjust package in a NuGet source."""

import json
import os
import re
from pathlib import Path

import pandas as pd
import pytest
from host import Host
from sos.utils import env

NOTEBOOK = Path(__file__).parent.parent / "sample.ipynb"


@pytest.fixture
def fsharp(monkeypatch):
    monkeypatch.chdir(NOTEBOOK.parent)
    host = Host("FSharp")
    yield host
    host.close()


def run_in_kernel(host, source):
    if version := os.environ.get("CORRADJUST_VERSION"):
        source = re.sub(r"nuget: CorrAdjust, [0-9.]+", f"nuget: CorrAdjust, {version}", source)
    magics = dict(re.findall(r"^%(get|put) (.*)$", source, re.MULTILINE))
    host.get(*magics.get("get", "").split())
    host.run(re.sub(r"^%.*\n", "", source, flags=re.MULTILINE))
    env.sos_dict.update(host.put(*magics.get("put", "").split()))


def test_pandas_goes_through_corradjust_and_back(fsharp):
    variables = env.sos_dict.dict()
    for cell in json.loads(NOTEBOOK.read_text())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] != "code":
            continue
        if cell["metadata"]["kernel"] == "FSharp":
            run_in_kernel(fsharp, source)
        else:
            exec(source, variables)

    assert fsharp.warnings == []
    assert sorted(variables["pcs"]) == [2, 3, 4]
    clean, counts = variables["clean"], variables["counts"]
    assert (list(clean.index), list(clean.columns)) == (list(counts.index), list(counts.columns))
    assert clean.mean().abs().max() < 1e-9
    assert pd.api.types.is_integer_dtype(variables["hubs"]["module"])
