"""Finds the tool, runs it, and turns its news into progress, warnings and exceptions."""

import functools
import json
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

VERSION = "3.0.0"
PACKAGE = Path(__file__).parent
SECONDS_TO_STOP = 10


class CorrAdjustError(ValueError):
    """The tool refused the data or the options, or could not be run."""


class CorrAdjustWarning(UserWarning):
    """Something about the data that may make a result mislead."""


def find() -> str:
    if given := os.environ.get("CORRADJUST_TOOL"):
        if found := shutil.which(given):
            return os.path.abspath(found)
        raise CorrAdjustError(f"CORRADJUST_TOOL is {given!r}, which is no program. Correct it, or unset it.")
    if found := shutil.which("CorrAdjust.Cli", path=PACKAGE / "bin") or shutil.which("corradjust"):
        return os.path.abspath(found)
    raise CorrAdjustError(
        "The tool corradjust was not found. Install the wheel for your platform, which holds it, "
        "or install the tool and set CORRADJUST_TOOL to its path."
    )


def description() -> dict[str, Any]:
    """The tool's own account of its commands and their options."""
    return _describe(find())


def options(command: str = "run") -> pd.DataFrame:
    """The keyword arguments of a command, with what each means."""
    table = pd.DataFrame.from_dict(description()["commands"][command]["options"], orient="index")
    return table[["value", "description"]]


def execute(words: Sequence[str], folder: Path, respell: Callable[[str], str] = str) -> dict[str, Any]:
    """Runs the tool in the folder, and gives its last word: a short result, and the files that it wrote."""
    with (folder / "stderr").open("w+", encoding="utf-8", errors="replace") as errors:
        outcome, cautions = _listen(words, folder, errors.fileno())
        errors.seek(0)
        complaint = errors.read().strip()

    for caution in cautions:
        warnings.warn(respell(caution), CorrAdjustWarning, stacklevel=_frames_inside())
    if outcome.get("kind") == "result":
        return outcome
    unheard = f"The tool ended without a result, as it does if the system runs out of memory. {complaint}"
    raise CorrAdjustError(respell(outcome.get("text", unheard.strip())))


def main() -> None:
    """The command corradjust, for those who have only the wheel."""
    bundled = shutil.which("CorrAdjust.Cli", path=PACKAGE / "bin")
    if bundled is None:
        sys.exit("This build of corradjust-net holds no tool. Install the wheel for your platform, or the .NET tool.")
    if os.name == "nt":
        sys.exit(subprocess.call([bundled, *sys.argv[1:]]))
    os.execv(bundled, [bundled, *sys.argv[1:]])


@functools.cache
def _describe(program: str) -> dict[str, Any]:
    done = subprocess.run([program, "describe"], capture_output=True, stdin=subprocess.DEVNULL)
    wanted = VERSION.rsplit(".", 1)[0]
    remedy = f"This package needs corradjust {wanted}. Install that, and set CORRADJUST_TOOL to its path."
    if done.returncode != 0 or not done.stdout.startswith(b"{"):
        complaint = done.stderr.decode(errors="replace").strip()
        raise CorrAdjustError(f"{program} is too old, or cannot start ({complaint}). {remedy}")
    described: dict[str, Any] = json.loads(done.stdout)
    if not described["version"].startswith(wanted + "."):
        raise CorrAdjustError(f"{program} has version {described['version']}. {remedy}")
    return described


def _listen(words: Sequence[str], folder: Path, errors: int) -> tuple[dict[str, Any], list[str]]:
    outcome: dict[str, Any] = {}
    cautions = []
    # In a session of its own the tool hears of Ctrl-C only from us, and so only once.
    with subprocess.Popen(
        [find(), *words],
        cwd=folder,
        env={**os.environ, "CORRADJUST_CALLER": "python"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors,
        start_new_session=True,
    ) as process:
        try:
            for news in map(json.loads, process.stdout or []):
                if news["kind"] == "progress":
                    print(news["text"], file=sys.stderr, flush=True)
                elif news["kind"] == "warning":
                    cautions.append(news["text"])
                else:
                    outcome = news
        except BaseException:
            _stop(process)
            raise
    return outcome, cautions


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Closing its input asks the tool to stop and tidy up."""
    try:
        process.communicate(timeout=SECONDS_TO_STOP)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()
        process.wait()


def _frames_inside() -> int:
    """So that a warning points at the user's own line."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and Path(frame.f_code.co_filename).parent == PACKAGE:
        level, frame = level + 1, frame.f_back
    return level
