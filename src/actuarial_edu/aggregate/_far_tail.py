"""Cheap estimates of a total's far tail, for the integrals and searches that sweep all of it."""

from collections.abc import Callable, Sequence

import numpy as np

from .._numerics.bisection import first_true
from .._types import Array
from ..risks import Risk
from ._terms import Term, others

LogTail = Callable[[Array], Array]
# From an edge, the probability beyond it, and each term's claims that are counted elsewhere.
Estimator = Callable[[float, float, list[float]], LogTail]

_MARGIN = 4.0
_UNTESTED = 20.0  # The error assumed in a logarithm, where there is nothing to compare it with.
_WORST = 700.0


def hermite(nodes: Array, values: Array, slopes: Array, x: Array, *, slope: bool = False) -> Array:
    """Return the value, or the `slope`, of the piecewise cubic with these values and slopes at the nodes."""
    k = np.clip(np.searchsorted(nodes, x) - 1, 0, nodes.size - 2)
    width = nodes[k + 1] - nodes[k]
    u, chord = (x - nodes[k]) / width, (values[k + 1] - values[k]) / width
    square, cube = 3 * chord - 2 * slopes[k] - slopes[k + 1], slopes[k] + slopes[k + 1] - 2 * chord
    if slope:
        return slopes[k] + u * (2 * square + 3 * u * cube)
    return values[k] + width * u * (slopes[k] + u * (square + u * cube))


def log_density(log_tail: LogTail, x: Array, origin: float) -> Array:
    """Return the logarithm of the density that goes with a tail, well to the right of `origin`."""
    step = 1e-5 * (x - origin)
    here = log_tail(x)
    hazard = (here - log_tail(x + step)) / step
    return np.where(np.isfinite(hazard) & (hazard > 0), here + np.log(hazard), -np.inf)


def estimate_error(known: LogTail, estimator: Estimator, counted: list[float], span: Array) -> float:
    """Return how far out the logarithm of an estimated tail may be, beyond the end of `span`.

    The estimate is started early, and compared with the last four decades of the tail that is `known`. It
    goes on drifting after that, so the discrepancy is multiplied by a margin. This is not a proof.
    """
    first, last = known(span)
    level = min(last + np.log(1e4), first - 1)
    if not level - 1 > last > -np.inf:
        return _UNTESTED
    start = first_true(lambda x: known(x.ravel()).reshape(x.shape) <= level, *span)[0]
    x = np.linspace(start, span[1], 42)
    logs = known(x)
    error = _MARGIN * np.abs(estimator(start, np.exp(logs[0]), counted)(x) - logs).max()
    return float(np.fmin(error, _WORST)) if start < span[1] else _UNTESTED


def saddlepoint_tail(total: Risk, edge: float, height: float) -> LogTail:
    r"""Return log P(S > x) for a light tail, from the value `height` that it has at `edge`.

    With :math:`K` the cumulant generating function and :math:`K'(t) = x`, the tail is close to
    :math:`e^{K(t) - t x + u^2/2}\, \Phi(-u)`, where :math:`u^2 = t^2 K''(t)`.
    """
    from scipy.special import erfcx

    abscissa, top = total.mgf_abscissa(), total.support()[1]
    start = max(edge, total.mean() + total.std())
    pace = 1 / (start - total.mean())
    while total.tilted_mean(pace / (1 + pace / abscissa)) > start:
        pace /= 2
    rows: list[tuple[float, float, float, float]] = []
    while len(rows) < 100 and (len(rows) < 4 or rows[-1][2] < 1e5):
        t = pace / (1 + pace / abscissa)
        x, nudge = total.tilted_mean(t), 1e-4 * min(t, abscissa - t)
        rate, curvature = t * x - total.cgf(t), (x - total.tilted_mean(t - nudge)) / nudge
        if not (0 < rate < np.inf and curvature > 0 and x < top) or (rows and x <= rows[-1][1]):
            break
        rows.append((t, x, rate, curvature))
        pace *= 1 + min(0.5, 0.3 * max(x - total.mean(), edge - x) / (t * curvature) / (1 - t / abscissa))
    t, x, rate, curvature = np.array(rows).reshape(-1, 4).T
    if t.size < 3:
        return lambda y: np.where(y > edge, -np.inf, height)
    logs = np.log(erfcx(t * np.sqrt(curvature / 2))) - rate
    slopes = np.minimum(np.gradient(logs + rate, x) - t, -t / 2)

    def shape(y: Array) -> Array:
        inside = np.clip(y, x[0], x[-1])
        return hermite(x, logs, slopes, inside) + (y - inside) * np.where(y < x[0], slopes[0], slopes[-1])

    offset = height - shape(np.array([edge]))[0]
    return lambda y: np.minimum(offset + shape(y), height)


def heavy_tail(
    mean: float,
    terms: Sequence[Term],
    counted: Sequence[float],
    many: Sequence[Term],
    edge: float,
    height: float,
) -> LogTail:
    r"""Return log P(S > x) for a heavy tail, from the value `height` that it has at `edge`.

    A large total is then one large claim and an ordinary rest, :math:`P(S > x) \sim E[N]\, P(X > x - m)`,
    less the expected numbers of claims that are `counted` elsewhere. In the parts whose count has a heavy
    tail it may instead be `many` ordinary claims.
    """
    rests = [
        mean + (others(count).mean() - count.mean()) * claims.mean() if np.isfinite(mean) else 0.0
        for count, claims in terms
    ]

    def shape(x: Array) -> Array:
        logs = [
            np.log(max(count.mean() - known, 1e-300)) + claims.logsf(x - rest)
            for (count, claims), known, rest in zip(terms, counted, rests, strict=True)
        ]
        logs += [_log_count_tail(count, x / claims.mean()) for count, claims in many if claims.mean() > 0]
        return np.logaddexp.reduce(logs, axis=0)

    offset, centre = height - shape(np.array([edge]))[0], min(*rests, edge - abs(edge) * 1e-6)
    if not np.isfinite(offset):
        return lambda x: np.where(x > edge, -np.inf, height)
    return lambda x: np.minimum(shape(x) + offset * ((edge - centre) / (x - centre)) ** 2, height)


def _log_count_tail(count: Risk, n: Array) -> Array:
    """Return log P(N > n), smoothed between whole numbers and carried on as a power beyond 1e9."""
    whole, part = np.divmod(np.minimum(n, 1e9), 1)
    power = np.diff(count.logsf([1e8, 1e9]))[0] / np.log(10)
    beyond = power * np.log(np.maximum(n / 1e9, 1))
    return (1 - part) * count.logsf(whole - 1) + part * count.logsf(whole) + beyond
