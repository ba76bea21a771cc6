"""Monte Carlo estimates with confidence intervals, and the samplers behind them."""

from . import samplers
from ._estimate import Estimate, trials_needed
from ._ruin import ruin_probability, ruin_times
from ._totals import mean, tail_probability

__all__ = [
    "Estimate",
    "mean",
    "ruin_probability",
    "ruin_times",
    "samplers",
    "tail_probability",
    "trials_needed",
]
