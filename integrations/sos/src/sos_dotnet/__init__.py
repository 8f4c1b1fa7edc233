"""SoS Notebook language modules for F# and C#."""

from .languages import CSharp, FSharp

__all__ = ["CSharp", "FSharp"]
