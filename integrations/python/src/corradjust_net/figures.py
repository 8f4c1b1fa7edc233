"""Takes a figure of the command score, and puts it where a script for the Python package expects it."""

import shutil
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from .tool import CorrAdjustWarning

LOOK = {"annotate_features", "panel_width", "panel_height", "palette"}


def draw(score: Callable[..., object], figure: str, target: Path, look: Mapping[str, Any]) -> Path:
    """`score` runs the command with further options. Returns the file that was written."""
    if ignored := sorted(look.keys() - LOOK):
        _warn(f"The figure is drawn without {', '.join(ignored)}. It takes {', '.join(sorted(LOOK))}.")
    if target.suffix.lower() not in (".png", ".svg"):
        target = target.with_name(target.name + ".svg")
        _warn(f"Figures are PNG or SVG, so this one is {target}.")

    suffix = target.suffix.lower()
    with tempfile.TemporaryDirectory(prefix="corradjust-") as folder:
        score(out=folder, svg=suffix == ".svg", **{name: look[name] for name in look.keys() & LOOK})
        target.parent.mkdir(parents=True, exist_ok=True)
        # More than three collections go on in volcano.2.png.
        for part in Path(folder).glob(f"{figure}*{suffix}"):
            shutil.copyfile(part, target.with_name(target.stem + part.stem.removeprefix(figure) + target.suffix))
    return target


def _warn(message: str) -> None:
    warnings.warn(message, CorrAdjustWarning, stacklevel=4)
