"""What the individual and the collective model have in common."""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .._checks import require_choice, require_positive, require_probability, require_single, require_whole
from .._numerics.adaptive import integrate
from .._numerics.bisection import first_true
from .._numerics.estimates import estimated_tails, estimates_allowed
from .._types import Array
from ..errors import AccuracyError, InputError, NoSolutionError
from ..risks import Constant, Discrete, Risk
from ..risks._risk import Complexes, Terms
from ._discretization import LARGEST, grid_total
from ._far_tail import LogTail, estimate_error, heavy_tail, log_density, saddlepoint_tail
from ._gamma_series import gamma_total
from ._lattice import Table, discrete_total
from ._mixed import MixedLaw
from ._terms import Term, factorial_moments, fixed_number, log_pgf, repeated, simplest
from ._tilted_tail import TiltedTail

_DRAWS_AT_ONCE = 2**20
_UNDERFLOW = -746.0  # The logarithm of the least float.
_ESTIMATED_SHARE = 0.01  # The most of an expectation that may come from the estimated far tail.
_TOLERANCE = 1e-4  # The most that the error in that tail may move an expectation, relatively.


def _product(*factors: float) -> float:
    """Multiply, taking zero times infinity as zero: what never happens adds nothing."""
    return math.prod(factors) if all(factors) else 0.0


class Total(Risk):
    """A sum of independent random sums.

    Moments and generating functions follow from those of the counts and claims. The distribution is worked
    out when it is first needed.
    """

    @abstractmethod
    def _parts(self) -> list[Term]:
        """Return the random sums, as the user gave them."""

    @abstractmethod
    def _with_claims(self, claims: list[Risk]) -> "Total":
        """Return the same model with other claims in each of its parts."""

    def discretize(
        self,
        *,
        step: float,
        size: int,
        method: str = "fft",
        rounding: str = "nearest",
        tolerance: float = 1e-6,
    ) -> Discrete:
        r"""Round each claim to a multiple of `step`, and return the law of the total on `size` such points.

        Parameters
        ----------
        step, size
            The grid is ``0, step, ..., (size - 1) * step``. Claims must not be negative.
        method
            ``"fft"`` inverts :math:`G_S(z) = G_N(G_X(z))` by the fast Fourier transform. ``"panjer"`` runs
            Panjer's recursion, for a Poisson, binomial or negative binomial count. ``"convolution"`` adds
            up :math:`\sum_n P(N = n) f^{*n}`, which is slow.
        rounding
            To the ``"nearest"`` point, ``"down"`` or ``"up"``, which bound the true tail from both sides, or
            to both neighbours so as to keep the mean, ``"unbiased"``.
        tolerance
            The most probability that may lie beyond the grid; more is an error. It goes to the last point,
            except that the Fourier transform wraps some of it round to the first ones.

        Examples
        --------
        >>> from actuarial_edu.aggregate import Compound
        >>> from actuarial_edu.risks import Lognormal, Poisson
        >>> total = Compound(Poisson(mean=100), Lognormal(mu=0, sigma=1))
        >>> total.discretize(step=1 / 64, size=2**16).ppf(0.99)
        236.953125
        """
        step = require_single(require_positive, step=step)
        size = int(require_single(require_whole, 1, size=size))
        tolerance = require_single(require_probability, tolerance=tolerance)
        require_choice(LARGEST, method=method)
        require_choice(("nearest", "down", "up", "unbiased"), rounding=rounding)
        if size > LARGEST[method]:
            raise InputError(
                f"size = {size:,} is too large for the time and memory that method={method!r} takes. "
                f"Use at most {LARGEST[method]:,} points and a longer step."
            )
        if self.support()[0] < 0 or any(term.claims.support()[0] < 0 for term in self._terms):
            raise InputError(
                f"The grid starts at zero, but {self!r} has negative claims. Use its cdf instead."
            )
        masses, beyond = grid_total(self._terms, step, size, method, rounding)
        if beyond > tolerance + 1e-12:
            raise AccuracyError(
                f"The grid is too short: it ends at {step * (size - 1):.6g}, and the total, whose mean is "
                f"{self.mean():.5g}, lies beyond it with probability up to {beyond:.3g}. Raise size or step, "
                f"or accept the loss with a tolerance above {tolerance:g}."
            )
        masses[-1] += max(1 - masses.sum(), 0.0)
        return Discrete._trusted(np.arange(size, dtype=float) * step, masses)

    def _scaled(self, scale: float, shift: float) -> Risk:
        if shift or scale <= 0:
            return super()._scaled(scale, shift)
        return self._with_claims([scale * part.claims for part in self._parts()])

    # Moments and generating functions

    @cached_property
    def _live(self) -> list[Term]:
        """The parts that can be other than zero."""
        return [part for part in self._parts() if part.count.support()[1] and any(part.claims.support())]

    @cached_property
    def _support(self) -> tuple[float, float]:
        ends = [
            [_product(n, x) for n in count.support() for x in claims.support()]
            for count, claims in self._live
        ]
        return float(sum(map(min, ends))), float(sum(map(max, ends)))

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _mean(self) -> float:
        mean = float(sum(_product(count.mean(), claims.mean()) for count, claims in self._live))
        if math.isnan(mean):
            raise NoSolutionError(f"{self!r} has no mean: its gains and its losses both have infinite means.")
        return mean

    @cached_property
    def _variance(self) -> float:
        return float(
            sum(_product(n.mean(), x.var()) + _product(n.var(), x.mean(), x.mean()) for n, x in self._live)
        )

    def _third_cumulant(self) -> float:
        return sum(
            _product(n.mean(), x._third_cumulant())
            + _product(3, n.var(), x.mean(), x.var())
            + _product(n._third_cumulant(), x.mean() ** 3)
            for n, x in self._live
        )

    def _moment(self, k: float) -> float:
        if any(np.isinf(risk.moment(k)) for part in self._live for risk in part):
            return np.inf if self.support()[0] >= 0 or k % 2 == 0 else super()._moment(k)
        if k % 1 or k > 100:
            return super()._moment(k)
        # The power series of M_S(t) = sum over j of E[N (N - 1) ... (N - j + 1)] (M_X(t) - 1)**j / j!.
        order = int(k)
        series = np.ones(1)
        for count, claims in self._live:
            growth = [0.0] + [claims.moment(j) / math.factorial(j) for j in range(1, order + 1)]
            power, own = np.ones(1), np.eye(1, order + 1)[0]
            for j, moment in enumerate(factorial_moments(count, order), 1):
                power = np.convolve(power, growth)[: order + 1] / j
                own += moment * power
            series = np.convolve(series, own)[: order + 1]
        return float(series[order] * math.factorial(order)) if self._live else 0.0

    def _cgf(self, t: Array) -> Array:
        return sum((_through(count.cgf, claims.cgf(t)) for count, claims in self._live), np.zeros(t.size))

    def _tilted_mean(self, t: Array) -> Array:
        slopes = (_through(n.tilted_mean, x.cgf(t)) * x.tilted_mean(t) for n, x in self._live)
        return sum(slopes, np.zeros(t.size))

    def _laplace(self, s: Complexes) -> Complexes:
        logs = (log_pgf(count, claims.laplace(s) - 1) for count, claims in self._terms)
        return np.exp(sum(logs, np.zeros(s.size, dtype=complex)))

    def _converges(self, t: Array) -> NDArray[np.bool_]:
        finite = np.ones(t.shape, dtype=bool)
        for count, claims in self._live:
            finite &= claims._converges(t)
            if count.mgf_abscissa() < np.inf:
                inner = np.clip(claims.cgf(t), -1e300, 1e300)
                finite &= (inner == 0) | count._converges(inner)
        return finite

    @cached_property
    def _limits(self) -> tuple[float, float]:
        ends = np.array([(-np.inf, np.inf), *(_abscissae(part) for part in self._live)])
        return float(ends[:, 0].max()), float(ends[:, 1].min())

    def _abscissae(self) -> tuple[float, float]:
        return self._limits

    def _sample(self, size: int, rng: "np.random.Generator") -> Array:
        return sum((_draw(count, claims, size, rng) for count, claims in self._drawn), np.zeros(size))

    @property
    def _drawn(self) -> list[Term]:
        return [simplest(*part) if isinstance(part.count, Constant) else part for part in self._live]

    # The distribution

    @cached_property
    def _terms(self) -> list[Term]:
        """The parts in their simplest form, with the totals inside a portfolio opened up."""
        terms = []
        for part in self._live:
            term = simplest(*part)
            times = fixed_number(term.count)
            inner = term.claims._terms if times and isinstance(term.claims, Total) else []
            opened = [Term(n, x) for one, x in inner if (n := repeated(one, times or 0)) is not None]
            terms += opened if inner and len(opened) == len(inner) else [term]
        return terms

    @cached_property
    def _table(self) -> Table:
        terms = self._terms
        if not terms:
            return Table(Constant(0), 0.0)
        if len(terms) == 1 and terms[0].count.support()[1] == 1:
            return Table(terms[0].claims.with_probability(terms[0].count.mean()), 0.0)
        with np.errstate(all="ignore"):
            exact = gamma_total if any(term.claims._has_density for term in terms) else discrete_total
            table = exact(terms)
            if table is None:
                return Table(MixedLaw(self, terms, self._estimated_tail), 0.0)
        return table if self.mgf_abscissa() > 0 else Table(table.law, 1e-10)  # A heavy count was cut short.

    @cached_property
    def _edge(self) -> float:
        """The amount past which the tail is an estimate."""
        law, floor = self._table
        if isinstance(law, MixedLaw):
            return law.smooth.edge if law.smooth.mass > 1e-10 else np.inf
        complete = law.support()[1] >= self.support()[1] and law.pmf(law.support()[1]) > floor
        return law.isf(floor) if floor and not complete else np.inf

    @cached_property
    def _far_tail(self) -> LogTail:
        law, floor = self._table
        if self._edge == np.inf:
            return law.logsf
        return self._estimated_tail(self._edge, law.sf(self._edge) or floor, [0.0] * len(self._terms))

    def _ingredients(self) -> list[Risk]:
        return [term.claims for term in self._terms]

    def _tail_error(self) -> tuple[float, float]:
        (floor, error), (inner_floor, inner_error) = self._own_tail_error, super()._tail_error()
        return floor + inner_floor, max(error, inner_error)

    @cached_property
    @estimated_tails()
    def _own_tail_error(self) -> tuple[float, float]:
        law, floor = self._table
        with np.errstate(all="ignore"):
            if isinstance(law, MixedLaw):
                return law.smooth.tail_error()
            if self._edge == np.inf:
                return 0.0, 0.0
            span = np.array([law.support()[0], self._edge])
            return floor, estimate_error(self.logsf, self._estimated_tail, [0.0] * len(self._terms), span)

    def _estimated_tail(self, edge: float, probability: float, counted: list[float]) -> LogTail:
        """Return log P(S > x) past `edge`, leaving out so many of each term's claims as are `counted`."""
        if self.mgf_abscissa() > 0 and self.var() < np.inf:
            return saddlepoint_tail(self, edge, math.log(probability))
        many = [part for part in self._live if part.count.mgf_abscissa() == 0]
        return heavy_tail(self.mean(), self._terms, counted, many, edge, math.log(probability))

    @cached_property
    def _faint(self) -> float:
        """The probability below which the table may be out by more than 0.1% of it."""
        law, floor = self._table
        if isinstance(law, MixedLaw):
            return 1e-8
        return floor if floor > 1e-11 else 1000 * floor

    @cached_property
    def _tilted_tail(self) -> TiltedTail:
        law, floor = self._table
        if isinstance(law, MixedLaw):
            bottom = law.smooth.bottom
        else:
            bottom = law.support()[0] - (0 if law._has_density else self.std())
        return TiltedTail(self._terms, bottom, self.support()[1], law._has_density or floor > 1e-10)

    def _faint_logsf(self, x: Array, least: float) -> Array:
        """Return log P(S > x) where it is too small for the table, or ``-inf`` if it is below `least`."""
        amounts, place = np.unique(x, return_inverse=True)
        cut_short = any(part.count.mgf_abscissa() == 0 for part in self._live)
        logs = np.full(amounts.size, np.nan) if cut_short else self._tilted_tail.logsf(amounts, least)
        if np.isnan(logs).any():
            raise AccuracyError(
                f"x = {amounts[np.isnan(logs)][0]:.6g} is too far out in the tail of {self!r}: the "
                f"probability is below {self._faint:.0e}, and cannot be found to 0.1% of itself. If an "
                "absolute error will do, use 1 - cdf(x)."
            )
        return logs[place]

    def _sf(self, x: Array) -> Array:
        sf = self._table.law.sf(x)
        if not estimates_allowed():
            if (far := (sf < self._faint) & (x > self.support()[0])).any():
                sf[far] = np.exp(self._faint_logsf(x[far], _UNDERFLOW))
        elif (far := sf < self._table.floor).any():
            sf[far] = np.exp(self._far_tail(x[far]))
        return sf

    def _logsf(self, x: Array) -> Array:
        logs = self._table.law.logsf(x)
        if not estimates_allowed():
            if (far := (logs < np.log(self._faint)) & (x > self.support()[0])).any():
                logs[far] = self._faint_logsf(x[far], -np.inf)
        elif (far := logs < np.log(self._table.floor)).any():
            logs[far] = self._far_tail(x[far])
        return logs

    def _cdf(self, x: Array) -> Array:
        return self._table.law.cdf(x)

    def _logpdf(self, x: Array) -> Array:
        return self._table.law._logpdf(x) if self._has_density else np.full(x.size, -np.inf)

    def _atoms(self) -> tuple[Array, Array]:
        return self._table.law._atoms()

    @cached_property
    def _has_density(self) -> bool:
        return self._table.law._has_density

    def _landmarks(self) -> Array:
        return self._table.law._marks

    def _quantile(self, level: Array, tail: bool, upper: bool) -> Array:
        law, floor = self._table
        above, below = (level, 1 - level) if tail else (1 - level, level)
        if above.min() < (floor if estimates_allowed() else self._faint):
            return super()._quantile(level, tail, upper)
        x = law._quantile(level, tail, upper)
        if not estimates_allowed() and (far := below < self._faint / 101).any():
            lowest = self.support()[0]
            if self.pmf(lowest) <= below[far].max():
                raise AccuracyError(
                    f"A probability of {below.min():.3g} is too far out in the lower tail of {self!r}. "
                    f"Ask for {self._faint / 100:.0e} or more."
                )
            x[far] = lowest
        return x

    def _stop_loss(self, d: Array) -> Array:
        law = self._table.law
        return law._stop_loss(d) if law._has_density else law.stop_loss(d)

    def _limited_mean(self, d: Array) -> Array:
        law = self._table.law
        return law._limited_mean(d) if law._has_density else law.limited_mean(d)

    def _integrate(self, terms: Terms, points: Array) -> float:
        law, edge = self._table.law, self._edge
        if edge == np.inf:
            return law._integrate(terms, points)
        points = np.append(points, edge)

        def near(x: Array, logs: Array) -> Array:
            return terms(x, np.where(x <= edge, logs, -np.inf))

        def far(x: Array) -> Array:
            logs = law._logpdf(x) if isinstance(law, MixedLaw) else log_density(self._far_tail, x, 0)
            return terms(x, logs)

        body, tail = law._integrate(near, points), integrate(far, edge, self.support()[1], points, rtol=1e-5)
        if not np.isfinite(tail) or abs(tail) <= 1e-9:
            return body + tail
        share = min(_ESTIMATED_SHARE, _TOLERANCE / max(math.expm1(min(self._tail_error()[1], 5)), 1e-9))
        if abs(tail) > share * abs(body):
            size = law._integrate(lambda x, logs: np.abs(near(x, logs)), points)
            if abs(tail) > share * size:
                raise AccuracyError(
                    f"The expectation depends on totals above {edge:.6g}, too far out in the tail of "
                    f"{self!r} to be computed. For powers and exponentials, moment and mgf are exact."
                )
        return body + tail


def _through(function: Callable[[Array], Array], inner: Array) -> Array:
    """Apply a count's generating function to a claim's, which may have overflowed."""
    return np.where(inner == np.inf, np.inf, function(np.clip(inner, -1e300, 1e300)))


def _abscissae(part: Term) -> tuple[float, float]:
    """Return where the claim's generating function diverges, or makes that of the count diverge."""
    (count, claims), ends = part, []
    bound = count.mgf_abscissa()
    for side, end, extreme in zip((-1, 1), claims._abscissae(), claims.support(), strict=True):
        if bound < np.inf and side * extreme > 0 and end:
            root = first_true(lambda t, side=side: claims.cgf(side * t) > bound, 0.0, abs(end))[0]  # type: ignore[misc]
            end = side * (root if root > 1e-290 else 0.0)
        ends.append(end)
    return ends[0], ends[1]


def _draw(count: Risk, claims: Risk, size: int, rng: "np.random.Generator") -> Array:
    """Return `size` random sums, holding few claims in memory at once."""
    numbers = count._sample(size, rng).astype(np.int64)
    if isinstance(claims, Discrete) and 4 * claims.values.size < count.mean():
        values, masses = claims.atoms()
        blocks = np.array_split(numbers, 1 + size * values.size // _DRAWS_AT_ONCE)
        return np.concatenate([rng.multinomial(block, masses) @ values for block in blocks])
    ends, totals = np.append(0, np.cumsum(numbers)), np.zeros(size)
    for start in range(0, ends[-1], _DRAWS_AT_ONCE):
        drawn = claims._sample(int(min(_DRAWS_AT_ONCE, ends[-1] - start)), rng)
        first, last = np.searchsorted(ends, [start, start + drawn.size - 1], side="right") - 1
        edges = np.clip(ends[first : last + 2] - start, 0, drawn.size)
        filled = np.flatnonzero(np.diff(edges))
        totals[first + filled] += np.add.reduceat(drawn, edges[filled].astype(np.intp))
    return totals
