"""The exact law of a total whose claims are all discrete."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from .._types import Array
from ..risks import Binomial, Discrete, NegativeBinomial, Poisson, Risk
from ._enumeration import Enumerator, TooManyAtoms, joined
from ._panjer import panjer
from ._terms import Term, fixed_number, log_pgf

_SHORT, _LONG, _LONGEST = 2**13, 2**19, 2**23
_FINE = 2**21


class Table(NamedTuple):
    """A law, and the tail probability below which it has lost its relative accuracy."""

    law: Risk
    floor: float


def discrete_total(terms: Sequence[Term]) -> Table | None:
    """Return the law by convolution, Fourier transform or enumeration; None if it has too many atoms."""
    atoms = [term.claims.atoms() for term in terms]
    values = np.abs(np.concatenate([amounts for amounts, _ in atoms]))
    largest, parts = values.max(), _divisions(values)
    width = np.inf
    if parts:
        whole = [
            Term(term.count, Discrete._trusted(np.round(amounts / largest * parts), masses))
            for term, (amounts, masses) in zip(terms, atoms, strict=True)
        ]
        (first, _), (last, far) = _reach(whole, -1), _reach(whole, 1)
        width = last - first + 1
        if far < _SHORT and all(_convolves_quickly(term, far) for term in whole):
            masses = reduce(
                partial(convolve, size=far + 1), (compound_masses(term, far + 1) for term in whole)
            )
            return Table(_on_lattice(0, masses, largest, parts), 1e-280)
    if width > _LONG:
        try:
            adder = Enumerator()
            sums = [adder.compound(term.count, law) for term, law in zip(terms, atoms, strict=True)]
            return Table(Discrete._trusted(*adder.convolve(*sums)), 1e-16)
        except TooManyAtoms:
            if width > _LONGEST:
                return _likely_atoms_and_rounded_rest(terms)
    return Table(_on_lattice(first, _by_transform(whole, first, int(width)), largest, parts or 1), 1e-12)


def _likely_atoms_and_rounded_rest(terms: Sequence[Term]) -> Table | None:
    """Round the claims to a very fine lattice, and then put the likely outcomes back in their true places.

    Return None if no outcome is likely, so that the law is nearly smooth, or if rounding moves it too far.
    """
    atoms = [term.claims.atoms() for term in terms]

    def rounded(step: float) -> list[Term]:
        laws = (Discrete(np.round(values / step), masses) for values, masses in atoms)
        return [Term(term.count, law) for term, law in zip(terms, laws, strict=True)]

    step = max(np.abs(values).max() for values, _ in atoms) / _SHORT
    step *= (_reach(rounded(step), 1)[0] - _reach(rounded(step), -1)[0]) / _FINE
    adder, sums, bias, scatter, variance = Enumerator(1e-6, 30_000_000), [], 0.0, 0.0, 0.0
    try:
        for (count, claims), (values, masses) in zip(terms, atoms, strict=True):
            places = np.round(values / step)
            moves = step * places - values
            bias += count.mean() * (masses @ moves)
            scatter += count.mean() * (masses @ moves**2) + count.var() * (masses @ moves) ** 2
            variance += count.mean() * claims.var() + count.var() * claims.mean() ** 2
            sums.append(adder.compound(count, (values + 1j * places, masses)))
        labelled, likely = adder.convolve(*sums)
    except TooManyAtoms:
        return None
    if not likely.size or not abs(bias) + math.sqrt(scatter) < 2e-4 * math.sqrt(variance) < np.inf:
        return None
    whole = rounded(step)
    first, last = _reach(whole, -1)[0], _reach(whole, 1)[0]
    rest = _by_transform(whole, first, last - first + 1)
    rest -= np.bincount((labelled.imag - first).astype(np.intp), likely, rest.size)
    k = np.flatnonzero(rest > 1e-16)
    values, masses = joined([(labelled.real, likely), ((float(first) + k) * step, rest[k])])
    return Table(Discrete._trusted(values, masses / masses.sum()), 1e-7)


def _divisions(values: Array) -> int | None:
    """Return into how many steps the largest value must be cut for all the others to be whole steps."""
    ratios, parts = values / values.max(), 1
    while (off := np.abs(ratios * parts - np.round(ratios * parts)) > 2e-15 * parts).any():
        finer = math.lcm(parts, Fraction(ratios[off][0]).limit_denominator(_LONGEST).denominator)
        if finer == parts or finer > _LONGEST:
            return None
        parts = finer
    return parts


def _on_lattice(first: int, masses: Array, largest: float, parts: int) -> Risk:
    k = np.flatnonzero(masses > 0)
    return Discrete._trusted((float(first) + k) * largest / parts, masses[k] / masses[k].sum())


def _reach(terms: Sequence[Term], side: int) -> tuple[int, int]:
    """Return the amounts that the total passes, on one side, with probability below 1e-20 and 1e-300.

    They come from Chernoff's bound, P(S > x) <= M(t) exp(-t x), or from the end of the support.
    """
    largest = max(np.abs(term.claims.support()).max() for term in terms)
    t = side * np.geomspace(1e-12, 100, 80) / largest
    cgf, end = np.zeros(t.size), 0.0
    for count, claims in terms:
        values, masses = claims.atoms()
        moments = np.array([np.exp(one * values) @ masses for one in t])
        cgf += count.cgf(np.log(moments))
        extreme = side * claims.support()[side > 0]
        end += extreme * count.support()[int(extreme > 0)] if extreme else 0.0
    near, far = (min(((cgf + depth) / np.abs(t)).min(), end, 1e18) for depth in (46, 690))
    return side * math.ceil(near), side * math.ceil(far)


def _convolves_quickly(term: Term, size: int) -> bool:
    low, high = term.claims.support()
    if low < 0 or high >= _SHORT:
        return False
    return not isinstance(term.count, Discrete) or term.count.support()[1] * size * (high + 20) < 2e8


def convolve(first: Array, second: Array, size: int) -> Array:
    """Return the first `size` probabilities of a sum of whole numbers, less any zeros at the end."""
    masses = np.convolve(first, second)[:size]
    masses[masses < 1e-305] = 0.0
    return masses[: np.flatnonzero(masses)[-1] + 1] if masses.any() else masses[:1]


def compound_masses(term: Term, size: int) -> Array:
    """Return the probabilities of a random sum of whole numbers, each to its own relative accuracy."""
    values, masses = term.claims.atoms()
    claims = np.bincount(values.astype(int), masses).astype(float)
    if isinstance(term.count, Poisson | NegativeBinomial):
        start = float(log_pgf(term.count, np.array(-masses[values > 0].sum())))
        return panjer(*term.count.panjer_parameters(), claims, start, size)
    return by_convolution(term.count, claims, size)


def by_convolution(count: Risk, claims: Array, size: int) -> Array:
    r"""Return :math:`\sum_n P(N = n) f^{*n}`, up to `size` terms."""
    if isinstance(count, Binomial):
        policy = count.p * claims
        policy[0] += 1 - count.p
        total = np.ones(1)
        for digit in f"{count.n:b}":
            total = convolve(total, total, size)
            total = convolve(total, policy, size) if digit == "1" else total
        return total
    numbers, chances = count.atoms()
    total = np.zeros(1)
    for chance in np.bincount(numbers.astype(int), chances)[::-1]:
        total = convolve(total, claims, size)
        total[0] += chance
    return total


def _by_transform(terms: Sequence[Term], first: int, width: int) -> Array:
    """Return the probabilities from `first` on, given that next to none lie outside `width` points."""
    from scipy.fft import irfft, next_fast_len, rfft

    size = next_fast_len(width, real=True)
    back = np.expm1(-2j * np.pi * np.arange(size // 2 + 1) / size)  # z - 1
    exponent, shift = np.zeros(back.size, dtype=complex), 0
    for count, claims in terms:
        values, masses = claims.atoms()
        k = values.astype(np.int64)
        if (number := fixed_number(count)) is not None:
            k, shift = k - k[0], shift + number * int(k[0])
        step = rfft(np.bincount((k % size).astype(np.intp), masses, size)) - 1
        if k[0] >= 0 and k[-1] < size:
            # Near z = 1 the transform less 1 is small, and the tail probabilities give it to more digits.
            tail = np.cumsum(np.bincount(k.astype(np.intp), masses)[::-1])[::-1][1:]
            step = np.where(np.abs(back) * tail.sum() < 1, back * rfft(np.append(tail, 0.0), size), step)
        exponent += log_pgf(count, step)
    masses = np.roll(irfft(np.exp(exponent), size), (shift - first) % size)
    noise = max(-2 * masses.min(), 2e-16 * masses.max())
    return np.where(masses > noise, masses, 0.0)[:width]
