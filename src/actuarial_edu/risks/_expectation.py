"""Expectations of a user's function, and exponential moments, from a risk's `_integrate`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Array
from ..errors import AccuracyError, InputError, NoSolutionError

if TYPE_CHECKING:
    from ._risk import Risk

_NOTHING = np.empty(0)
_HOPELESS = -1e6  # a logarithm so low that the summit alone stands for the integral

# Ways in which log|f| may go on growing past the point where f overflows, simplest first.
_GROWTH: tuple[Callable[[Array], list[Array]], ...] = (
    lambda z: [np.log(z)],
    lambda z: [z],
    lambda z: [np.sqrt(z)],
    lambda z: [z, np.log(z)],
    lambda z: [z, z * z],
)


def evaluate(f: Callable[..., Any], x: Array) -> Array:
    """Apply `f` to the flat array `x`, one number at a time if it cannot take arrays."""
    try:
        y = np.asarray(f(x), dtype=float)
        if y.shape == x.shape:
            return y
    except (TypeError, ValueError, OverflowError):
        pass
    return np.array([_evaluate_one(f, point) for point in x], dtype=float)


def _evaluate_one(f: Callable[..., Any], x: np.float64) -> float:
    try:
        return float(f(x))
    except OverflowError:
        return np.inf
    except InputError:
        raise
    except ValueError:  # the math module's way of saying NaN
        return np.nan


def _overflows(f: Callable[..., Any], x: float) -> bool:
    """Say whether `f` fails at `x` only because floats are too short."""
    with np.errstate(over="raise"):
        for argument in (np.array([x]), np.float64(x)):
            try:
                return bool(np.isinf(f(argument)).all()) and abs(x) > 1e30
            except (FloatingPointError, OverflowError):
                return True
            except (TypeError, ValueError):
                continue
    return False


def _continuation(f: Callable[..., Any], x: float) -> Callable[[Array, Array], Array]:
    """Return ``f(x) * exp(log_weight)`` for points as far out as `x`, where `f` overflows.

    The growth of log|f| is read off just before the overflow and carried on, rounded up a little so that a
    borderline case diverges.
    """
    ladder = x * 0.8 ** np.arange(1200)
    edge = ladder[np.argmax(np.isfinite(evaluate(f, ladder)))]
    z = np.linspace(0.6, 1, 6)
    y = evaluate(f, edge * z)
    logs, sign = np.log(np.abs(y)), -1.0 if y[-1] < 0 else 1.0
    for growth in _GROWTH if np.isfinite(logs).all() else ():
        design = np.column_stack([np.ones(z.size), *growth(z)])
        fitted = np.linalg.lstsq(design, logs)[0]
        if np.abs(design @ fitted - logs).max() < 1e-10:
            return lambda x, log_weight: (
                sign * np.exp(fitted[0] + fitted[1:] * (1 + 1e-13) @ growth(x / edge) + log_weight)
            )
    return lambda _, log_weight: np.where(log_weight < -800, 0.0, sign * np.inf)


def expectation(risk: "Risk", f: Callable[..., Any], points: Array) -> float:
    """Return E f(X), infinite where it diverges."""
    continuations: dict[float, Callable[[Array, Array], Array]] = {}

    def terms(x: Array, log_weight: Array) -> Array:
        y = evaluate(f, x)
        result = np.where(log_weight > -700, y * np.exp(log_weight), 0.0)
        faint = (log_weight <= -700) & (np.abs(y) > 1)
        result[faint] = np.sign(y[faint]) * np.exp(np.log(np.abs(y[faint])) + log_weight[faint])
        failed = ~np.isfinite(y)
        if not failed.any():
            return result
        result[log_weight == -np.inf] = 0.0
        failed &= log_weight > -np.inf
        for side, where in ((1.0, failed & (x >= 0)), (-1.0, failed & (x < 0))):
            if not where.any():
                continue
            nearest = side * np.abs(x[where]).min()
            if side not in continuations and _overflows(f, nearest):
                continuations[side] = _continuation(f, nearest)
            if side in continuations:
                result[where] = continuations[side](x[where], log_weight[where])
            elif np.isnan(y[where]).any():
                raise InputError(
                    f"The function is undefined at {x[where & np.isnan(y)][0]:.6g}, a value that {risk!r} "
                    "can take. Give a function defined on the whole range, or limit the risk."
                )
        return result

    with np.errstate(all="ignore"):
        value = risk._integrate(terms, points)
    if np.isnan(value):
        raise NoSolutionError(
            f"The expectation does not exist for {risk!r}: its positive and negative parts are both infinite."
        )
    return value


class _HigherPeak(Exception):
    """The integrand is far larger somewhere than the scale that it was divided by."""


def _scaled(
    risk: "Risk",
    log_g: Callable[[Array], Array],
    points: Array,
    peak: list[float],
    centre: float | None = None,
) -> float:
    """Return E exp(log_g(X) - height), keeping ``peak = [height, place]`` at the integrand's summit.

    With a `centre`, the integrand has the further factor X - centre.
    """
    seen = [-np.inf, 0.0]

    def terms(x: Array, log_weight: Array) -> Array:
        exponent = np.where(log_weight > -np.inf, log_g(x) + log_weight, -np.inf)
        if exponent.size and seen[0] < exponent.max() < np.inf:
            seen[:] = exponent.max(), x[exponent.argmax()]
            if seen[0] > peak[0] + 300:
                raise _HigherPeak
        return np.exp(exponent - peak[0]) * (1.0 if centre is None else x - centre)

    for _ in range(100):
        try:
            value = risk._integrate(terms, np.append(points, peak[1]))
            if seen[0] > peak[0] - 300 or seen[0] == -np.inf:
                return value
        except _HigherPeak:
            pass
        except AccuracyError:
            if seen[0] > peak[0] - 300:
                raise
        peak[:] = seen
        if peak[0] < _HOPELESS:
            return 1.0
    raise AccuracyError(f"An exponential moment of {risk!r} is too large to integrate. Use a smaller t.")


def log_expectation(risk: "Risk", log_g: Callable[[Array], Array], points: Array = _NOTHING) -> float:
    """Return log E exp(log_g(X)), which must be finite but may be far outside the range of floats."""
    peak = [0.0, 0.0]
    return float(np.log(_scaled(risk, log_g, points, peak)) + peak[0])


def cumulant_generating(risk: "Risk", t: float) -> float:
    """Return log E exp(tX), which must be finite, to full relative accuracy for tiny and huge `t`."""
    centre = _centre(risk, t)
    excess = log_expectation(risk, lambda x: t * (x - centre))
    if abs(excess) < 0.01:

        def terms(x: Array, log_weight: Array) -> Array:
            z = t * (x - centre)
            return np.where(z < 40, np.expm1(z) * np.exp(log_weight), np.exp(z + log_weight))

        excess = np.log1p(risk._integrate(terms, _NOTHING))
    return float(t * centre + excess)


def tilted_mean(risk: "Risk", t: float) -> float:
    """Return E[X exp(tX)] / E[exp(tX)], whose denominator must be finite."""
    centre, peak = _centre(risk, t), [0.0, 0.0]
    total = _scaled(risk, lambda x: t * (x - centre), _NOTHING, peak)
    height = peak[0]
    first = _scaled(risk, lambda x: t * (x - centre), _NOTHING, peak, centre)
    return float(centre + first / total * np.exp(peak[0] - height))


def _centre(risk: "Risk", t: float) -> float:
    """Return a value near the tilted law's mass, so that exponents measured from it stay small."""
    mean, end = risk.mean(), risk.support()[int(t > 0)]
    if not np.isfinite(mean):
        return end if np.isfinite(end) else 0.0
    return end if np.isfinite(end) and t * (end - mean) > 1e3 and (end == 0 or risk.pmf(end) > 0) else mean
