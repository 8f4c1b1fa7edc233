from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

GENES = ["=A1+1", "1e3", 'Géne "x"', *(f"{n:03}" for n in range(4, 301))]
SETS = {f"set_{n}": GENES[30 * n : 30 * n + 30] for n in range(10)}


def new_study(seed=1):
    """Ten pathways and one hidden factor. The ids look like numbers, or like code."""
    random = np.random.default_rng(seed)
    activity = random.normal(size=(80, 10))
    hidden = np.outer(random.uniform(-2, 2, size=80), random.normal(scale=1.5, size=300))
    values = 8 + np.repeat(activity, 30, axis=1) + hidden + random.normal(size=(80, 300))
    data = pd.DataFrame(values, index=[f"{seed - 1}{n:03}" for n in range(80)], columns=GENES)
    sheet = pd.DataFrame({"trait": activity[:, 0], "batch": pd.Categorical(np.arange(80) % 20)}, index=data.index)
    quick = {"gmt": SETS, "min_pairs": 20, "n_pcs": 1, "high_corr_frac": 0.05, "quiet": True, "no_plots": True}
    return SimpleNamespace(data=data, sheet=sheet, sets=SETS, quick=quick, another=new_study)


@pytest.fixture(scope="session")
def study():
    return new_study()
