"""Estimates of a total's tail beyond the last probability that can be computed."""

from collections.abc import Callable, Sequence

import numpy as np

from .._types import Array
from ..risks import Risk
from ._terms import Term, others

LogTail = Callable[[Array], Array]


def hermite(nodes: Array, values: Array, slopes: Array, x: Array, *, slope: bool = False) -> Array:
    """Return the value, or the `slope`, of the piecewise cubic with these values and slopes at the nodes."""
    k = np.clip(np.searchsorted(nodes, x) - 1, 0, nodes.size - 2)
    width = nodes[k + 1] - nodes[k]
    u, chord = (x - nodes[k]) / width, (values[k + 1] - values[k]) / width
    square, cube = 3 * chord - 2 * slopes[k] - slopes[k + 1], slopes[k] + slopes[k + 1] - 2 * chord
    if slope:
        return slopes[k] + u * (2 * square + 3 * u * cube)
    return values[k] + width * u * (slopes[k] + u * (square + u * cube))


def saddlepoint_tail(total: Risk, edge: float, height: float) -> LogTail:
    r"""Return log P(S > x) for a light tail, from the value `height` that it has at `edge`.

    With :math:`K` the cumulant generating function and :math:`K'(t) = x`, the tail is nearly proportional to
    :math:`e^{K(t) - t x} / (t \sqrt{K''(t)})`.
    """
    abscissa, top = total.mgf_abscissa(), total.support()[1]
    rows: list[tuple[float, float, float]] = []
    for pace in 1.3 ** np.arange(100) / max(edge - total.mean(), total.std()):
        t = pace / (1 + pace / abscissa)
        x = total.tilted_mean(t)
        rate = t * x - total.cgf(t)
        if not np.isfinite(rate) or (rows and not rows[-1][1] + 1e-9 * abs(x) < x < top):
            break
        rows.append((t, x, rate))
        if rate > 1e5 and len(rows) > 3:
            break
    t, x, rate = np.array(rows).reshape(-1, 3).T
    if t.size < 3:
        return lambda y: np.where(y > edge, -np.inf, height)
    logs = -rate - np.log(t) - np.log(np.gradient(x, t)) / 2
    slopes = np.minimum(np.gradient(logs + rate, x) - t, -t / 2)

    def shape(y: Array) -> Array:
        inside = np.clip(y, x[0], x[-1])
        return hermite(x, logs, slopes, inside) + (y - inside) * np.where(y < x[0], slopes[0], slopes[-1])

    offset = height - shape(np.array([edge]))[0]
    return lambda y: np.minimum(offset + shape(y), height)


def one_big_claim_tail(
    total: Risk, terms: Sequence[Term], numbers: Sequence[float], edge: float, height: float
) -> LogTail:
    r"""Return log P(S > x) for a heavy tail, from the value `height` that it has at `edge`.

    A large total is then one large claim and an ordinary rest, :math:`P(S > x) \sim E[N]\, P(X > x - m)`.
    `numbers` are the expected numbers of claims to count for the terms.
    """
    finite = np.isfinite(total.mean())
    rests = [
        total.mean() + (others(count).mean() - count.mean()) * claims.mean() if finite else 0.0
        for count, claims in terms
    ]

    def shape(x: Array) -> Array:
        logs = [
            np.log(n) + term.claims.logsf(x - m) for term, n, m in zip(terms, numbers, rests, strict=True)
        ]
        return np.logaddexp.reduce(logs, axis=0)

    offset, centre = height - shape(np.array([edge]))[0], min(*rests, edge - abs(edge) * 1e-6)
    if not np.isfinite(offset):
        return lambda x: np.where(x > edge, -np.inf, height)
    return lambda x: np.minimum(shape(x) + offset * ((edge - centre) / (x - centre)) ** 2, height)
