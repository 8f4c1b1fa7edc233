import os
import signal
import subprocess
import sys
import tempfile

import anndata
import corradjust_net as ca
import numpy as np
import pandas as pd
import pytest
from corradjust_net import files


@pytest.fixture(scope="module")
def result(study):
    return ca.run(study.data, samples=study.sheet, **study.quick)


def test_a_run_keeps_ids_as_text(study, result):
    assert result.clean.index.equals(study.data.index)
    assert result.clean.columns.equals(study.data.columns)
    assert set(result["modules"].feature_id) == set(study.data.columns)
    assert list(result["eigengenes"]["sample"]) == list(study.data.index)
    assert (result.verdict, result.summary["confounder_pcs"]) == ("gain", [0])
    assert "&lt;html" in result._repr_html_()


def test_numbers_are_those_of_the_tool_on_a_file(study, result, tmp_path):
    study.data.to_csv(tmp_path / "data.csv")
    direct = ca.run(tmp_path / "data.csv", no_network=True, **study.quick)
    assert np.array_equal(files.read_table(direct.folder / "data_clean.tsv").iloc[:, 1:], result.clean)


def test_the_numbers_of_a_categorical_are_labels(result):
    tests = result["module_associations"]
    assert set(tests[tests.variable == "batch"].test.str.lower()) == {"anova"}


def test_a_turned_frame_with_numbers_for_labels_comes_back_so(study, result):
    turned = study.data.reset_index(drop=True).T
    clean = ca.transform(turned, result, orientation="features-in-rows", quiet=True).clean
    assert clean.columns.equals(turned.columns)
    assert np.array_equal(clean.T, result.clean)


def test_an_anndata_gets_its_layer_and_modules(study, result):
    var = pd.DataFrame({"symbol": study.data.columns}, index=[f"ID{n}" for n in range(300)])
    adata = anndata.AnnData(np.zeros((80, 300)), obs=study.sheet, var=var, layers={"logs": study.data.to_numpy()})
    found = ca.run(adata, layer="logs", **study.quick)

    backwards = adata[::-1, ::-1].copy()
    found.annotate(backwards)

    assert np.allclose(backwards.layers["corradjust"][::-1, ::-1], result.clean)
    assert backwards.var["corradjust_module"].iloc[:30].nunique() == 1
    assert backwards.var["corradjust_module"].nunique() == 10
    assert set(found["module_associations"].variable) == {"trait", "batch"}


def test_the_other_commands_take_the_result_as_their_model(study, result):
    members = study.sets["set_1"]
    found = ca.candidates(study.data, result, genes=members[:5], quiet=True)
    assert set(found["candidates"].feature_id[:25]) == set(members[5:])
    assert ca.network(study.data, result, no_plots=True, quiet=True)["modules"].equals(result["modules"])

    studies = {"a": ca.Study(study.data, result), "b": study.another(2).data}
    assert (ca.replicate(studies, **study.quick)["preservation"].padj < 0.05).all()
    assert list(ca.consensus(studies, **study.quick)["study_weights"].study) == ["a", "b"]

    groups = pd.DataFrame({"id": study.data.index, "group": pd.Categorical([1, 2] * 40)})
    fit = ca.fit(study.data, samples=groups, **study.quick)
    assert (ca.diff(study.data, fit, samples=groups, quiet=True)["diff_pairs"].padj > 0.01).all()


def test_errors_spell_options_as_python_does_and_leave_nothing(study, tmp_path):
    with pytest.raises(ca.CorrAdjustError, match='`missing="impute"`'):
        ca.run(study.data.mask(study.data > 15), out=tmp_path / "out", **study.quick)
    assert not (tmp_path / "out").exists()
    with pytest.raises(TypeError, match="Did you mean `n_pcs`"):
        ca.run(study.data, n_PCs=3)
    with pytest.raises(ca.CorrAdjustError, match="not numbers: index"):
        ca.run(study.data.reset_index(), **study.quick)


def test_a_warning_points_at_the_callers_line(study, result):
    with pytest.warns(ca.CorrAdjustWarning, match="nope") as caught:
        ca.candidates(study.data, result, genes=["004", "005", "006", "nope"], quiet=True)
    assert caught[0].filename == __file__


def test_a_tool_of_another_version_is_refused(tmp_path, monkeypatch):
    other = tmp_path / "corradjust"
    other.write_text('#!/bin/sh\necho \'{"version": "0.9.0"}\'\n')
    other.chmod(0o700)
    monkeypatch.setenv("CORRADJUST_TOOL", str(other))
    with pytest.raises(ca.CorrAdjustError, match=r"has version 0\.9\.0"):
        ca.options()


def test_an_interrupt_stops_the_tool_and_leaves_nothing(study, tmp_path):
    pd.to_pickle((study.data, study.sets), tmp_path / "study")
    # A test run that a shell started in the background inherits an ignored SIGINT.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    script += "import corradjust_net as ca, pandas; d, s = pandas.read_pickle('study'); "
    script += "ca.run(d, gmt=s, min_pairs=20, permutations=5000, out='out')"
    with tempfile.TemporaryDirectory() as temporary:
        options = {"cwd": tmp_path, "env": {**os.environ, "TMPDIR": temporary}, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen([sys.executable, "-c", script], **options) as process:
            next(line for line in process.stderr if "Searching" in line)
            process.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in process.stderr.read()
        # A tool that was killed, or still runs, has left its diagnostics socket here.
        assert os.listdir(temporary) == []
    assert os.listdir(tmp_path) == ["study"]


def test_modules_are_scored_in_one_sample_as_in_the_study(study, result):
    alone = ca.activity(study.data.iloc[:1], result, quiet=True)["module_activity"]
    pd.testing.assert_frame_equal(alone, result["module_activity"].iloc[:1], atol=1e-9)


def test_modules_overlap_with_themselves(result):
    overlaps = ca.overlap(result, result["modules"], quiet=True)["module_overlaps"]
    assert len(overlaps) == result["modules"].module.max()
    assert (overlaps.jaccard == 1).all()


def test_odd_columns_of_obs_are_handed_over_and_a_raw_layer_is_annotated(study):
    obs = pd.DataFrame(index=study.data.index)
    obs["mg/dL"] = study.sheet.trait
    obs["seen"] = pd.date_range("2020-01-01", periods=80)
    obs["age"] = pd.cut(np.arange(80), 2)
    obs["smokes"] = [True, False, None, False] * 20
    adata = anndata.AnnData(study.data, obs=obs)
    adata.raw = adata
    adata = adata[:, :200].copy()

    result = ca.run(adata, layer="raw", **study.quick)
    result.annotate(adata)

    assert {"mg/dL", "smokes"} <= set(result["module_associations"].variable)
    assert np.array_equal(adata.layers["corradjust"], result.clean.iloc[:, :200])


def test_a_frame_of_sets_may_have_a_gap_and_decoupler_s_headings(study):
    data = study.data.set_axis([str(1000 + n) for n in range(300)], axis=1)
    sets = pd.DataFrame({"weight": 1.0, "target": [None, *range(1001, 1300)], "source": np.arange(300) // 30})
    sets["source"] = "set_" + sets["source"].astype(str)

    assert ca.fit(data, **{**study.quick, "gmt": sets}).summary["coverage"][0]["features_matched"] == 299
