"""Cleans a pandas matrix with the corradjust tool, and reads the results back. Run it from the repository's root."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd


def clean(counts: pd.DataFrame, samples: pd.DataFrame, gmt: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Takes samples × genes, named as in the gene sets. Returns the cleaned matrix and the fit's summary."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        counts.to_csv(folder / "counts.tsv", sep="\t")
        samples.to_csv(folder / "samples.tsv", sep="\t")
        inputs = ["--data", folder / "counts.tsv", "--samples", folder / "samples.tsv", "--gmt", gmt]
        subprocess.run(["corradjust", "run", *map(str, inputs), "--counts", "--quiet", "--out", name], check=True)

        # Ids such as 007 and NA must stay text.
        cleaned = pd.read_csv(folder / "data_clean.tsv", sep="\t", converters={"sample": str}).set_index("sample")
        return cleaned, json.loads((folder / "summary.json").read_text())


def main() -> None:
    names = pd.read_csv("data/features.tsv", sep="\t", index_col=0)["feature_name"]
    counts = pd.read_csv("data/counts.tsv", sep="\t", index_col=0).rename(columns=names.to_dict())
    samples = pd.read_csv("data/samples.tsv", sep="\t", index_col=0)

    cleaned, summary = clean(counts, samples, Path("data/pathways.gmt"))
    print("Removed PCs:", *sorted(summary["confounder_pcs"]), "- verdict:", summary["verdict"])
    print("Cleaned:", *cleaned.shape)


if __name__ == "__main__":
    main()
