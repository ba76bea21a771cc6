"""Uncertain amounts: claim sizes, numbers of claims, and what deductibles, limits and sums make of them."""

from ._continuous import Exponential, Gamma, Normal, Uniform
from ._count import Count
from ._counts import Binomial, NegativeBinomial, Poisson, ShiftedPoisson
from ._discrete import Constant, Discrete, Empirical
from ._heavy import Lognormal, Pareto, Weibull
from ._mixture import Hyperexponential, Mixture
from ._risk import Risk

__all__ = [
    "Binomial",
    "Constant",
    "Count",
    "Discrete",
    "Empirical",
    "Exponential",
    "Gamma",
    "Hyperexponential",
    "Lognormal",
    "Mixture",
    "NegativeBinomial",
    "Normal",
    "Pareto",
    "Poisson",
    "Risk",
    "ShiftedPoisson",
    "Uniform",
    "Weibull",
]
