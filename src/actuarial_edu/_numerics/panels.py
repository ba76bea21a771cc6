"""Integrals of one function over many finite intervals, each of which continues a running total."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._types import Array
from .adaptive import integrate_many

_TOLERANCE = 1e-13
_BATCH = 4096


def integrate_panels(f: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, scale: ArrayLike) -> Array:
    """Integrate f from each `low` to its `high`, to 1e-13 of the integral plus its `scale`."""
    low, high, scale = np.broadcast_arrays(low, high, np.maximum(scale, 1e-200))
    total = np.zeros(low.shape)
    wide = np.flatnonzero(high > low)
    for first in range(0, wide.size, _BATCH):
        batch = wide[first : first + _BATCH]
        total.flat[batch] = _scaled(f, low.flat[batch], high.flat[batch], scale.flat[batch])
    return total


def _scaled(f: Callable[[Array], Array], low: Array, high: Array, scale: Array) -> Array:
    # Beside a pole, rounding the nodes to floats moves the values by more than the tolerance.
    with np.errstate(over="ignore"):
        noise = 16 * np.spacing(high) * np.abs(f((low + high) / 2)) / _TOLERANCE
    count, scale = low.size, scale + np.where(np.isfinite(noise), noise, 0)
    return scale * integrate_many(
        lambda x, k: f(x) / scale[k], low, high, np.arange(count), count, rtol=_TOLERANCE, atol=_TOLERANCE
    )
