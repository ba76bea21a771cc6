r"""A total's tiny tail probabilities, to their own relative accuracy, by exponential tilting.

Weighting each outcome by :math:`e^{tS}` gives a total of the same kind, and for the right t its bulk lies at
the amount x that is asked about. A Fourier transform finds that bulk to many digits, and the weights are then
taken off again. Claims are first capped where one alone would carry the total past x. That leaves
:math:`P(S > x)` as it is, and lets a heavy tail be tilted too.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._types import Array
from ..risks import Binomial, Constant, Discrete, NegativeBinomial, Poisson, Risk
from ._enumeration import Atoms
from ._inversion import Claim, cubic_shares, tail_of
from ._lattice import Table, discrete_total
from ._terms import Term, log_pgf

_AGREEMENT = 2e-4  # between three successive grids, for a promise of 1e-3
_FAINTEST = -17.0  # The least logarithm of a probability over Chernoff's bound that stands clear of rounding.
_MOST_POINTS = 2**20
_RUNGS = (4, 32, 256)  # Amounts share a tilt, on ladders with so many rungs to each doubling.


class _Unreachable(Exception):
    """The tilted law cannot be computed."""


def _log_sum(logs: Array) -> Any:
    top = logs.max(axis=-1, keepdims=True)
    return top[..., 0] + np.log(np.exp(logs - top).sum(axis=-1))


def _tilted_list(values: Array, logs: Array, cut_short: bool) -> Discrete:
    """Return the law with these log weights, unless it leans on the end of a list that was `cut_short`."""
    masses = np.exp(logs - _log_sum(logs))
    if cut_short and masses[-1] > 1e-14:
        raise _Unreachable
    return Discrete._trusted(values[masses > 0], masses[masses > 0])


def _tilted_count(count: Risk, s: float) -> Risk:
    """Return the count with its probabilities weighted by exp(s N)."""
    if not np.isfinite(cgf := count.cgf(s)):
        raise _Unreachable
    if isinstance(count, Poisson):
        return Poisson(mean=np.exp(np.log(count.mean()) + s))
    if isinstance(count, Binomial):
        return Binomial(n=count.n, p=1 / (1 + np.exp(np.log1p(-count.p) - np.log(count.p) - s)))
    if isinstance(count, NegativeBinomial):
        return NegativeBinomial(size=count.size, p=min(count.p * np.exp(-cgf / count.size), 1.0))
    numbers, chances = count.atoms()
    return _tilted_list(numbers, np.log(chances) + s * numbers, chances[-1] < 1e-100)


def _scan(cgf: Callable[[Array], Array], x: float, low: float, high: float) -> tuple[Array, Array]:
    """Return rising t, crowded where Chernoff's bound on P(S > x) is least, and the cgf at each."""
    t = np.append(0.0, np.geomspace(low, high, 30))
    values = np.append(0.0, cgf(t[1:]))
    for _ in range(3):
        best = int(np.argmin(values - t * x))
        more = np.linspace(t[max(best - 1, 0)], t[min(best + 1, t.size - 1)], 18)[1:-1]
        t, kept = np.unique(np.append(t, more), return_index=True)
        values = np.append(values, cgf(more))[kept]
    return t, values


class _AtomSums(NamedTuple):
    """The tilted law of the outcomes in which every claim is an atom, and their cgf."""

    table: Table
    t: float
    cgf: float

    @property
    def exact(self) -> bool:
        """Whether the outcomes are all in their true places."""
        return self.table.floor < 1e-10

    def logsf(self, x: Array) -> Array:
        """Return the logarithm of their probability above each amount, with the tilt taken off."""
        values, masses = self.table.law.atoms()
        tail = np.append(np.logaddexp.accumulate((np.log(masses) - self.t * values)[::-1])[::-1], -np.inf)
        return self.cgf + tail[np.searchsorted(values, x + 1e-14 * np.abs(x), side="right")]

    def largest_near(self, x: Array, reach: float) -> Array:
        """Return the largest tilted probability within `reach` of each amount."""
        values, masses = self.table.law.atoms()
        ends = np.searchsorted(values, [x - reach, x + reach]).T
        return np.array([masses[low:high].max(initial=0.0) for low, high in ends])


def _atom_sums(terms: Sequence[Term], atoms: list[Atoms], t: float, whole: bool) -> _AtomSums | None:
    """Add up the tilted `atoms`; None if the outcomes are so many that none of them is likely.

    If the atoms stand for the `whole` law, their list must reach far enough.
    """
    tilted, cgf = [], 0.0
    for (count, claims), (values, masses) in zip(terms, atoms, strict=True):
        logs = np.log(masses) + t * values
        s = float(_log_sum(logs)) if values.size else -800.0
        cgf += count.cgf(s)
        if values.any() and (number := _tilted_count(count, s)).mean() > 0:
            cut_short = whole and values[-1] < claims.support()[1] * (1 - 1e-12)
            tilted.append(Term(number, _tilted_list(values, logs, cut_short)))
    table = discrete_total(tilted) if tilted else Table(Constant(0), 0.0)
    return None if table is None else _AtomSums(table, t, cgf)


class _DiscreteTilt:
    """The tail, up to `top`, of a total of discrete claims."""

    def __init__(self, terms: Sequence[Term], top: float) -> None:
        self._terms, self._atoms = terms, [term.claims.atoms() for term in terms]
        largest = max(np.abs(values).max() for values, _ in self._atoms)
        t, cgf = _scan(self._cumulants, top, 1e-9 / largest, 1e6 / largest)
        best = np.argmin(cgf - t * top)
        self.t, self.cgf = float(t[best]), float(cgf[best])

    def _cumulants(self, t: Array) -> Array:
        inner = (_log_sum(np.log(masses) + np.outer(t, values)) for values, masses in self._atoms)
        return np.sum([term.count.cgf(s) for term, s in zip(self._terms, inner, strict=True)], axis=0)

    @cached_property
    def _sums(self) -> _AtomSums | None:
        return _atom_sums(self._terms, self._atoms, self.t, whole=True)

    def logsf(self, x: Array) -> Array:
        """Return log P(S > x), or NaN where this tilt cannot vouch for it."""
        if self._sums is None or not self._sums.exact:
            raise _Unreachable
        logs, error = self._sums.logsf(x), self.cgf - self.t * x + np.log(self._sums.table.floor)
        return np.where(error - logs < math.log(_AGREEMENT), logs, np.nan)


class _GridTilt:
    """The tail, up to `top`, of any total that is almost never below `bottom`."""

    def __init__(self, terms: Sequence[Term], claims: list[Claim], bottom: float, top: float) -> None:
        self._terms, self._claims, gap = terms, claims, top - bottom
        reach = [gap + max(claim.risk.ppf(0.5), 0.0) for claim in claims]
        if all(claim.low >= 0 for claim in claims):
            reach = [min(one, top) for one in reach]
        self._caps = [max(one, claim.low) + gap / 100 for one, claim in zip(reach, claims, strict=True)]
        spans = [min(cap, claim.high) - claim.low for cap, claim in zip(self._caps, claims, strict=True)]
        for cells in (2**8, 2**13):
            self._pieces = [
                self._areas(claim, claim.low + np.linspace(0, span or gap, cells + 1))
                for claim, span in zip(claims, spans, strict=True)
            ]
            t, cgf = _scan(self._cumulants, top, 0.01 / gap, 4 * cells / (max(spans) or gap))
            bound = cgf - t * top
            if bound[-1] > bound.min():
                break
        # A little less than the best tilt costs a digit, and needs a far shorter grid.
        k = max(int(np.argmax(bound <= bound.min() + 2)), 1)
        self.t, self.cgf, self._step = float(t[k]), float(cgf[k]), min(gap / 1024, 0.25 / t[k])
        # By Chernoff's bound again, what wraps round a period this long is lost in the rounding.
        periods = (bound - bound[k] + 32) / np.abs(t - t[k])
        self._period = max(periods[:k].min(), periods[k + 1 :].min(initial=np.inf))
        self._span = max(spans)
        self._grids: dict[int, tuple[float, Array]] = {}

    @staticmethod
    def _areas(claim: Claim, edges: Array) -> tuple[Array, Array]:
        """Return Gauss's nodes, and the logarithms of their shares of the area under the claim's tail."""
        x, weights = claim.nodes(edges, 1.5)
        return x, np.log(weights) + claim.risk.logsf(x)

    def _cumulants(self, t: Array) -> Array:
        total = np.zeros(t.size)
        for (count, _), claim, (x, logs) in zip(self._terms, self._claims, self._pieces, strict=True):
            growth = np.nan_to_num(_log_sum(logs + np.outer(t, x - claim.low)), nan=-np.inf) + np.log(t)
            total += count.cgf(t * claim.low + np.logaddexp(0, growth))
        return total

    @cached_property
    def _separated(self) -> tuple[list[Atoms], _AtomSums | None]:
        """The claims' atoms and their sums, whose jumps a grid would blur."""
        listed = [term.claims.atoms() for term in self._terms]
        atoms = [(v[v < cap], p[v < cap]) for (v, p), cap in zip(listed, self._caps, strict=True)]
        logs = (float(_log_sum(np.log(p) + self.t * v)) if v.size else -800.0 for v, p in atoms)
        share = sum(term.count.cgf(s) for term, s in zip(self._terms, logs, strict=True)) - self.cgf
        return atoms, _atom_sums(self._terms, atoms, self.t, whole=False) if share > -30 else None

    def _transform(self, step: float, size: int, atoms: list[Atoms] | None) -> tuple[float, Any]:
        """Return the cgf and the tilted transform of the total on a grid, or of its sums of `atoms`."""
        log_z = self.t * step - 2j * np.pi * np.arange(size // 2 + 1) / size
        cgf, exponent = 0.0, np.zeros(log_z.size, dtype=complex)
        for j, ((count, _), claim) in enumerate(zip(self._terms, self._claims, strict=True)):
            start, end = math.floor(claim.low / step), math.floor(min(self._caps[j], claim.high) / step) + 1
            x, weights = claim.nodes(step * np.arange(start, end + 1), 1.5)
            mass = 1.0 if atoms is None else atoms[j][1].sum()
            if not mass:
                cgf += count.cgf(-800.0)
                continue
            logs = claim.risk.logsf(x) if atoms is None else np.log(tail_of(atoms[j])(x))
            places = x / step - start
            logs = logs + np.log(weights / step) + self.t * step * np.maximum(np.floor(places), 0)
            scale = max(logs.max(), 0.0)
            tail = cubic_shares(places, np.exp(logs - scale), math.exp(self.t * step))
            u = np.expm1(log_z) * np.fft.rfft(np.bincount((np.arange(tail.size) - 1) % size, tail, size))
            rest, rise = mass * math.exp(-scale), u[0].real
            s = np.logaddexp(math.log(mass), scale + np.log(rise)) if rise > 0 else np.log(mass + rise)
            s += self.t * step * start
            u = (u - rise) / (rest + rise)
            u += np.expm1(1j * (start % size) * log_z.imag) * (1 + u) if start else 0
            cgf += count.cgf(s)
            exponent += log_pgf(_tilted_count(count, s), u)
        return cgf, np.exp(exponent) / np.expm1(log_z)

    def _read(self, level: int, x: Array) -> Array:
        """Return the tail of what is left on the grid, divided by Chernoff's bound."""
        from scipy.fft import next_fast_len

        step = self._step / 2**level
        if level not in self._grids:
            if not max(self._period, 2 * self._span) / step < _MOST_POINTS:
                raise _Unreachable
            size = 2 * next_fast_len(math.ceil(self._period / step / 2), real=True)
            cgf, tails = self._transform(step, size, None)
            atoms, sums = self._separated
            if sums and sums.exact:
                own, spikes = self._transform(step, size, atoms)
                tails -= np.exp(own - cgf) * spikes
            tail, growth = np.fft.irfft(tails, size), math.exp(self.t * step)
            # The masses are samples of the density; this corrects their sums to its integrals.
            self._grids[level] = (
                cgf,
                (22 * tail + np.roll(tail, 1) * growth + np.roll(tail, -1) / growth) / 24,
            )
        cgf, tail = self._grids[level]
        k, u = np.divmod(x / step - 0.5, 1)
        a, b, c, d = (tail[((k + j) % tail.size).astype(np.intp)] for j in (-1, 0, 1, 2))
        cubic = b + u * (c - b) + u * (u - 1) * ((2 - u) * (a - 2 * b + c) + (1 + u) * (b - 2 * c + d)) / 6
        return cubic * np.exp(cgf - self.cgf + self.t * step / 2)

    def logsf(self, x: Array) -> Array:
        """Return log P(S > x), or NaN where this tilt cannot vouch for it."""
        bound, result = self.cgf - self.t * x, np.full(x.size, np.nan)
        exact, error = np.zeros(x.size), np.zeros(x.size)
        if sums := self._separated[1]:
            if sums.exact:
                exact, error = np.exp(sums.logsf(x) - bound), error + sums.table.floor
            else:  # They stay on the grid, which blurs the nearest.
                error = sums.largest_near(x, self._step)
            error *= np.exp(sums.cgf - self.cgf)
        wanted = bound < 0
        readings: list[Array] = []
        while wanted.any():
            try:
                last = exact + self._read(len(readings), x)
            except _Unreachable:
                break
            readings.append(last)
            if len(readings) >= 3:
                spread = np.ptp(readings[-3:], axis=0)
                settled = wanted & (spread + error < _AGREEMENT * last) & (last > math.exp(_FAINTEST))
                result[settled] = (bound + np.log(last))[settled]
                wanted &= ~settled & (last + spread > np.maximum(math.exp(_FAINTEST), error / _AGREEMENT))
        return result


class TiltedTail:
    """The far tail of the sum of the `terms`, which lies between `bottom`, all but surely, and `high`."""

    def __init__(self, terms: Sequence[Term], bottom: float, high: float, on_grids: bool) -> None:
        self._terms, self._bottom, self._high = terms, bottom, high
        self._claims = [Claim(term.claims) for term in terms] if on_grids else []
        self._tilt = lru_cache(maxsize=6)(self._new_tilt)

    def _new_tilt(self, top: float) -> _GridTilt | _DiscreteTilt:
        if self._claims:
            return _GridTilt(self._terms, self._claims, self._bottom, top)
        return _DiscreteTilt(self._terms, top)

    def logsf(self, x: Array, least: float) -> Array:
        """Return log P(S > x) for rising amounts, and NaN from the first that cannot be reached.

        A logarithm that is surely below `least` may be returned as ``-inf``.
        """
        result, height = np.full(x.size, np.nan), np.log2(x - self._bottom)
        ladders = [*(self._bottom + 2 ** (np.ceil(height * n) / n) for n in _RUNGS), x]
        tried = np.zeros((len(ladders), x.size), dtype=bool)
        while np.isnan(result).any():
            first = int(np.isnan(result).argmax())
            if tried[:, first].all() or not abs(height[first]) < 900:
                break
            rung = int(tried[:, first].argmin())
            top = ladders[rung][first]
            group = np.isnan(result) & (ladders[rung] == top)
            tried[rung] |= group
            if top >= self._high:
                continue
            tilt = self._tilt(float(top))
            if (lost := group & (tilt.cgf - tilt.t * x < least)).any():
                result[lost.argmax() :] = -np.inf
                group &= ~lost
            try:
                result[group] = tilt.logsf(x[group]) if group.any() else 0.0
            except _Unreachable:
                continue
        return result
