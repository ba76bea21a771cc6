"""What the surplus models need to know of a claim law."""

import numpy as np

from .._types import Array
from ..errors import InputError, NoSolutionError
from ..risks import Exponential, Gamma, Hyperexponential, Risk
from ..risks._risk import require_risk


def require_amounts(**argument: Risk) -> None:
    """Check that the argument is a risk that is never negative and sometimes positive."""
    (name,), risk = argument, require_risk(**argument)
    low, high = risk.support()
    if low < 0:
        raise InputError(
            f"{name} cannot be negative, but {risk!r} can. {name}.deductible(0) counts those as zero."
        )
    if high == 0:
        raise InputError(f"{name} must sometimes be positive, but {risk!r} is always zero.")


def require_finite_mean(**argument: Risk) -> float:
    """Return the mean of the argument, which is finite."""
    ((name, risk),) = argument.items()
    if risk.mean() == np.inf:
        raise InputError(f"{name} must have a finite mean, but {risk!r} has none. Cap it with .limit(top).")
    return risk.mean()


def require_moments(claims: Risk, count: int, subject: str) -> list[float]:
    """Return the first `count` moments about zero, which are finite."""
    moments = [claims.moment(k) for k in range(1, count + 1)]
    if moments[-1] == np.inf:
        raise NoSolutionError(
            f"{subject} needs a finite E[X**{count}], which {claims!r} lacks. Use ruin_probability."
        )
    return moments


def has_light_tail(risk: Risk) -> bool:
    """Say whether E[exp(rX)] is finite for some positive r."""
    return risk.mgf_abscissa() > 0


def is_discrete(risk: Risk) -> bool:
    """Say whether the atoms hold all the probability."""
    return not risk._has_density


def erlang_mixture(risk: Risk) -> tuple[Array, Array, int] | None:
    """Return the weights, the distinct rising rates and the one shape, if the law is such a mixture."""
    if isinstance(risk, Hyperexponential):
        used = risk.weights > 0
        rates, index = np.unique(risk.rates[used], return_inverse=True)
        return np.bincount(index, risk.weights[used]).astype(float), rates, 1
    if isinstance(risk, Exponential):
        return np.ones(1), np.array([risk.rate]), 1
    if isinstance(risk, Gamma) and risk.shape % 1 == 0:
        return np.ones(1), np.array([risk.rate]), int(risk.shape)
    return None


def is_exponential(risk: Risk) -> bool:
    """Say whether the law is exponential, under whatever name."""
    mixture = erlang_mixture(risk)
    return mixture is not None and mixture[1].size == mixture[2] == 1
