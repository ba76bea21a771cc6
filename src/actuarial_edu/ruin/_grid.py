"""Grids of money: averages over their cells, interpolation, and refinement to a tolerance."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .._types import Array
from ..risks import Risk
from ._model import needs_simulation

MOST_CELLS = 2**20

#: Probabilities below this are at the edge of floating point, and a grid reports them as zero.
NEGLIGIBLE = 1e-250

#: A transform is evaluated on a circle shrunk by exp(-DAMPING / size), with a period of four times the size.
#: What wraps round is then scaled by exp(-28), and rounding errors by no more than exp(7).
DAMPING = 7.0

#: A step that divides no round amount, so that a jump of psi cannot hide on a grid line at every level.
_ODD_STEP = 0.7390851332151607

_NODES = np.array([-np.sqrt(0.6), 0.0, np.sqrt(0.6)])
_WEIGHTS = np.array([5, 8, 5]) / 9
_GRADED = np.geomspace(2.0**-36, 7.5, 100)


class GridTooLarge(Exception):
    """The next grid would not fit in memory."""


def require_cells(cells: float, most: int = MOST_CELLS) -> int:
    """Return the number of cells, rounded up, if it is affordable."""
    if not cells <= most:
        raise GridTooLarge
    return int(np.ceil(cells))


def cell_integrals(risk: Risk, step: float, size: int) -> tuple[Array, Array]:
    """Integrate P(X > x), and P(X > x) times the distance from the cell's start, over each cell.

    Cells are cut at the law's atoms and kinks, and ever more finely towards zero, where a density may be
    infinite.
    """
    grid = step * np.arange(size + 1)
    cuts = np.sort(np.concatenate([risk._knots(), step * _GRADED]))
    cuts = cuts[(cuts > 0) & (cuts < grid[-1])]
    edges = np.insert(grid, np.searchsorted(grid, cuts), cuts)
    half = np.diff(edges) / 2
    middle = edges[:-1] + half
    cell = np.minimum((middle / step).astype(int), size - 1)
    tail = risk.sf(middle + _NODES[:, None] * half)
    area = half * (_WEIGHTS @ tail)
    moment = area * (middle - grid[cell]) + half * (half * ((_WEIGHTS * _NODES) @ tail))
    return np.bincount(cell, area, size).astype(float), np.bincount(cell, moment, size).astype(float)


def lattice_tail(risk: Risk, step: float, size: int) -> Array:
    """Return P(Y > k step), where Y is the risk rounded at random to the grid so as to keep its mean."""
    return cell_integrals(risk, step, size)[0] / step


def common_span(values: Array) -> float | None:
    """Return the greatest amount of which all the values are multiples, if there is a usable one.

    >>> common_span(np.array([0.0, 1.5, 2.0])), common_span(np.array([1, np.sqrt(2)]))
    (0.5, None)
    """
    values = values[values > 0]
    if not values.size:
        return None
    span = float(values.min())
    while values.max() / span <= 1e6:
        ratios = values / span
        stray = ratios[np.abs(ratios - np.rint(ratios)) > 1e-12 * ratios]
        if not stray.size:
            return span
        fraction = Fraction(float(stray[0])).limit_denominator(10_000)
        if fraction.denominator == 1 or abs(fraction - stray[0]) > 1e-12 * stray[0]:
            return None
        span /= fraction.denominator
    return None


def atom_span(*risks: Risk) -> float | None:
    """Return the span of the lattice on which the atoms of all the risks lie."""
    return common_span(np.concatenate([risk.atoms()[0] for risk in risks]))


def aligned_step(wanted: float, span: float | None, reach: float, *, jumps: bool) -> float:
    """Return a step of at most `wanted` whose grid lines meet the multiples of `span`.

    Where psi `jumps` at those multiples, four cells must fit between two of them, all the way to `reach`.
    """
    if span is not None and jumps:
        if reach / span <= MOST_CELLS / 32:
            wanted = min(wanted, span / 4)
        else:
            span = None
    unit = _ODD_STEP if span is None else span
    return float(unit * 2.0 ** np.floor(np.log2(wanted / unit)))


def cubic(values: Array, position: Array, first: Array | None = None) -> Array:
    """Interpolate `values` at fractional indices, through the four points from the index `first`."""
    if first is None:
        first = np.floor(position) - 1
    k = np.clip(first, 0, values.size - 4).astype(int)
    x = position - k
    ends = values[k + 3] * x - values[k] * (x - 3)
    middle = values[k + 1] * (x - 2) - values[k + 2] * (x - 1)
    return (x - 1) * (x - 2) * ends / 6 + x * (x - 3) * middle / 2


def from_averages(averages: Array, u: Array, step: float, span: float | None) -> Array:
    """Return a function at `u` from its cell averages, never interpolating across a multiple of `span`."""
    position = u / step - 0.5
    first = np.floor(position) - 1
    if span is not None and span >= 4 * step and (span / step).is_integer():
        start = np.floor(u / span * (1 + 1e-13)) * (span / step)
        first = np.clip(first, start, start + span / step - 4)
    return cubic(averages, position, first)


def resolves(step: float, u: Array, typical: float) -> NDArray[np.bool_]:
    """Say where a step is small beside the capital, or beside the `typical` amount over which psi changes."""
    return (step <= 2 * u) | (step <= typical / 4)


def refine(
    estimate: Callable[[Array, float], Array],
    u: Array,
    first_step: Callable[[float], float],
    tolerance: float,
) -> Array:
    """Halve the step of a second-order method until two Richardson extrapolations agree at every capital.

    ``estimate(u, step)`` gives NaN where its grid cannot resolve a capital. Capitals much smaller than the
    largest start afresh on a grid of their own, once the larger ones are settled.
    """
    psi = np.empty(u.size)
    pending = np.argsort(u)
    try:
        while pending.size:
            top = u[pending[-1]]
            step = first_step(float(top))
            coarse = estimate(u[pending], step)
            earlier = np.full(pending.size, np.nan)
            while True:
                step /= 2
                fine = estimate(u[pending], step)
                with np.errstate(all="ignore"):
                    # The logarithm is extrapolated, since far out the error lies in the rate of decay.
                    better = fine * np.cbrt(fine / coarse)
                    settled = np.abs(better - earlier) <= tolerance * better
                    settled &= np.abs(fine - coarse) <= 0.02 * fine
                vanished = (np.abs(fine) < NEGLIGIBLE) & (np.abs(coarse) < NEGLIGIBLE)
                psi[pending] = np.where(vanished, 0, better)
                left = ~(settled | vanished)
                pending, coarse, earlier = pending[left], fine[left], better[left]
                if not pending.size:
                    break
                largest = u[pending[-1]]
                if largest < top / 2 or (largest < top and np.isnan(coarse[-1])):
                    break
    except GridTooLarge:
        raise needs_simulation(
            f"At u = {u[pending[-1]]:.12g} the probability of ruin does not settle to a relative "
            f"{10 * tolerance:g} on the finest grid that fits in memory."
        ) from None
    return psi
