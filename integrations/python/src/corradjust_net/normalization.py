"""The class MedianOfRatios of the Python package corradjust."""

import tempfile
from pathlib import Path
from typing import Self

import pandas as pd

from . import commands, files


class MedianOfRatios:
    """Normalises counts for sequencing depth, by the size factors of Anders and Huber (2010)."""

    def __init__(self) -> None:
        self._reference: pd.DataFrame | None = None

    def fit(self, df: pd.DataFrame) -> Self:
        """Takes these counts, with samples in rows, as the reference. Unfit counts are refused now."""
        _normalize(df, reference=None)
        self._reference = df.copy()
        return self

    def transform(self, df: pd.DataFrame) -> pd.DataFrame:
        """Divides each sample by its size factor. No logarithm is taken."""
        if self._reference is None:
            raise RuntimeError("Call fit() first.")
        return _normalize(df, self._reference)


def _normalize(counts: pd.DataFrame, reference: pd.DataFrame | None) -> pd.DataFrame:
    with tempfile.TemporaryDirectory(prefix="corradjust-") as folder:
        path = Path(folder, "normalized.bin")
        commands.execute("normalize", {"data": counts, "reference": reference, "out": path, "quiet": True})
        return files.labelled_like(files.read_matrix(path), counts)
