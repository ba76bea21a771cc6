"""Convolution of atoms at arbitrary places, for as long as they can be listed."""

import numpy as np

from .._types import Array
from ..risks import Risk
from ..risks._discrete import merged
from ._terms import log_pgf

Atoms = tuple[Array, Array]

NEGLIGIBLE = 1e-20
_MOST_PAIRS = 6_000_000
_COST_OF_A_CALL = 500


class TooManyAtoms(Exception):
    """The atoms cannot be listed in reasonable time."""


class Enumerator:
    """Adds up independent discrete amounts, whose probabilities may sum to less than 1, within a budget.

    Outcomes less likely than `cutoff` are dropped. A complex amount carries a label in its imaginary part.
    """

    def __init__(self, cutoff: float = NEGLIGIBLE / 1000, pairs: int = _MOST_PAIRS) -> None:
        self._cutoff, self._pairs_left = cutoff, pairs
        self._weight = 1.0  # The most that the sum in hand will be multiplied by.

    def convolve(self, *laws: Atoms) -> Atoms:
        """Return the atoms of the sum."""
        values, masses = laws[0]
        for other_values, other_masses in laws[1:]:
            pairs = values.size * other_values.size
            self._pairs_left -= pairs + _COST_OF_A_CALL
            if self._pairs_left < 0 or pairs > _MOST_PAIRS:
                raise TooManyAtoms
            i, j = np.nonzero(np.outer(masses * self._weight, other_masses) > self._cutoff)
            values, masses = joined([(values[i] + other_values[j], masses[i] * other_masses[j])])
        return values, masses

    def compound(self, count: Risk, claims: Atoms) -> Atoms:
        """Return the atoms of the sum of `count` claims."""
        mass = min(claims[1].sum(), 1.0)
        if not claims[0].any():
            return np.zeros(1), np.exp(log_pgf(count, np.array([mass - 1])))
        numbers, chances = count.atoms()
        matter = chances * mass**numbers > max(self._cutoff, NEGLIGIBLE)
        numbers, chances = numbers[matter].astype(np.int64), chances[matter]
        parts, power, reached = [], (np.zeros(1), np.ones(1)), 0
        for k, number in enumerate(numbers):
            self._weight = chances[k:].max()
            power, reached = self._add_copies(power, claims, number - reached), number
            parts.append((power[0], chances[k] * power[1]))
        self._weight = 1.0
        return joined(parts)

    def _add_copies(self, total: Atoms, law: Atoms, copies: int) -> Atoms:
        # Doubling saves work only if many sums coincide, as they do with two values.
        while copies > 1 and (law[0].size <= 2 or copies > 200):
            total = self.convolve(total, law) if copies % 2 else total
            law, copies = self.convolve(law, law), copies // 2
        return self.convolve(total, *[law] * copies)


def joined(parts: list[Atoms]) -> Atoms:
    """Return the atoms of all the parts as one rising list."""
    values = np.concatenate([np.empty(0), *(part[0] for part in parts)])
    masses = np.concatenate([np.empty(0), *(part[1] for part in parts)])
    if not values.size:
        return values, masses
    if np.iscomplexobj(values):
        order = np.lexsort((values.real, values.imag))
        values = values[order]
        starts = np.flatnonzero(np.append(True, np.abs(np.diff(values)) > 1e-14 * np.abs(values.real[1:])))
        return values[starts], np.add.reduceat(masses[order], starts)
    if values.min() < 0:  # Gains and losses that cancel must land on zero itself.
        values = np.where(np.abs(values) < 1e-14 * -values.min(), 0.0, values)
    return merged(values, masses)
