r"""Closed forms, in which the probability of ruin is a sum of exponentials.

.. math:: \psi(u) = \sum_i C_i e^{-R_i u}

The :math:`R_i` are the roots of Lundberg's equation with a positive real part. Each is found to full
relative accuracy, so the sum keeps its own far into the tail.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Array
from ..risks import Risk
from ._ladder import Ladder
from ._laws import erlang_mixture

_MOST_PHASES = 100


@dataclass(frozen=True, eq=False)
class ExponentialSum:
    """The function of u with these coefficients and rates of decay. Complex ones come in conjugate pairs."""

    coefficients: NDArray[Any]
    rates: NDArray[Any]

    def __call__(self, u: Array) -> Array:
        total = np.zeros(u.size)
        for coefficient, rate in zip(self.coefficients, self.rates, strict=True):
            if rate.imag == 0:
                total += coefficient.real * np.exp(-rate.real * np.minimum(u, 800 / rate.real))
            elif rate.imag > 0:
                total += 2 * (coefficient * np.exp(-rate * np.minimum(u, 800 / rate.real))).real
        return total


def ladder_sum(ladder: Ladder) -> ExponentialSum | None:
    """Return psi for Erlang claims or a mixture of exponentials, if its roots can be told apart."""
    mixture = erlang_mixture(ladder.claims)
    if mixture is None or mixture[2] * mixture[1].size > _MOST_PHASES:
        return None
    weights, rates, shape = mixture
    # A ladder height is a mixture of Erlang laws: stages[k - 1, j] is the weight of k stages at rates[j].
    stages = np.tile(ladder.spread * weights / rates, (shape, 1))
    stages[-1] += ladder.direct * weights
    beyond = np.cumsum(stages[::-1], axis=0)[::-1]
    orders = np.arange(1, shape + 1)[:, None]
    creep = ladder.creep

    def tail_transform(r: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the integral of exp(r y) times the ladder tail, and its derivative."""
        ratios = (rates / (rates - r[:, None]))[:, None, :]
        terms = beyond / rates * ratios**orders
        value, slope = terms.sum(axis=(1, 2)), (terms * orders * ratios / rates).sum(axis=(1, 2))
        return value + 1 / creep, slope

    # The roots solve r * tail_transform(r) = 1 - q. Eigenvalues come near them, and Newton's method ends.
    roots = -np.linalg.eigvals(_generator(stages, rates, creep))
    with np.errstate(all="ignore"):
        for _ in range(20):
            value, slope = tail_transform(roots)
            change = (roots * value - ladder.escape) / (value + roots * slope)
            roots = roots - change
            if (np.abs(change) <= 1e-14 * np.abs(roots)).all():
                break
        coefficients = ladder.escape / (roots * (value + roots * slope))
        at_zero = ladder.mass if creep == np.inf else 1.0
        sound = (
            (np.abs(change) <= 1e-11 * np.abs(roots)).all()
            and (roots.real > 0).all()
            and (np.abs(1 - roots[:, None] / rates) > 1e-6).all()
            and abs(coefficients.sum() - at_zero) <= 1e-10 * at_zero
        )
    return ExponentialSum(coefficients, roots) if sound else None


def _generator(stages: Array, rates: Array, creep: float) -> Array:
    """Return the rates at which the maximal loss, read as a Markov chain, moves among its stages."""
    speeds = np.tile(rates, len(stages))
    last = slice(rates.size)
    moves = np.diag(-speeds) + np.diag(speeds[rates.size :], -rates.size)[: speeds.size, : speeds.size]
    if creep == np.inf:
        moves[last] += np.outer(rates, stages)
        return moves
    moves = np.pad(moves, (0, 1))
    moves[last, -1] = rates
    moves[-1] = creep * np.append(stages, -1)
    return moves


def walk_sum(claims: Risk, log_factor: Callable[[float], float]) -> ExponentialSum | None:
    r"""Return psi for a mixture of exponential claims, when Lundberg's equation is M(r) g(r) = 1.

    `log_factor` is :math:`\log g`. One root lies below the least rate :math:`\beta_j`, and one between
    each two, and

    .. math:: C_i = \prod_j (1 - R_i / \beta_j) \prod_{j \ne i} R_j / (R_j - R_i).
    """
    from scipy.optimize import brentq

    mixture = erlang_mixture(claims)
    if mixture is None or mixture[2] > 1:
        return None
    weights, rates, _ = mixture

    def excess(r: float) -> float:
        log_g = log_factor(r)
        return float(np.exp(log_g) * np.sum(weights / (rates - r)) + np.expm1(log_g) / r)

    roots = np.empty(rates.size)
    for i, rate in enumerate(rates):
        low, high = (rates[i - 1] * (1 + 1e-6) if i else 1e-100 * rate), rate * (1 - 1e-6)
        if not (low < high and excess(low) < 0 < excess(high)):
            return None
        roots[i] = brentq(excess, low, high, xtol=1e-300, rtol=1e-15, maxiter=500)
    others = 1 - roots[:, None] / roots + np.eye(roots.size)
    return ExponentialSum(np.prod((1 - roots[:, None] / rates) / others, axis=1), roots)
