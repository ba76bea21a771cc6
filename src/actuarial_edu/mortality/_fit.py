"""Fitting a law of mortality to a life table."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .._checks import require_single, require_whole
from .._types import Array
from ..errors import AccuracyError, InputError, NoSolutionError
from ._laws import ConstantForce, DeMoivre, Gompertz, Law, Makeham, Weibull
from ._table import LifeTable

L = TypeVar("L", bound=Law)


def fit_law(law: type[L], table: LifeTable, start: int | None = None, end: int | None = None) -> L:
    r"""The `law` that best explains the deaths in `table` between exact ages `start` and `end`.

    It maximises the binomial log-likelihood

    .. math:: \sum_{x = \text{start}}^{\text{end} - 1} \bigl(d_x \ln q_x + l_{x+1} \ln p_x\bigr),

    with :math:`l` and :math:`d` from the table, and :math:`p` and :math:`q` from the law. By default
    the whole table is used, save its last year, in which :math:`q = 1`. Makeham's :math:`A` is kept at
    zero or more. A table's :math:`l_x` is not a count of people observed, so there are no standard errors.

    Examples
    --------
    >>> from actuarial_edu.mortality import Gompertz, tables
    >>> round(fit_law(Gompertz, tables.chernivtsi(), start=40, end=90).c, 3)
    1.083
    """
    if not isinstance(law, type) or law not in _FITS:
        raise InputError(
            f"law must be one of {', '.join(known.__name__ for known in _FITS)}, but it is {law!r}."
        )
    if not isinstance(table, LifeTable):
        raise InputError(f"table must be a LifeTable, but it is {table!r}.")
    parameters, fit = _FITS[law]
    last = int(table.ages[-1])
    first = table.start if start is None else int(require_single(require_whole, table.start, start=start))
    stop = last if end is None else int(require_single(require_whole, end=end))
    if not first + parameters <= stop <= last:
        raise InputError(
            f"start and end must be at least {parameters} years apart for {law.__name__}, "
            f"and end at most {last}, but they are {first} and {stop}."
        )
    rows = slice(first - table.start, stop - table.start)
    if np.count_nonzero(table.qx[rows]) < parameters:
        raise NoSolutionError(
            f"Too few of the ages from {first} to {stop} have deaths to fit {law.__name__}. Widen them."
        )
    return fit(table.ages[rows].astype(float), table.lx[rows] / table.lx[rows][0], table.qx[rows])


def _de_moivre(ages: Array, lives: Array, q: Array) -> DeMoivre:
    return DeMoivre(omega=ages[0] + ages.size / (lives @ q))


def _constant_force(ages: Array, lives: Array, q: Array) -> ConstantForce:
    return ConstantForce(mu=-math.log1p(-(lives @ q) / lives.sum()))


def _exponential(ages: Array, lives: Array, q: Array) -> tuple[Array, Array]:
    """Centred ages, and the level and slope of the log of the yearly hazard, fitted as a straight line."""
    centred = ages - ages.mean()
    seen = q > 0
    guess = np.polyfit(centred[seen], np.log(-np.log1p(-q[seen])), 1)[::-1]
    return centred, _maximise(lambda z: np.exp(z[0] + z[1] * centred), guess, lives, q)


def _b_and_c(level: float, slope: float, ages: Array) -> dict[str, float]:
    if slope < 1e-10:
        raise NoSolutionError(_not_rising(ages))
    return {"b": math.exp(level - slope * ages.mean()) * slope / math.expm1(slope), "c": math.exp(slope)}


def _gompertz(ages: Array, lives: Array, q: Array) -> Gompertz:
    _, (level, slope) = _exponential(ages, lives, q)
    return Gompertz(**_b_and_c(level, slope, ages))


def _makeham(ages: Array, lives: Array, q: Array) -> Makeham:
    centred, (level, slope) = _exponential(ages, lives, q)
    gompertz = Makeham(a=0, **_b_and_c(level, slope, ages))
    fitted = gompertz.q(ages)
    if lives @ (q / fitted - 1) <= 0:  # The likelihood falls as A rises from 0.
        return gompertz
    guess = np.array([level, slope, 0])
    level, slope, a = _maximise(lambda z: z[2] + np.exp(z[0] + z[1] * centred), guess, lives, q)
    return Makeham(a=max(a, 0), **_b_and_c(level, slope, ages))


def _weibull(ages: Array, lives: Array, q: Array) -> Weibull:
    scale = ages[-1] + 1
    begin, finish = ages / scale, (ages + 1) / scale

    def hazard(z: Any) -> Any:
        power = np.exp(z[1])
        return np.exp(z[0]) * (finish**power - begin**power)

    guess = np.array([math.log(_constant_force(ages, lives, q).mu * scale), 0])
    size, power = np.exp(_maximise(hazard, guess, lives, q))
    if power < 1 - 1e-9:
        raise NoSolutionError(_not_rising(ages))
    return Weibull(k=size * power * scale**-power, n=max(power - 1, 0))


def _not_rising(ages: Array) -> str:
    return (
        f"Mortality does not rise from age {ages[0]:g} to {ages[-1] + 1:g}, as this law needs. "
        "Choose adult ages, or ConstantForce."
    )


def _maximise(hazard: Callable[[Any], Any], z: Array, lives: Array, q: Array) -> Array:
    """Fisher scoring for the parameters z of the yearly hazards −ln p, halving any step that does harm."""

    def log_likelihood(z: Array) -> float:
        h = hazard(z)
        return float(lives @ (q * np.log(-np.expm1(-h)) - (1 - q) * h))

    with np.errstate(all="ignore"):
        for _ in range(500):
            h = hazard(z)
            # An imaginary step gives each derivative without subtracting neighbours.
            slopes = np.array([hazard(z + 1e-30j * unit).imag * 1e30 for unit in np.eye(z.size)]).T
            weight = np.sqrt(lives / np.expm1(h))
            score = lives * (q / -np.expm1(-h) - 1)
            if not np.isfinite(slopes * (score / weight)[:, None]).all():
                break
            step = np.linalg.lstsq(slopes * weight[:, None], score / weight, rcond=None)[0]
            if np.abs(slopes @ step / h).max() < 1e-9:
                return z + step
            floor = log_likelihood(z) * (1 + 1e-14)
            while not log_likelihood(z + step) >= floor:
                step /= 2
            z = z + step
    raise AccuracyError(
        "The likelihood has no clear maximum at these ages. Widen them, or fit a law with fewer parameters."
    )


_FITS: dict[type, tuple[int, Callable[[Array, Array, Array], Any]]] = {
    DeMoivre: (1, _de_moivre),
    ConstantForce: (1, _constant_force),
    Gompertz: (2, _gompertz),
    Makeham: (3, _makeham),
    Weibull: (2, _weibull),
}
