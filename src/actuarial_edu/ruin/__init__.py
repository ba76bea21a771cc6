"""Surplus processes and their probabilities of ruin."""

from ._balance import Balance
from ._classical import CramerLundberg
from ._discrete_time import DiscreteTime
from ._jump import JumpModel
from ._model import SurplusModel
from ._path import SamplePath
from ._perturbed import Perturbed
from ._profit_sharing import ProfitSharing
from ._semi_markov import SemiMarkov
from ._sparre_andersen import SparreAndersen
from ._stochastic_premiums import StochasticPremiums

__all__ = [
    "Balance",
    "CramerLundberg",
    "DiscreteTime",
    "JumpModel",
    "Perturbed",
    "ProfitSharing",
    "SamplePath",
    "SemiMarkov",
    "SparreAndersen",
    "StochasticPremiums",
    "SurplusModel",
]
