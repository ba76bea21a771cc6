"""The premium at which a portfolio of like policies makes no loss, with a given probability."""

import math
from collections.abc import Callable

import numpy as np

from .._types import Array
from ..errors import NoSolutionError
from ._outcomes import Outcomes
from ._present_value import PresentValue
from ._sums import dying

_GRID = 2**18


def least_safe_premium(
    outcomes: Outcomes, guess: float, probability: float, policies: int, method: str
) -> float:
    """The premium at which the percentile of the total loss falls to zero."""
    from scipy.optimize import brentq
    from scipy.special import ndtri

    def loss(premium: float) -> PresentValue:
        return PresentValue(outcomes, (1.0, -premium), "the loss")

    def normal(premium: float) -> float:
        risk = loss(premium)
        return risk.mean() + ndtri(probability) * risk.std() / math.sqrt(policies)

    percentile: Callable[[float], float]
    if method == "normal":
        percentile, tolerance = normal, 1e-12
    elif policies == 1:
        percentile, tolerance = (lambda premium: loss(premium).ppf(probability)), 1e-13
    elif loss(0).cdf(0) ** policies >= probability:
        return 0.0
    else:
        (outgo, income), mass = _point_masses(outcomes, 1e-13 / policies)
        percentile, tolerance = (
            (lambda p: _percentile_of_mean(outgo - p * income, mass, policies, probability)),
            1e-7,
        )

    if percentile(0) <= 0:
        return 0.0
    low, high = 0.0, 2 * guess
    for _ in range(25):
        if percentile(high) <= 0:
            return float(brentq(percentile, low, high, xtol=tolerance * guess, rtol=tolerance))
        low, high = high, 4 * high
    raise NoSolutionError(
        f"No premium avoids a loss with probability {probability:g} by the {method} method when policies is "
        f"{policies}. Lower the probability, or take more policies."
    )


def _point_masses(outcomes: Outcomes, faint: float) -> tuple[Array, Array]:
    """Each group's value at many times of death, and the probability that death comes near each time."""
    k = np.flatnonzero(outcomes.log_p > math.log(faint))[:, None]
    first, last = outcomes.values[:, 0, k], outcomes.values[:, 1, k]
    parts = 1 if (first == last).all() else max(2**15 // k.size, 1)
    t = outcomes.low[k] + (outcomes.high[k] - outcomes.low[k]) * np.linspace(0, 1, parts + 1)
    log_p = np.column_stack([outcomes.log_p[k], outcomes.log_p_at(t[:, 1:-1]), outcomes.log_p_after[k]])
    mass = np.exp(log_p[:, :-1]) * dying(log_p[:, :-1], log_p[:, 1:])
    values = first + (last - first) * outcomes.share_at(k, (t[:, :-1] + t[:, 1:]) / 2)
    return values.reshape(len(values), -1), mass.ravel() / mass.sum()


def _percentile_of_mean(values: Array, mass: Array, count: int, probability: float) -> float:
    """A percentile of the mean of `count` independent copies, by convolution on a circular grid."""
    mean = float(values @ mass)
    values = values - mean
    # By Bernstein's inequality the total lies within `reach` of its mean, but for a probability of 1e-10.
    reach = 7 * math.sqrt(count * (values**2 @ mass)) + 16 * np.abs(values).max()
    low, high = max(count * values.min(), -reach), min(count * values.max(), reach)
    if high <= low:
        return mean
    step = 1.01 * (high - low) / _GRID
    # Each mass is split between its two neighbours so as to keep the mean, and the largest is kept whole.
    anchor = values[mass.argmax()]
    index, part = np.divmod((values - anchor) / step, 1)
    places = np.append(index, index + 1).astype(np.intp) % _GRID
    single = np.bincount(places, np.append(mass * (1 - part), mass * part), _GRID)
    first = math.floor((low - count * anchor) / step) - _GRID // 250
    total = np.roll(np.fft.irfft(np.fft.rfft(single) ** count), -first % _GRID)
    cumulative = np.maximum.accumulate(total.cumsum())
    place = np.interp(probability, cumulative, np.arange(_GRID) + 0.5)
    return float(mean + anchor + (first + place) * step / count)
