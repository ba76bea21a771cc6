"""A simulated answer with its confidence interval, and the running sums behind it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import require_broadcast, require_positive, require_probability, require_real
from .._types import Array, Floats, float_or_array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Estimate:
    """The result of a simulation. ``x in estimate`` says whether the interval holds `x`.

    Attributes
    ----------
    value, standard_error
        The mean of the trials, and the estimated standard deviation of that mean.
    low, high
        The confidence interval. For a count of successes it is Clopper and Pearson's, which is valid
        even with no success at all. Otherwise it is the normal interval.
    confidence
        The interval's level.
    size
        The number of trials.
    method
        The name of the method that was used.
    """

    value: Floats
    standard_error: Floats
    low: Floats
    high: Floats
    confidence: float
    size: int
    method: str

    def __post_init__(self) -> None:
        for name in ("value", "standard_error", "low", "high"):
            values = np.array(getattr(self, name), dtype=float)
            values.flags.writeable = False
            object.__setattr__(self, name, float_or_array(values))

    @property
    def relative_error(self) -> Floats:
        """The standard error as a fraction of the value; ``inf`` where the value is zero."""
        ratio = np.full(np.shape(self.value), np.inf)
        np.divide(self.standard_error, np.abs(self.value), out=ratio, where=self.value != 0)
        return float_or_array(ratio)

    def __contains__(self, truth: ArrayLike) -> bool:
        values = require_real(truth=truth, allow_inf=True)
        return bool(np.all((self.low <= values) & (values <= self.high)))

    def __format__(self, spec: str) -> str:
        def text(values: Floats) -> str:
            return np.array2string(np.asarray(values), formatter={"all": lambda x: format(x, spec or ".4g")})

        return f"{text(self.value)} ({100 * self.confidence:.10g}%: {text(self.low)} to {text(self.high)})"

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"<Estimate {self}, {self.size:,} trials, {self.method}>"


def _normal_quantile(confidence: ArrayLike) -> Array:
    from scipy.special import ndtri

    return -ndtri((1 - np.asarray(confidence)) / 2)


def proportion(successes: ArrayLike, size: int, confidence: float) -> Estimate:
    """Return the share of successes, with Clopper and Pearson's interval."""
    from scipy.special import betaincinv

    k, tail = np.asarray(successes, dtype=float), (1 - confidence) / 2
    return Estimate(
        value=k / size,
        standard_error=np.sqrt(k / size * (1 - k / size) / size),
        low=np.where(k > 0, betaincinv(np.maximum(k, 1), size - k + 1, tail), 0.0),
        high=np.where(k < size, betaincinv(k + 1, np.maximum(size - k, 1), 1 - tail), 1.0),
        confidence=confidence,
        size=size,
        method="crude",
    )


class RunningMean:
    """The mean and spread of trials that arrive in chunks, by Chan's update, which does not cancel."""

    def __init__(self) -> None:
        self.size, self.mean, self.spread = 0, 0.0, 0.0

    def add(self, trials: Array) -> None:
        """Take in one chunk. `spread` is the root of the sum of squares, so tiny trials do not underflow."""
        mean, size = float(trials.mean()), self.size + trials.size
        gap, unit = mean - self.mean, float(np.abs(trials).max()) or 1.0
        within = unit * np.sqrt(np.square((trials - mean) / unit).sum())
        between = gap * np.sqrt(self.size * trials.size / size)
        self.spread = float(np.hypot(self.spread, np.hypot(within, between)))
        self.mean, self.size = self.mean + gap * trials.size / size, size

    def estimate(self, confidence: float, method: str, ceiling: float | None = None) -> Estimate:
        """Return the normal interval. For a probability, `ceiling` is the most that one trial can give."""
        error = self.spread / np.sqrt(self.size * (self.size - 1.0))
        margin = _normal_quantile(confidence) * error
        low, high = self.mean - margin, self.mean + margin
        if ceiling is not None:
            # On a lattice every weight may be the same, and then only rounding is left.
            low, high = np.clip([low * (1 - 1e-11), high * (1 + 1e-11)], 0, 1)
            if self.mean == 0:
                high = min(1.0, ceiling * proportion(0, self.size, confidence).high)
        return Estimate(
            value=self.mean,
            standard_error=error,
            low=low,
            high=high,
            confidence=confidence,
            size=self.size,
            method=method,
        )


def stack(parts: Sequence[Estimate], shape: tuple[int, ...], size: int, confidence: float) -> Estimate:
    """Return single estimates as one estimate of an array."""
    names = ("value", "standard_error", "low", "high")
    arrays = {name: np.reshape([getattr(part, name) for part in parts], shape) for name in names}
    method = " and ".join(sorted({part.method for part in parts}))
    return Estimate(**arrays, confidence=confidence, size=size, method=method)


def trials_needed(probability: ArrayLike, *, within: ArrayLike, confidence: ArrayLike = 0.95) -> Floats:
    r"""Number of plain trials that estimate a probability to a given fraction of itself.

    .. math:: n = \lceil z^2 (1 - p) / (\varepsilon^2 p) \rceil

    Here :math:`\varepsilon` is `within` and :math:`z` is the two-sided normal quantile of `confidence`.

    Examples
    --------
    >>> trials_needed(0.01, within=0.1)
    38031.0
    """
    p, error, level = require_broadcast(
        probability=require_probability(probability=probability, strict=True),
        within=require_positive(within=within),
        confidence=require_probability(confidence=confidence, strict=True),
    )
    with np.errstate(over="ignore"):
        return float_or_array(np.ceil((_normal_quantile(level) / error) ** 2 * (1 - p) / p))
