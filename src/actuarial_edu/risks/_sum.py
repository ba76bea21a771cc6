"""The sum of independent risks."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from .._numerics.estimates import estimated_tails
from .._numerics.tabulation import LogTable
from .._types import Array
from ..errors import AccuracyError, NoSolutionError
from . import _convolution
from ._affine import Affine
from ._discrete import Discrete, merged
from ._generic import SAME, near_estimates, quantile, tidy_sum
from ._risk import Complexes, Risk, Terms

_MOST_PAIRS = 20_000_000
_LADDER = 64.0 ** np.arange(-160, 57)
_DEEPEST = 10  # convolutions one inside another
_MOST_TERMS = 100


def independent_sum(first: Risk, second: Risk) -> Risk:
    """Return the law of the sum, in closed form if there is one."""
    for one, other in ((first, second), (second, first)):
        if isinstance(one, Discrete) and one.values.size == 1:
            return other + float(one.values[0])
        if (closed := one._plus(other)) is not None:
            return closed
        if isinstance(one, Affine) and one._shift:
            return one._scale * one._base + other + one._shift
    if isinstance(first, Discrete) and isinstance(second, Discrete):
        return Discrete._trusted(*convolve_atoms(first, second))
    if first._has_density and not second._has_density:
        first, second = second, first
    # Keep the purely discrete part outermost, where adding it up is exact.
    for one, other in ((first, second), (second, first)):
        if isinstance(one, Sum) and one._has_density and not one._first._has_density:
            atoms, rest = one._first, one._second
            return atoms + (rest + other) if other._has_density else (atoms + other) + rest
    return Sum(first, second)


def convolve_atoms(first: Risk, second: Risk) -> tuple[Array, Array]:
    """Return the atoms of the sum."""
    (x, p), (y, q) = first.atoms(), second.atoms()
    if x.size * y.size > 100_000 and min(x.size, y.size) > 1:
        step = min(np.diff(x).min(), np.diff(y).min())
        places = [(values - values[0]) / step for values in (x, y)]
        lengths = places[0][-1] + 1, places[1][-1] + 1
        on_grid = all(np.abs(k - k.round()).max() < 1e-4 for k in places)
        if on_grid and lengths[0] * lengths[1] < min(1000.0 * x.size * y.size, 1e11):
            i, j = (k.round().astype(np.intp) for k in places)
            step = (x[-1] - x[0]) / i[-1]
            if all(np.abs(v[0] + step * k - v).max() <= SAME * np.abs(v).max() for v, k in ((x, i), (y, j))):
                masses = np.convolve(np.bincount(i, p), np.bincount(j, q)).astype(float)
                return x[0] + y[0] + step * np.arange(masses.size), masses
    if x.size * y.size > _MOST_PAIRS:
        raise AccuracyError(
            f"The sum would have up to {x.size} × {y.size} values, too many for memory. "
            "Put both risks on one grid first, with discretize."
        )
    return merged(tidy_sum(x[:, None], y).ravel(), np.outer(p, q).ravel())


class Sum(Risk):
    """``first + second``, independent. If only one of them has a density, it is the second."""

    _is_formula = True
    _first: Risk
    _second: Risk
    _inner: bool

    def __init__(self, first: Risk, second: Risk, inner: bool = False) -> None:
        # A sum inside another is read from its tables, or the work would multiply with each level.
        self._first, self._second = (
            Sum(risk._first, risk._second, True) if isinstance(risk, Sum) and not risk._inner else risk
            for risk in (first, second)
        )
        self._inner = inner
        self._depth: int = 1 + max(risk._depth if isinstance(risk, Sum) else 0 for risk in (first, second))
        if self._depth >= _MOST_TERMS:
            raise self._too_long()

    def _too_long(self) -> AccuracyError:
        return AccuracyError(
            f"A sum of {self._depth + 1} risks with no closed form is too long to work out term by term. "
            "Use Portfolio([(copies, risk), ...]) from actuarial_edu.aggregate."
        )

    def __repr__(self) -> str:
        return f"{self._first!r} + {self._second!r}"

    def support(self) -> tuple[float, float]:
        (a, b), (c, d) = self._first.support(), self._second.support()
        return a + c, b + d

    def mean(self) -> float:
        if np.isnan(mean := self._first.mean() + self._second.mean()):
            raise NoSolutionError(f"{self!r} has no mean: its gains and its losses both have infinite means.")
        return mean

    def var(self) -> float:
        return self._first.var() + self._second.var()

    def _third_cumulant(self) -> float:
        return self._first._third_cumulant() + self._second._third_cumulant()

    def _moment(self, k: float) -> float:
        if k not in (2, 3) or np.isinf(self.var()):
            return super()._moment(k)
        mean, variance = self.mean(), self.var()
        return variance + mean**2 if k == 2 else self._third_cumulant() + 3 * mean * variance + mean**3

    @cached_property
    def _tables(self) -> dict[str, Callable[[Array], Array]]:
        """Return the logarithms of the survival function, distribution function and density."""
        if self._depth > _DEEPEST and self._has_density:
            raise self._too_long()
        direct = {"sf": _convolution.log_sf, "cdf": _convolution.log_lower_tail, "pdf": _convolution.log_pdf}
        functions = {name: partial(f, self._first, self._second) for name, f in direct.items()}
        if not self._first._has_density:
            return dict(functions)
        (low, high), centre = self.support(), np.median(self._marks)
        ladders = [low + _LADDER, high - _LADDER]
        if np.isinf(low):
            spread = _LADDER[np.median(np.abs(self._marks - centre)) < 64 * _LADDER]
            ladders += [centre - spread, centre + spread]
        edges = np.unique(np.concatenate([*ladders, self._knots()]))
        edges = edges[np.isfinite(edges) & (edges >= low) & (edges <= high)]
        return {name: LogTable(f, edges, self._atoms()[0], self._inner) for name, f in functions.items()}

    def _ingredients(self) -> list[Risk]:
        return [self._first, self._second]

    def _logsf(self, x: Array) -> Array:
        with estimated_tails():
            logs = np.minimum(self._tables["sf"](x), 0.0)
        if (far := near_estimates(self, np.exp(logs))).any():
            raise AccuracyError(
                f"x = {x[far][0]:.6g} is too far out in the tail of {self!r} to be computed term by term. "
                "Add the terms with Portfolio, or use 1 - cdf(x) if an absolute error will do."
            )
        return logs

    def _sf(self, x: Array) -> Array:
        return np.exp(self._logsf(x))

    def _cdf(self, x: Array) -> Array:
        with estimated_tails():
            return np.minimum(np.exp(self._tables["cdf"](x)), 1.0)

    def _logpdf(self, x: Array) -> Array:
        return self._tables["pdf"](x)

    @cached_property
    def _joined_atoms(self) -> tuple[Array, Array]:
        return convolve_atoms(self._first, self._second)

    def _atoms(self) -> tuple[Array, Array]:
        return self._joined_atoms

    @cached_property
    def _has_density(self) -> bool:
        return self._second._has_density

    def _corners(self) -> Array:
        return _convolution.corners(self._first, self._second)

    def _landmarks(self) -> Array:
        def spaced(marks: Array) -> Array:
            return marks[np.linspace(0, marks.size - 1, 13).round().astype(int)]

        marks = [self._corners()]
        for one, other in ((self._first, self._second), (self._second, self._first)):
            values, masses = one._atoms()
            marks.append(np.add.outer(values[masses > 1e-18], other._marks).ravel())
        if self._first._has_density:
            marks.append(spaced(self._first._marks) + spaced(self._second._marks))
        return np.concatenate(marks)

    def _integrate(self, terms: Terms, points: Array) -> float:
        if self._first._has_density or not self._has_density:
            return super()._integrate(terms, points)

        def given(value: float, log_mass: float) -> float:
            return self._second._integrate(lambda y, logs: terms(y + value, logs + log_mass), points - value)

        values, masses = self._first.atoms()
        return sum(map(given, values, np.log(masses)))

    def _stop_loss(self, d: Array) -> Array:
        if self._first._has_density or not self._has_density:
            return super()._stop_loss(d)
        second = self._second
        return np.exp(_convolution.over_atoms(self._first, second, lambda y: np.log(second.stop_loss(y)), d))

    def _quantile(self, level: Array, tail: bool, upper: bool) -> Array:
        if not self._first._has_density:
            return super()._quantile(level, tail, upper)
        # The sum can pass a + b only if the first passes a or the second passes b.
        below, beyond = (1 - level, level) if tail else (level, 1 - level)
        low = self._first.ppf(below / 3) + self._second.ppf(below / 3)
        high = self._first.isf(beyond / 3) + self._second.isf(beyond / 3)
        return quantile(self, level, tail, upper, (low, high))

    def _sample(self, size: int, rng: "np.random.Generator") -> Array:
        return self._first._sample(size, rng) + self._second._sample(size, rng)

    def _abscissae(self) -> tuple[float, float]:
        (a, b), (c, d) = self._first._abscissae(), self._second._abscissae()
        return max(a, c), min(b, d)

    def _converges(self, t: Array) -> NDArray[np.bool_]:
        return self._first._converges(t) & self._second._converges(t)

    def _cgf(self, t: Array) -> Array:
        return self._first._cgf(t) + self._second._cgf(t)

    def _tilted_mean(self, t: Array) -> Array:
        return self._first._tilted_mean(t) + self._second._tilted_mean(t)

    def _laplace(self, s: Complexes) -> Complexes:
        return self._first._laplace(s) * self._second._laplace(s)
