"""What all numbers of claims have in common."""

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import require_real
from .._types import Array, float_or_array
from ..errors import AccuracyError
from ._generic import SAME, slack
from ._risk import Complexes, Risk, Terms

_MOST_TERMS = 20_000_000
_LADDER = np.unique(np.floor(1.5 ** np.arange(-1, 86)))  # from 0 to 1e15


def _whole(x: Array) -> Array:
    return np.floor(x * (1 + SAME))


class Count(Risk):
    """A risk whose values are whole numbers, zero or more: a number of claims."""

    _has_density = False

    def pgf(self, z: ArrayLike) -> Any:
        """Probability generating function, :math:`E z^N`, for real or complex `z`.

        It is ``inf`` outside its circle of convergence.
        """
        z = np.asarray(z) if np.iscomplexobj(z) else require_real(z=z)
        with np.errstate(all="ignore"):
            values = self._pgf(np.atleast_1d(z)).reshape(z.shape)
            if (abscissa := self.mgf_abscissa()) < np.inf:
                values = np.where(np.abs(z) < np.exp(abscissa) + 1e-12 * (abscissa == 0), values, np.inf)
        return values[()] if np.iscomplexobj(values) else float_or_array(values)

    def panjer_parameters(self) -> tuple[float, float] | None:
        """Return :math:`(a, b)` if :math:`p_n = (a + b/n)\\,p_{n-1}` for every :math:`n \\ge 1`, else None."""
        return None

    @abstractmethod
    def _logpmf(self, n: Array) -> Array:
        """Return log P(N = n) for whole numbers in the support."""

    @abstractmethod
    def _above(self, n: Array) -> Array:
        """Return P(N > n) for whole numbers."""

    @abstractmethod
    def _up_to(self, n: Array) -> Array:
        """Return P(N <= n) for whole numbers."""

    @abstractmethod
    def _pgf(self, z: Any) -> Any: ...

    def _sf(self, x: Array) -> Array:
        return self._above(_whole(x))

    def _cdf(self, x: Array) -> Array:
        return self._up_to(_whole(x))

    def _logsf(self, x: Array) -> Array:
        n = _whole(x)
        logs = np.log(self._above(n))
        if (far := logs < -600).any():
            # So far out the terms fall at least geometrically: add some, and the rest as a geometric series.
            following = n[far, None] + np.arange(1, 65)
            terms = self._log_masses(following.ravel()).reshape(following.shape)
            ratio = np.nan_to_num(terms[:, -1] - terms[:, -2], nan=-np.inf)
            terms[:, -1] -= np.log(-np.expm1(np.minimum(ratio, -1e-16)))
            logs[far] = np.logaddexp.reduce(terms, axis=1)
        return logs

    def _log_masses(self, n: Array) -> Array:
        low, high = self.support()
        return np.where((n >= low) & (n <= high), self._logpmf(np.clip(n, low, high)), -np.inf)

    def _pmf(self, x: Array) -> Array:
        n = np.round(x)
        return np.where(np.abs(x - n) <= SAME * n, np.exp(self._log_masses(n)), 0.0)

    def _span(self, terms: Terms, points: Array) -> Array | float:
        """Return the counts whose terms matter, or the sum itself if it is infinite."""
        low, high = self.support()
        bulk = np.round(self.mean() + self.std() * np.linspace(-12, 12, 9)) if self.var() < np.inf else []
        near = np.floor(points[np.abs(points) < 1e15])
        probes = np.unique(np.clip(np.concatenate([_LADDER, bulk, near, near + 1]), low, high))
        values = terms(probes, self._logpmf(probes))
        if not np.isfinite(values).all():
            return float(values[~np.isfinite(values)].sum())
        sizes = np.abs(values) * (probes + 1)
        matter = np.flatnonzero(sizes > 1e-20 * sizes.max())
        if high == np.inf and sizes[-1] >= sizes[-2] > 0:
            return float(values[-1] * np.inf)
        # The bulk of the law is always summed: a function may vanish at every probe and not between them.
        matter = np.append(matter, np.searchsorted(probes, np.clip(bulk, low, high)))
        first, last = (
            probes[max(int(matter.min()) - 1, 0)],
            probes[min(int(matter.max()) + 1, probes.size - 1)],
        )
        if last - first > _MOST_TERMS:
            raise AccuracyError(f"{self!r} spreads over too many values to add up. Use a continuous law.")
        return np.arange(first, last + 1)

    def _integrate(self, terms: Terms, points: Array) -> float:
        n = self._span(terms, points)
        return n if isinstance(n, float) else float(terms(n, self._logpmf(n)).sum())

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):
            n = np.asarray(self._span(lambda _, logs: 1.0 * (logs > -745), np.empty(0)))
            masses = np.exp(self._logpmf(n))
        return n[masses > 0], masses[masses > 0]

    def _atoms(self) -> tuple[Array, Array]:
        return self._table

    def _quantile(self, level: Array, tail: bool, upper: bool) -> Array:
        margin = slack(level) * (1 if upper else -1)

        def reached(n: Array) -> Any:
            return level - self.sf(n) >= margin if tail else self.cdf(n) - level >= margin

        low, high = self.support()
        below, above = np.full(level.size, low - 1), np.full(level.size, min(high, 2.0**46))
        while (above - below > 1).any():
            middle = np.ceil(np.minimum((below + above) / 2, 4 * below + 8 + 2 * min(self.mean(), 1e6)))
            done = reached(middle) | (middle == above)
            below, above = np.where(done, below, middle), np.where(done, middle, above)
        return above

    def _stop_loss(self, d: Array) -> Array:
        from ._discrete import Discrete

        table = Discrete._trusted(*self._table)
        return table.stop_loss(d)

    def _laplace(self, s: Complexes) -> Complexes:
        return self._pgf(np.exp(-s))
