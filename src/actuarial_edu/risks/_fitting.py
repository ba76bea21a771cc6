"""Maximum-likelihood estimates of the classical laws."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._checks import require_nonnegative, require_positive, require_whole
from .._numerics.bisection import first_true
from .._types import Array
from ..errors import InputError, NoSolutionError
from ._continuous import Exponential, Gamma, Normal, Uniform
from ._counts import NegativeBinomial, Poisson, ShiftedPoisson
from ._discrete import require_list
from ._heavy import Lognormal, Pareto, Weibull
from ._risk import Risk


def fit(family: type[Risk], data: ArrayLike) -> Risk:
    r"""Return the member of `family` under which `data` are most likely.

    .. math:: \hat\theta = \arg\max_\theta \sum_i \log f_\theta(x_i)

    `family` is one of :class:`Exponential`, :class:`Gamma`, :class:`Lognormal`, :class:`Normal`,
    :class:`Pareto`, :class:`Uniform`, :class:`Weibull`, :class:`Poisson`, :class:`ShiftedPoisson` and
    :class:`NegativeBinomial`. The observations must be complete: not cut off by a deductible or a limit.
    Compare the results by :meth:`Risk.log_likelihood`.

    Examples
    --------
    >>> fit(Exponential, [1, 2, 6])
    Exponential(mean=3)
    """
    if not isinstance(family, type) or family not in _ESTIMATORS:
        names = ", ".join(known.__name__ for known in _ESTIMATORS)
        raise InputError(f"family must be one of the classes {names}, but it is {family!r}.")
    x = require_list(data=data)
    if family not in (Exponential, Poisson, ShiftedPoisson) and x.min() == x.max():
        raise NoSolutionError(
            f"All the data equal {x[0]:.12g}, so no {family.__name__} law fits. Use Constant."
        )
    with np.errstate(all="ignore"):
        return _ESTIMATORS[family](x)


def _root(falling: Callable[[float], float], low: float, high: float) -> float:
    return float(first_true(lambda trial: np.array([[falling(trial.item()) <= 0]]), low, high)[0])


def _exponential(x: Array) -> Risk:
    if not require_nonnegative(data=x).any():
        raise NoSolutionError("All the data equal 0, so no Exponential law fits. Use Constant.")
    return Exponential(mean=x.mean())


def _gamma(x: Array) -> Risk:
    from scipy.special import digamma

    ratios = require_positive(data=x) / x.mean()
    gap = np.mean(ratios - 1 - np.log(ratios))
    # log(a) - digamma(a) lies between 1 / 2a and 1 / a.
    shape = _root(lambda a: np.log(a) - digamma(a) - gap, 0.5 / gap, min(1 / gap, 0.5 / gap + 1))
    return Gamma(shape=shape, rate=shape / x.mean())


def _lognormal(x: Array) -> Risk:
    logs = np.log(require_positive(data=x))
    return Lognormal(mu=logs.mean(), sigma=logs.std())


def _weibull(x: Array) -> Risk:
    logs = np.log(require_positive(data=x) / x.max())
    shape = _root(lambda k: 1 / k + logs.mean() - np.average(logs, weights=np.exp(k * logs)), 1e-4, 1e18)
    return Weibull(shape=shape, scale=x.max() * np.mean(np.exp(shape * logs)) ** (1 / shape))


def _pareto(x: Array) -> Risk:
    def shape(scale: float) -> float:
        return float(1 / np.log1p(x / scale).mean())

    # The likelihood, with the best shape for each scale, can have several peaks: find the highest first.
    scales = np.geomspace(require_positive(data=x).min() / 1e3, x.max() * 1e5, 200)
    shapes = np.array([shape(scale) for scale in scales])
    best = int(np.argmax(np.log(shapes / scales) - 1 / shapes))
    if best == scales.size - 1:
        raise NoSolutionError(
            "The data have too light a tail for a Pareto law: the likelihood rises without end towards an "
            "exponential one. Fit Exponential or Gamma."
        )
    scale = _root(
        lambda s: (shape(s) + 1) * np.mean(x / (s + x)) - 1, scales[max(best - 1, 0)], scales[best + 1]
    )
    return Pareto(shape=shape(scale), scale=scale)


def _negative_binomial(x: Array) -> Risk:
    from scipy.special import digamma

    mean, variance = require_whole(data=x).mean(), x.var()
    if variance <= mean * (1 + 1e-9):
        raise NoSolutionError(
            f"The data's variance, {variance:.6g}, does not exceed their mean, {mean:.6g}, so the likelihood "
            "rises without end towards a Poisson law. Fit Poisson."
        )
    values, counts = np.unique(x, return_counts=True)

    def score(r: float) -> float:
        return (digamma(values + r) - digamma(r)) @ counts / x.size - np.log1p(mean / r)

    size = _root(score, 1e-12, 100 * mean**2 / (variance - mean) + 100)
    return NegativeBinomial(size=size, p=size / (size + mean))


_ESTIMATORS: dict[type[Risk], Callable[[Array], Risk]] = {
    Exponential: _exponential,
    Gamma: _gamma,
    Lognormal: _lognormal,
    Normal: lambda x: Normal(mu=x.mean(), sigma=x.std()),
    Pareto: _pareto,
    Uniform: lambda x: Uniform(low=x.min(), high=x.max()),
    Weibull: _weibull,
    Poisson: lambda x: Poisson(mean=require_whole(data=x).mean()),
    ShiftedPoisson: lambda x: ShiftedPoisson(rate=require_whole(1, data=x).mean() - 1),
    NegativeBinomial: _negative_binomial,
}
