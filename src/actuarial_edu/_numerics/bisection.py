"""Vectorised bisection over the floats themselves, which needs no bracket and no tolerance."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._types import Array

_LARGEST = 1e300


def _rank(x: ArrayLike) -> NDArray[np.int64]:
    """Number the floats in their order."""
    clipped = np.clip(np.asarray(x, dtype=float), -_LARGEST, _LARGEST)
    return np.abs(clipped).view(np.int64) * np.sign(clipped).astype(np.int64)


def _unrank(rank: NDArray[np.int64]) -> Array:
    return np.abs(rank).view(np.float64) * np.sign(rank)


def first_true(
    holds: Callable[[Array], NDArray[np.bool_]], low: ArrayLike, high: ArrayLike, size: int = 1, ways: int = 2
) -> Array:
    """Return, for `size` problems, the least float from `low` to `high` at which `holds` is true.

    `holds` gets an array whose last axis has length `size`, and must turn from false to true just once.
    It is taken to be true at `high`. Each round cuts the range `ways` ways, so a larger value means fewer
    calls on more points. Flat stretches and jumps do no harm, and the ends may be infinite.

    >>> first_true(lambda x: x**3 >= np.array([8, -27]), -np.inf, np.inf, size=2).round(12)
    array([ 2., -3.])
    """
    below = _rank(np.broadcast_to(low, size)) - 1
    above = _rank(np.broadcast_to(high, size))
    steps, columns = np.arange(1, ways, dtype=np.uint64)[:, None], np.arange(size)
    with np.errstate(all="ignore"):
        while ((gap := (above - below).view(np.uint64)) > 1).any():
            offsets = np.minimum(np.maximum(gap // np.uint64(ways), np.uint64(1)) * steps, gap)
            trial = below + offsets.view(np.int64)
            true = holds(_unrank(trial)) | (trial == above)
            first = np.where(true.any(axis=0), true.argmax(axis=0), ways - 1)
            ranks = np.vstack([below, trial, above])
            below, above = ranks[first, columns], ranks[first + 1, columns]
    found = _unrank(above)
    return np.where(np.abs(found) >= _LARGEST, np.copysign(np.inf, found), found) + 0.0
