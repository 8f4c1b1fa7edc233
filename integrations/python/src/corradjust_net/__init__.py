"""CorrAdjust for pandas and AnnData. Every number is computed by the tool `corradjust`, which this package drives."""

from .commands import activity, candidates, compare, consensus, diff, fit, network, overlap, replicate, run, transform
from .handover import Study
from .model import CorrAdjust
from .normalization import MedianOfRatios
from .result import Page, Result
from .tool import VERSION, CorrAdjustError, CorrAdjustWarning, options

__version__ = VERSION
__all__ = [
    "CorrAdjust",
    "CorrAdjustError",
    "CorrAdjustWarning",
    "MedianOfRatios",
    "Page",
    "Result",
    "Study",
    "activity",
    "candidates",
    "compare",
    "consensus",
    "diff",
    "fit",
    "network",
    "options",
    "overlap",
    "replicate",
    "run",
    "transform",
]
