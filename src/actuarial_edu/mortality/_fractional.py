"""The three rules for survival between birthdays.

Each formula takes the year's probabilities p and q = 1 − p, and a fraction f of the year. Both p
and q are passed because either may be too small to recover from the other.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._types import Array

Formula = Callable[[Array, Array, Array], Array]


class Rule(NamedTuple):
    """Survival from the birthday to the fraction f, the force there, and the time lived by then."""

    survival: Formula
    force: Formula
    lived: Formula


def yearly_force(p: Array, q: Array) -> Array:
    """−ln p."""
    return np.where(q < 0.5, -np.log1p(-q), -np.log(p))


def _limits(p: Array, q: Array, f: Array, lived: Array) -> Array:
    """The time lived, with its limits where the formula is 0/0: nobody dies, or everyone at once."""
    return np.where(q == 0, f, np.where(p == 0, 0.0, lived))


RULES = {
    "udd": Rule(
        survival=lambda p, q, f: 1 - f * q,
        force=lambda p, q, f: q / (1 - f * q),
        lived=lambda p, q, f: f - q * f**2 / 2,
    ),
    "constant_force": Rule(
        survival=lambda p, q, f: p**f,
        force=lambda p, q, f: yearly_force(p, q),
        lived=lambda p, q, f: _limits(p, q, f, -np.expm1(-f * yearly_force(p, q)) / yearly_force(p, q)),
    ),
    "balducci": Rule(
        survival=lambda p, q, f: np.where(f == 0, 1.0, p / (p + f * q)),
        force=lambda p, q, f: q / (p + f * q),
        lived=lambda p, q, f: _limits(p, q, f, p / q * np.log1p(f * q / p)),
    ),
}
