"""Every real root of a sum of exponentials, by Rolle's theorem."""

import numpy as np

from .._types import Array


def forces_of_zero_value(amounts: Array, times: Array) -> Array:
    """All δ, rising, with Σ amounts · exp(−δ · times) = 0. Times rise strictly, and no amount is 0.

    Multiplying the sum by exp(δτ), with τ at a change of sign, and differentiating gives a sum with one
    change fewer, whose roots separate those of the first. A sum with no change of sign has no root.
    """
    signs, logs = np.sign(amounts), np.log(np.abs(amounts))
    times = times - times[0]
    sums = []
    for k in np.flatnonzero(np.diff(signs)):
        sums.append((signs, logs))
        factor = (times[k] + times[k + 1]) / 2 - times
        signs, logs = signs * np.sign(factor), logs + np.log(np.abs(factor))
    roots = np.empty(0)
    for signs, logs in reversed(sums):
        roots = _roots_between(signs, logs - logs.max(), times, roots)
    return roots


def _roots_between(signs: Array, logs: Array, times: Array, turns: Array) -> Array:
    """The roots of a sum that has at most one between neighbouring turning points."""

    def balance(force: Array) -> Array:
        """The sum as a share of the sum of its terms' sizes, which cannot overflow."""
        exponents = logs - force[:, None] * times
        terms = np.exp(exponents - exponents.max(axis=1, keepdims=True))
        return terms @ signs / terms.sum(axis=1)

    # Outside these bounds the first term or the last outweighs all the others.
    spare = np.log(2 * times.size)
    highest = np.max((logs[1:] - logs[0] + spare) / times[1:])
    lowest = np.min((logs[-1] - logs[:-1] - spare) / (times[-1] - times[:-1]))
    edges = np.concatenate([[lowest], turns[(turns > lowest) & (turns < highest)], [highest]])
    values = balance(edges)
    side = np.where(np.abs(values) < 2e-15, 0, np.sign(values))
    crossed = side[:-1] * side[1:] < 0
    low, high, low_side = edges[:-1][crossed], edges[1:][crossed], side[:-1][crossed]
    while (high - low > 1e-17 + 4e-16 * np.abs(low)).any():
        middle = (low + high) / 2
        where = np.sign(balance(middle)) * low_side
        low, high = np.where(where >= 0, middle, low), np.where(where <= 0, middle, high)
    return np.sort(np.concatenate([edges[side == 0], (low + high) / 2]))
