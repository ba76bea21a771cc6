"""Value each distinct policy once: 100,000 policies have only a few thousand pairs of age and term."""

from collections.abc import Callable

import numpy as np

from .._checks import require_broadcast
from .._types import Array, Floats, float_or_array


def distinct(*columns: Array) -> tuple[list[Array], "np.ndarray"]:
    """The different rows of some columns of one length, and where each row is among them.

    Rows of very many kinds are not worth sorting, and come back as they are.

    >>> distinct(np.array([40.0, 30.0, 40.0]), np.array([5.0, 5.0, 5.0]))
    ([array([30., 40.]), array([5., 5.])], array([1, 0, 1]))
    """
    size = columns[0].size
    as_given = list(columns), np.zeros(size, dtype=np.intp)
    if size < 2:
        return as_given
    key, kinds, values = as_given[1], 1, []
    for column in columns:
        levels, codes = _levels(column)
        values.append(levels)
        if levels.size > 1:
            key = codes if kinds == 1 else key * levels.size + codes
            kinds *= levels.size
            if kinds > 8 * size + 50_000:
                return list(columns), np.arange(size)
    seen = np.zeros(kinds, dtype=bool)
    seen[key] = True
    places = np.unravel_index(np.flatnonzero(seen), [levels.size for levels in values])
    return [levels[place] for levels, place in zip(values, places, strict=True)], (seen.cumsum() - 1)[key]


def _levels(column: Array) -> tuple[Array, "np.ndarray"]:
    """Values that include all those of the column, and the place of each. Whole numbers need no sort."""
    if column.strides == (0,):
        return column[:1], np.empty(0, dtype=np.intp)
    if (top := column.max()) < 256:
        whole = column.astype(np.intp)
        if (whole == column).all():
            return np.arange(top + 1), whole
    return np.unique(column, return_inverse=True)


def each_once(value: Callable[..., Array], **arrays: Array) -> Floats:
    """Broadcast the arrays, and apply `value` to their distinct combinations, as flat arrays."""
    shaped = require_broadcast(**arrays)
    columns, place = distinct(*(array.reshape(-1) for array in shaped))
    values = value(*columns) if place.size else np.empty(0)
    return float_or_array(values[place].reshape(shaped[0].shape))
