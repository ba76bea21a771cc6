"""Type aliases, and the rule that a scalar in gives a float out."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Seed: TypeAlias = "int | np.random.Generator | None"

# A float for scalar arguments and an array otherwise. A union would make every caller narrow it.
Floats: TypeAlias = Any


def float_or_array(values: ArrayLike) -> Floats:
    """Return a Python float for a single value, and an array of floats for several."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array


def read_only(values: ArrayLike) -> Array:
    """Return a copy that nobody can change."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array
