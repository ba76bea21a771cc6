"""The three rules for survival between birthdays.

Each method takes the year's probabilities p and q = 1 − p, and a fraction 0 ≤ f < 1 of the year. Both p
and q are passed because either may be too small to recover from the other.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._types import Array

Formula = Callable[[Array, Array, Array], Array]


class Rule(NamedTuple):
    """Survival from the birthday to the fraction f of the year, and the force there."""

    survival: Formula
    force: Formula


def yearly_force(p: Array, q: Array) -> Array:
    """−ln p."""
    return np.where(q < 0.5, -np.log1p(-q), -np.log(p))


RULES = {
    "udd": Rule(
        survival=lambda p, q, f: 1 - f * q,
        force=lambda p, q, f: q / (1 - f * q),
    ),
    "constant_force": Rule(
        survival=lambda p, q, f: p**f,
        force=lambda p, q, f: yearly_force(p, q),
    ),
    "balducci": Rule(
        survival=lambda p, q, f: np.where(f == 0, 1.0, p / (p + f * q)),
        force=lambda p, q, f: q / (p + f * q),
    ),
}
