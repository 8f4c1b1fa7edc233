"""The calls of the Python package, against the results that it recorded."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from corradjust_net import CorrAdjust, CorrAdjustError, CorrAdjustWarning, MedianOfRatios

# CORRADJUST_CASES names a folder of further recorded cases.
FIXTURES = Path(__file__).parents[3] / "tests" / "CorrAdjust.Tests" / "Fixtures"
CASES = [path.parent for path in sorted(Path(os.environ.get("CORRADJUST_CASES", FIXTURES)).glob("*/case.json"))]


def read(path):
    return pd.read_csv(path, sep="\t", index_col=0, keep_default_na=False)


def open_case(folder, out):
    """As a user of the Python package prepares one."""
    case = json.loads((folder / "case.json").read_text())
    features = read(folder / case["features"])
    train, test = (read(folder / case.get(part, case["train"])) for part in ("train", "test"))
    if not train.columns.isin(features.index).all():
        train, test = train.T, test.T
    if case.get("counts"):
        assays = [ids.intersection(train.columns) for ids in features.groupby("feature_type").groups.values()]
        fitted = [(ids, MedianOfRatios().fit(train[ids])) for ids in assays]
        train, test = (
            np.log2(pd.concat([each.transform(part[ids]) for ids, each in fitted], axis=1)[part.columns] + 1)
            for part in (train, test)
        )
    collections = json.loads((folder / "collections.json").read_text())
    for collection in collections.values():
        collection["path"] = folder / collection["path"]
    settings = {name: case[name] for name in ("winsorize", "metric") if name in case}
    least = case.get("min_pairs", 1000)
    model = CorrAdjust(features, collections, out, min_pairs_to_score=least, as_published=True, **settings)
    return case, model, train, test, read(folder / case["samples"]) if "samples" in case else None


@pytest.mark.parametrize("folder", CASES, ids=lambda folder: folder.name)
def test_a_fit_gives_the_recorded_pcs(folder, tmp_path):
    case, model, train, _, samples = open_case(folder, tmp_path)
    model.fit(train, samples, case.get("method", "greedy"), case.get("n_pcs"), case.get("n_iters"))
    assert model.confounder_PCs == json.loads((folder / "expected" / "summary.json").read_text())["confounder_pcs"]
    assert (tmp_path / "fit.tsv").exists()


def test_pcs_chosen_by_hand_give_the_recorded_results(tmp_path):
    expected = FIXTURES / "basic" / "expected"
    summary = json.loads((expected / "summary.json").read_text())
    _, model, train, test, _ = open_case(expected.parent, tmp_path)

    scores, loadings, knee, raw = model.fit_PCA(train, plot_var=True)
    assert knee == summary["knee"]
    assert np.allclose(raw @ loadings.T, scores)
    assert list(model.compute_feature_scores(test)) == ["Raw"]

    model.confounder_PCs = summary["confounder_pcs"][:-1]
    model.transform(test)
    model.confounder_PCs.append(summary["confounder_pcs"][-1])
    clean, shares = model.transform(test)
    recorded = read(expected / "data_clean.tsv")
    assert np.allclose(clean.loc[recorded.index, recorded.columns], recorded, atol=1e-6)
    assert np.allclose(shares["rsquared"], read(expected / "rsquareds.tsv")["rsquared"], atol=1e-6)
    assert np.allclose(model.compute_confounders(test).abs(), read(expected / "confounders.tsv").abs(), atol=1e-5)

    found = model.compute_feature_scores(test)
    recorded = read(expected / "scores.Clean.Pathways.tsv")
    assert found["Clean"]["Pathways"].loc[recorded.index, "ref_pairs@K"].equals(recorded["ref_pairs@K"])

    with pytest.warns(CorrAdjustWarning, match="without legend_loc"):
        model.make_volcano_plot(found, "volcano.png", annotate_features=2, legend_loc="best")
    model.make_corr_distr_plot(test, "distribution.svg")
    model.export_corrs(test, "corrs.tsv")
    assert {path.name for path in tmp_path.iterdir()} == {"PCA_var.png", "volcano.png", "distribution.svg", "corrs.tsv"}

    found["Clean"]["Pathways"] = recorded.head()
    with pytest.raises(CorrAdjustError, match="unchanged"):
        model.make_volcano_plot(found, "other.png")
    with pytest.raises(CorrAdjustError, match="`n_PCs`"):
        model.fit(train, n_PCs=0)
