"""Moments of a future lifetime, from its survival function alone."""

import math
from collections.abc import Callable

import numpy as np

from .._numerics.panels import integrate_panels
from .._types import Array
from ..errors import AccuracyError

Curve = Callable[[Array], Array]

# Years of a curtate lifetime that are added one by one. Beyond them, a sum becomes an integral.
_SUMMED = 4096
_DOUBLINGS = 2.0 ** np.arange(201)


def complete_moment(p: Curve, breaks: Array, end: float, n: Array, power: int) -> Array:
    """E[min(T, n)^power], the integral of power · t^(power − 1) · p(t) up to n. T is at most `end`."""
    return _integral(lambda t: power * t ** (power - 1) * p(t), 0, np.minimum(n, end), breaks)


def curtate_moment(p: Curve, breaks: Array, end: float, n: Array, power: int) -> Array:
    """E[min(K, n)^power], the sum of (k^power − (k − 1)^power) · p(k) for k from 1 to n."""

    def term(k: Array) -> Array:
        return (2 * k - 1) ** (power - 1) * p(k)

    n = np.minimum(n, np.floor(end + 1e-9))
    summed = int(min(n.max(), max(_SUMMED, min(breaks.max(initial=0) + 2, 1e6))))
    total = np.append(0, np.cumsum(term(np.arange(1.0, summed + 1))))[np.minimum(n, summed).astype(int)]
    far = n > summed
    if far.any() and term(np.array(float(summed))) > 0:
        # The midpoint rule with its Euler–Maclaurin correction, a twenty-fourth of the change in slope.
        ends = np.append(summed, np.minimum(n[far], _DOUBLINGS[-1]))
        slopes = term(ends + 1) - term(ends)
        total[far] += _integral(term, summed + 0.5, n[far] + 0.5, breaks) + (slopes[0] - slopes[1:]) / 24
    return total


def _integral(f: Curve, start: float, ends: Array, breaks: Array) -> Array:
    """The integral of f ≥ 0 from `start` to each of `ends`, which may be infinite."""
    endless = np.isinf(ends)
    last = max(_DOUBLINGS[-1] if endless.any() else 0, ends[~endless].max(initial=start))
    edges = np.unique(np.concatenate([[start], ends[~endless], breaks, _DOUBLINGS]))
    edges = edges[(edges >= start) & (edges <= last)]
    heights = f(edges)
    # Each piece need only be accurate beside what came before it.
    before = np.maximum.accumulate(heights * (edges - start))[:-1] / 4
    live = (heights[:-1] > 0) | (edges[:-1] == start)
    pieces = integrate_panels(f, edges[:-1], np.where(live, edges[1:], edges[:-1]), before)
    running = np.append(0, np.cumsum(pieces))
    total = running[np.minimum(np.searchsorted(edges, ends), edges.size - 1)]
    if endless.any():
        total[endless] += _tail(f, last, running[-1])
    return total


def _tail(f: Curve, start: float, so_far: float) -> float:
    """The integral beyond a huge `start`, where anything that is left decays as a power of t."""
    times = start * np.array([2.0**-40, 2.0**-20, 1])
    heights = f(times) * times
    if heights[-1] <= 1e-18 * so_far:
        return 0.0
    earlier, decay = np.log(heights[:-1] / heights[1:]) / (20 * math.log(2))
    if max(earlier, decay) < 1e-12:
        return math.inf
    if decay <= 0 or heights[-1] * abs(earlier - decay) > 1e-11 * so_far * decay**2:
        raise AccuracyError(
            "Survival falls too slowly to tell whether this moment is finite. Give a finite term n."
        )
    return float(heights[-1] / decay)
