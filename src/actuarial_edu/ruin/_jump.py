"""Surplus equations whose premiums and payments depend on time and capital."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from .._checks import require_broadcast, require_nonnegative, require_positive, require_single
from .._numerics.flow import flow
from .._types import Array, Floats, float_or_array
from ..errors import InputError, NoSolutionError
from ..risks import Risk
from ._classical import CramerLundberg
from ._laws import require_amounts
from ._lundberg import settle
from ._model import needs_simulation
from ._path import SamplePath
from ._rule import Coefficient, Rule
from ._steps import StepModel, largest_rate
from ._varying_premium import ruin_with_varying_premium

_PATH_POINTS = 200


@dataclass(frozen=True, init=False, eq=False, repr=False)
class JumpModel(StepModel):
    r"""A surplus whose premium rate, claim intensity and payments may depend on time and on capital.

    .. math:: dU(t) = a(t, U(t))\,dt - \int f(t, U(t-), y)\,\nu(dy, dt)

    The random measure :math:`\nu` counts claims by size and time. Each coefficient is a number, or a
    function that says what it depends on by the names of its arguments: ``t``, ``capital`` and, for the
    payment, ``claim``. Functions are fastest if they take arrays.

    `ruin_probability` is deterministic when every coefficient is constant, and, for an infinite horizon and
    to a relative 1e-5, when only the premium rate varies, with capital alone. Otherwise use
    `lundberg_bound` or :func:`actuarial_edu.simulation.ruin_probability`. A sample path stops at ruin.

    Parameters
    ----------
    claims
        The size :math:`y` of one claim.
    intensity
        The rate :math:`\lambda` at which claims arrive.
    premium_rate
        The rate :math:`a \ge 0` at which money comes in between claims, interest included.
    payment
        What a claim costs, :math:`f`. By default it is the claim itself.
    max_intensity
        A number that `intensity` never exceeds. Paths need it when `intensity` is a function.

    Examples
    --------
    Capital earns interest at the force 5%:

    >>> from actuarial_edu.risks import Exponential
    >>> model = JumpModel(
    ...     claims=Exponential(mean=1), intensity=1, premium_rate=lambda capital: 1.2 + 0.05 * capital
    ... )
    >>> round(model.ruin_probability(5), 4), round(model.lundberg_bound(5, capitals=[0, 10, 100]), 4)
    (0.1345, 0.4346)
    """

    claims: Risk
    intensity: Coefficient
    premium_rate: Coefficient
    payment: Coefficient | None
    max_intensity: float | None
    _intensity: Rule
    _premium: Rule
    _payment: Rule

    def __init__(
        self,
        *,
        claims: Risk,
        intensity: Coefficient,
        premium_rate: Coefficient,
        payment: Coefficient | None = None,
        max_intensity: float | None = None,
    ) -> None:
        require_amounts(claims=claims)
        if max_intensity is not None:
            max_intensity = require_single(require_positive, max_intensity=max_intensity)
        paid = (lambda claim: claim) if payment is None else payment
        settle(
            self,
            claims=claims,
            intensity=intensity,
            premium_rate=premium_rate,
            payment=payment,
            max_intensity=max_intensity,
            _intensity=Rule("intensity", intensity, ("t", "capital"), "nonnegative"),
            _premium=Rule("premium_rate", premium_rate, ("t", "capital"), "nonnegative"),
            _payment=Rule("payment", paid, ("t", "capital", "claim")),
        )
        if not self._intensity.uses:
            require_positive(intensity=self._intensity())

    def __repr__(self) -> str:
        payment = "" if self.payment is None else f", payment={self._payment!r}"
        return (
            f"JumpModel(claims={self.claims!r}, intensity={self._intensity!r}, "
            f"premium_rate={self._premium!r}{payment})"
        )

    def drift(self, capital: ArrayLike, t: ArrayLike = 0) -> Floats:
        r"""Expected gain in a unit of time, :math:`a(t, x) - \lambda(t, x)\,E f(t, x, X)`."""
        x, t = require_broadcast(capital=require_nonnegative(capital=capital), t=require_nonnegative(t=t))
        gains = [
            float(self._premium(t=s, capital=y)) - self._outgo(s, y, 0.0)
            for s, y in zip(t.flat, x.flat, strict=True)
        ]
        return float_or_array(np.reshape(gains, x.shape))

    def adjustment_coefficient(
        self, *, capitals: ArrayLike | None = None, times: ArrayLike | None = None
    ) -> float:
        r"""The largest :math:`r` that makes :math:`e^{-rU(t)}` a supermartingale until ruin.

        .. math:: a(t, x) \ge \frac{\lambda(t, x)}{r} E\left[e^{r f(t, x, X)} - 1\right]

        This must hold at every time and capital, and a program can try only some. It tries every pair from
        `capitals` and `times`, which must include the least favourable. Leave out whichever the model does
        not depend on. A single pair gives the local coefficient there.
        """
        rate = np.inf
        grid = np.meshgrid(self._trials("t", times=times), self._trials("capital", capitals=capitals))
        for t, x in zip(grid[0].flat, grid[1].flat, strict=True):
            excess = partial(self._excess, t, x)
            if rate == np.inf or excess(rate * (1 - 1e-9)) > 0:
                rate = min(rate, largest_rate(excess, self._money_scale()))
            if rate == 0 and self._outgo(t, x, 1 / self._money_scale()) == 0:
                rate = np.inf  # Nothing comes in here, but nothing goes out.
            if rate == 0:
                cause = "premiums do not exceed expected payments"
                if self.drift(x, t) > 0:
                    cause = "the payment has a heavy tail, with E[exp(r * payment)] infinite for every r > 0"
                raise NoSolutionError(
                    f"There is no adjustment coefficient: at t = {t:.6g} and capital {x:.6g} {cause}. "
                    "Use actuarial_edu.simulation.ruin_probability(model, u, horizon=...)."
                )
        return float(rate)

    def lundberg_bound(
        self, u: ArrayLike, *, capitals: ArrayLike | None = None, times: ArrayLike | None = None
    ) -> Floats:
        r"""The martingale bound :math:`\psi(u) \le e^{-ru}`, with :math:`r` from `adjustment_coefficient`."""
        start = require_nonnegative(u=u)
        return float_or_array(np.exp(-self.adjustment_coefficient(capitals=capitals, times=times)) ** start)

    def _trials(self, variable: str, **argument: ArrayLike | None) -> Array:
        ((name, given),) = argument.items()
        if given is not None and np.size(given):
            return require_nonnegative(allow_inf=False, **argument).ravel()
        if variable in self._intensity.uses + self._premium.uses + self._payment.uses:
            raise InputError(
                f"The model depends on {variable}, so say where to check the martingale condition, as in "
                f"{name}=np.linspace(0, 100, 101). Include the least favourable value."
            )
        return np.zeros(1)

    def _outgo(self, t: float, x: float, r: float) -> float:
        """Return the intensity times E[exp(r f) - 1] / r, or times E[f] if r is zero."""
        intensity = float(self._intensity(t=t, capital=x))
        if intensity == 0:
            return 0.0
        payment = partial(self._payment.unchecked, t=t, capital=x)
        if r == 0:
            return intensity * self.claims.expect(lambda y: payment(claim=y))

        def terms(y: Array, log_weight: Array) -> Array:
            # The exponents are added first, so that a huge payment of tiny probability does not overflow.
            exponent, weight = r * payment(claim=y), np.exp(log_weight)
            excess = np.where(
                exponent < 1, np.expm1(exponent) * weight, np.exp(exponent + log_weight) - weight
            )
            return np.where(log_weight == -np.inf, 0.0, excess)

        with np.errstate(all="ignore"):
            if self.payment is None:
                return intensity * float(np.expm1(self.claims.cgf(r))) / r
            return intensity * self.claims._integrate(terms, np.empty(0)) / r

    def _excess(self, t: float, x: float, r: float) -> float:
        return self._outgo(t, x, r) - float(self._premium(t=t, capital=x))

    def _money_scale(self) -> float:
        return self._typical_claim

    @cached_property
    def _typical_claim(self) -> float:
        return self.claims.isf(self.claims.sf(0) / 2)

    @property
    def _is_classical(self) -> bool:
        constant = not (self._intensity.uses or self._premium.uses)
        return constant and self.payment is None and float(self._premium()) > 0

    def _ruin_is_certain(self) -> bool:
        return self._is_classical and self._classical._ruin_is_certain()

    @cached_property
    def _classical(self) -> CramerLundberg:
        return CramerLundberg(
            claims=self.claims, intensity=float(self._intensity()), premium_rate=float(self._premium())
        )

    def _ruin_probability(self, u: Array, horizon: float) -> Array:
        if self._is_classical:
            return self._classical.ruin_probability(u, horizon)
        plain_claims = self.payment is None and not self._intensity.uses
        if plain_claims and self._premium.uses == ("capital",) and horizon == np.inf:
            intensity = float(self._intensity())
            return ruin_with_varying_premium(self.claims, intensity, lambda x: self._premium(capital=x), u)
        raise needs_simulation(
            "A jump model has a deterministic method only if nothing but its premium rate varies, with "
            "capital alone, and the horizon is infinite."
        )

    def _flow(self, start: Array, x: Array, end: Array) -> Array:
        if not self._premium.uses:
            return x + self._premium() * (end - start)
        return flow(lambda t, y: self._premium(t=t, capital=y), start, x, end, self._money_scale())

    def _step(
        self, t: Array, x: Array, horizon: float, rng: np.random.Generator
    ) -> tuple[Array, Array, Array]:
        ceiling = self.max_intensity if self._intensity.uses else float(self._intensity())
        if ceiling is None:
            raise InputError(
                "max_intensity is needed to draw paths when intensity is a function. Give the model a "
                "number that the intensity never exceeds."
            )
        then = np.minimum(t + rng.exponential(1 / ceiling, t.size), horizon)
        before = self._flow(t, x, then)
        struck = then < horizon
        if self._intensity.uses:
            # Thinning: of candidates that arrive at the ceiling's rate, keep the right share.
            intensity = self._intensity(t=then, capital=before)
            if intensity.max() > ceiling * (1 + 1e-12):
                raise InputError(
                    f"max_intensity is {ceiling:g}, but intensity reaches {intensity.max():.6g}. Raise it."
                )
            struck &= rng.random(t.size) * ceiling < intensity
        after = before.copy()
        if struck.any():
            claims = self.claims.sample(int(struck.sum()), rng=rng)
            after[struck] -= self._payment(t=then[struck], capital=before[struck], claim=claims)
        return then, before, after

    def _sample_path(self, u: float, horizon: float, rng: np.random.Generator) -> SamplePath:
        path = super()._sample_path(u, horizon, rng)
        between = np.linspace(0, path.times[-1], _PATH_POINTS + 1)[1:-1]
        place = np.searchsorted(path.times, between, side="right")
        curve = self._flow(path.times[place - 1], path.surplus[place - 1], between)
        return SamplePath(
            np.insert(path.times, place, between), np.insert(path.surplus, place, curve), path.ruin_time
        )
