"""One kind of payment under a policy: what it is worth on average, and what it is worth for one lifetime."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._types import Array
from ..mortality import SurvivalModel
from ._amounts import Amount, level
from ._sums import Sum, Timing, discounted_survival, dying

# Times that differ by less than this share of a period are one date.
_SLACK = 1e-9


class _Immortal(SurvivalModel):
    """A life that never ends, whose annuities are annuities certain."""

    def _p(self, x: Array, t: Array) -> Array:
        return np.ones(np.broadcast(x, t).shape)

    def _force(self, x: Array, t: Array) -> Array:
        return np.zeros(np.broadcast(x, t).shape)


@dataclass(frozen=True)
class Flow:
    """An `amount` over the `n` years from time `start`. If `guaranteed`, reaching `start` secures it."""

    timing: Timing
    m: float
    amount: Amount
    start: float
    n: float
    guaranteed: bool = False

    @property
    def is_stepped(self) -> bool:
        """Whether its amounts are constant between its :meth:`dates`."""
        return self.m != math.inf or self.amount.steps != math.inf

    def dates(self, until: float) -> Array:
        """The ends of its periods, or of its years if it is continuous."""
        years = min(self.n, until - self.start)
        steps = np.arange(math.ceil(years * self._per_year)) / self._per_year
        return self.start + np.append(steps, years)

    def after(self, model: SurvivalModel, force: float, x: float, t: Array) -> Array:
        """The expected value at issue of what is paid from time `t` on, to lives that reach `t`."""
        ages = np.full(t.size, x)
        if self.guaranteed:
            certain = replace(self, guaranteed=False).after(_Immortal(), force, 0, t)
            return certain * model._p(ages, np.maximum(t, self.start))
        total = Sum(model, force, self.timing, self.m, self.amount)
        passed = np.clip(np.ceil((t - self.start) * self._per_year - _SLACK) / self._per_year, 0, self.n)
        date = self.start + passed
        value = total(ages, date, self.n - passed)
        # A time inside a period leaves the rest of that period too, unless it was paid in advance.
        inside = (t > self.start) & (date - t > _SLACK / self._per_year)
        if not inside.any() or (self.timing == "due" and self.m != math.inf):
            return value
        ages, t, date = ages[inside], t[inside], date[inside]
        if self.m == math.inf:
            value[inside] += total(ages, t, date - t)
            return value
        amount = self.amount.for_period(date - 1 / self.m, date, date, self.start)
        if self.timing == "death":
            log_p = model._log_p(ages, t)
            value[inside] += amount * np.exp(log_p - force * date) * dying(log_p, model._log_p(ages, date))
        else:
            value[inside] += amount / self.m * discounted_survival(model, force, ages, date)
        return value

    def on_death_at(self, force: float, t: Array, near: Array) -> Array:
        """The value at issue of all that is paid on death at `t`, read on the side of `near`."""
        years = near - self.start
        if self.timing == "death":
            covered, value = (years > 0) & (years < self.n), np.zeros(t.size)
            t, near, years = t[covered], near[covered], years[covered]
            if self.m == math.inf:
                # A benefit that jumps at t is read on the side of `near`.
                paid, read = t, t + np.clip(near - t, -1e-11, 1e-11)
            else:
                paid = read = self.start + (np.floor(years * self.m) + 1) / self.m
            with np.errstate(over="ignore"):
                value[covered] = self.amount.for_period(near, near, read, self.start) * np.exp(-force * paid)
            return value
        if self.guaranteed:
            paid_for = np.where(years > 0, self.n, 0)
        elif self.m == math.inf:
            paid_for = t - self.start
        else:
            paid_for = (np.floor(years * self.m) + (self.timing == "due")) / self.m
        certain = Sum(_Immortal(), force, self.timing, self.m, self.amount)
        return certain(np.zeros(t.size), np.full(t.size, self.start), np.clip(paid_for, 0, self.n))

    @property
    def _per_year(self) -> float:
        return 1 if self.m == math.inf else self.m


def lump_sum(amount: float, t: float) -> Flow:
    """One payment at time `t`, if the life is then alive."""
    return Flow("due", 1, level(amount), t, 1)
