"""Surplus processes and their probabilities of ruin."""

from ._model import SurplusModel
from ._path import SamplePath

__all__ = [
    "SamplePath",
    "SurplusModel",
]
