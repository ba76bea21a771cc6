"""Many solutions of one ordinary differential equation at once, each over its own stretch of time."""

from collections.abc import Callable

import numpy as np

from .._types import Array
from ..errors import AccuracyError

# Dormand and Prince's pair of orders 5 and 4. The last stage is taken at the fifth-order solution.
_NODES = (1 / 5, 3 / 10, 4 / 5, 8 / 9, 1.0, 1.0)
_STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0.0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
_ERROR = (71 / 57600, 0.0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)
_MOST_STEPS = 20_000


@np.errstate(over="ignore", invalid="ignore")
def flow(
    slope: Callable[[Array, Array], Array],
    start: Array,
    x: Array,
    end: Array,
    scale: float,
    rtol: float = 1e-8,
) -> Array:
    """Return x(end) where x' = slope(t, x) and x(start) = x, for flat arrays of one length.

    Each solution picks its own steps, keeping each step's error below ``rtol * (scale + abs(x))``.
    SciPy's solvers would make all of them take the shortest step that any one needs.

    >>> flow(lambda t, x: x, np.zeros(2), np.ones(2), np.array([1.0, 2.0]), scale=1).round(5)
    array([2.71828, 7.38906])
    """
    t, x = np.array(start, dtype=float), np.array(x, dtype=float)
    steps = end - t
    moving = np.flatnonzero(steps > 0)
    for _ in range(_MOST_STEPS):
        if not moving.size:
            return x
        now, here, left = t[moving], x[moving], end[moving] - t[moving]
        h = np.minimum(steps[moving], left)
        slopes = np.empty((7, moving.size))
        slopes[0] = slope(now, here)
        for k, (node, weights) in enumerate(zip(_NODES, _STAGES, strict=True), start=1):
            there = here + h * np.dot(weights, slopes[:k])
            slopes[k] = slope(now + node * h, there)
        error = np.abs(h * np.dot(_ERROR, slopes)) / (rtol * (scale + np.abs(here)))
        good = error <= 1
        x[moving[good]], t[moving[good]] = there[good], (now + h)[good]
        steps[moving] = h * np.clip(0.8 * np.maximum(error, 1e-10) ** -0.2, 0.1, 5)
        moving = moving[~(good & (h >= left))]
    raise AccuracyError(
        f"The differential equation could not be followed past time {t[moving[0]]:.6g}, where its solution "
        f"is {x[moving[0]]:.6g}. The solution may explode there: use a rate that grows at most linearly."
    )
