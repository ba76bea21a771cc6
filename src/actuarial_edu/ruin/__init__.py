"""Surplus processes and their probabilities of ruin."""

from ._balance import Balance
from ._classical import CramerLundberg
from ._model import SurplusModel
from ._path import SamplePath
from ._perturbed import Perturbed
from ._sparre_andersen import SparreAndersen
from ._stochastic_premiums import StochasticPremiums

__all__ = [
    "Balance",
    "CramerLundberg",
    "Perturbed",
    "SamplePath",
    "SparreAndersen",
    "StochasticPremiums",
    "SurplusModel",
]
