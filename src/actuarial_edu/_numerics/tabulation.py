"""Chebyshev tables that stand in for a costly function where it is asked for many times."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .._types import Array

_ORDER = 20
_NODES = chebyshev.chebpts1(_ORDER)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _ORDER - 1))
_DEEPEST = 24


class LogTable:
    """The logarithm `f`, which is smooth between the rising `edges`, to about 1e-10.

    A panel is interpolated only if one call asks for more points in it than a table of it would take; other
    points, and panels that no polynomial fits, go to `f` itself. Earlier calls save time but change no value.
    """

    def __init__(self, f: Callable[[Array], Array], edges: Array) -> None:
        self._f, self._edges = f, edges
        self._fits: dict[tuple[float, float], Array | None] = {}

    def __call__(self, x: Array) -> Array:
        if x.size <= 2 * _ORDER:
            return self._f(x)
        order = np.argsort(x)
        rising, values = x[order], np.full(x.size, np.nan)
        low, high = self._edges[:-1], self._edges[1:]
        for _ in range(_DEEPEST):
            # A point within rounding of an edge is left to `f`, which knows on which side of a jump it is.
            first = np.searchsorted(rising, low + 2e-14 * np.abs(low), side="right")
            last = np.searchsorted(rising, high - 2e-14 * np.abs(high))
            busy = np.flatnonzero(last - first > 2 * _ORDER)
            if not busy.size:
                break
            self._fit([(low[j], high[j]) for j in busy])
            rough = []
            for j in busy:
                if (coefficients := self._fits[low[j], high[j]]) is None:
                    rough.append(j)
                else:
                    z = 2 * (rising[first[j] : last[j]] - low[j]) / (high[j] - low[j]) - 1
                    values[order[first[j] : last[j]]] = chebyshev.chebval(z, coefficients)
            middle = (low[rough] + high[rough]) / 2
            low, high = np.append(low[rough], middle), np.append(middle, high[rough])
        if (left := np.isnan(values)).any():
            values[left] = self._f(x[left])
        return values

    def _fit(self, panels: list[tuple[float, float]]) -> None:
        if not (new := [panel for panel in panels if panel not in self._fits]):
            return
        low, high = np.array(new).T[:, :, None]
        nodes = low + (high - low) * (_NODES + 1) / 2
        for panel, y in zip(new, self._f(nodes.ravel()).reshape(nodes.shape), strict=True):
            coefficients = _TO_COEFFICIENTS @ y
            size = np.abs(y).min()
            # Noise in the nodes themselves limits a panel that is narrow for its distance from zero.
            noise = 2e-14 * np.ptp(y) * abs(panel[0]) / (panel[1] - panel[0])
            tolerance = 1e-10 + noise + size * (1e-12 if size < 1e5 else 1e-3)
            if (y == -np.inf).all():
                self._fits[panel] = np.array([-np.inf])
            else:
                fits = np.isfinite(y).all() and np.abs(coefficients[-3:]).sum() <= tolerance
                self._fits[panel] = coefficients if fits else None
