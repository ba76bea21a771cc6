"""Integrals of one function over many finite intervals at once, with NumPy alone."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from ..errors import AccuracyError

_TOLERANCE = 1e-13
_BATCH = 4096
_MOST_PANELS = 400_000


@cache
def _lobatto() -> tuple[Array, Array]:
    """The 11-point rule on [0, 1]. Unlike Gauss's, it sees a jump that lies close to an end."""
    legendre = np.polynomial.Legendre.basis(10)
    nodes = np.concatenate([[-1], np.sort(legendre.deriv().roots()), [1]])
    weights = 1 / legendre(nodes) ** 2
    return (nodes + 1) / 2, weights / weights.sum()


def integrate_panels(
    f: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, scale: ArrayLike = 0
) -> Array:
    """Integrate f from each `low` to its `high`, halving panels until the halves agree with the whole.

    A panel may err by 1e-13 of the integral plus `scale`. The function may jump, and is never asked for
    its value at an end. Where it overflows, the integral is infinite.
    """
    low, high, scale = np.broadcast_arrays(low, high, scale)
    total = np.zeros(low.shape)
    wide = np.flatnonzero(high > low)
    for first in range(0, wide.size, _BATCH):
        batch = wide[first : first + _BATCH]
        total.flat[batch] = _refine(f, low.flat[batch], high.flat[batch], scale.flat[batch])
    return total


def _estimate(f: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """The rule on each panel, and the error that rounding the nodes can cause."""
    nodes, weights = _lobatto()
    width, grain = high - low, np.spacing(np.maximum(np.abs(low), np.abs(high)))
    points = low[:, None] + width[:, None] * nodes
    nudge = np.minimum(2 * grain, width / 2)
    points[:, 0], points[:, -1] = low + nudge, high - nudge
    values = f(points)
    with np.errstate(over="ignore", invalid="ignore"):
        return values @ weights * width, 8 * grain * np.ptp(values[:, 1:-1], axis=1)


def _refine(f: Callable[[Array], Array], low: Array, high: Array, scale: Array) -> Array:
    total, owner = np.zeros(low.size), np.arange(low.size)
    whole, _ = _estimate(f, low, high)
    for _level in range(1100):
        middle = (low + high) / 2
        halves, noise = (
            pair.reshape(2, -1) for pair in _estimate(f, np.append(low, middle), np.append(middle, high))
        )
        with np.errstate(over="ignore", invalid="ignore"):
            better = halves.sum(axis=0)
            size = scale + np.abs(total) + np.bincount(owner, np.abs(better), total.size)
            rough = np.abs(better - whole) > _TOLERANCE * size[owner] + noise.sum(axis=0)
            rough &= high - low > 8 * np.spacing(np.abs(middle))
            total += np.bincount(owner[~rough], better[~rough], total.size)
        if not rough.any():
            return total
        low, high = np.append(low[rough], middle[rough]), np.append(middle[rough], high[rough])
        whole, owner = halves[:, rough].ravel(), np.tile(owner[rough], 2)
        if owner.size > _MOST_PANELS:
            break
    raise AccuracyError(
        f"The function is too rough to integrate near {np.median(low):.6g}. "
        "Smooth it, or list its jumps in breaks."
    )
