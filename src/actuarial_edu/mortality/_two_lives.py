"""Two independent lives, as one status that survives or fails."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from .._checks import require_real, require_single
from .._types import Array
from ..errors import InputError
from ._model import SurvivalModel, require_model


@dataclass(frozen=True)
class _TwoLives(SurvivalModel):
    first: SurvivalModel
    second: SurvivalModel
    _: KW_ONLY
    age_difference: float = 0.0

    def __post_init__(self) -> None:
        require_model(first=self.first)
        require_model(second=self.second)
        gap = require_single(require_real, age_difference=self.age_difference)
        object.__setattr__(self, "age_difference", gap)
        if self.first_age > min(self._ends()):
            raise InputError(
                f"age_difference is {gap:g}, but the two models have no lives that far apart in age."
            )

    @property
    def first_age(self) -> float:
        """The youngest age of the first life at which both models apply."""
        return max(self.first.first_age, self.second.first_age - self.age_difference)

    def _ends(self) -> tuple[float, float]:
        return self.first.limiting_age, self.second.limiting_age - self.age_difference

    def _has_lives(self, x: Array) -> "np.ndarray":
        return self.first._has_lives(x) & self.second._has_lives(x + self.age_difference)

    def _age_range(self) -> str:
        gap = self.age_difference
        second = f"x {'-' if gap < 0 else '+'} {abs(gap):g}"
        return (
            f"{self.first._age_range()} "
            f"(and the second life's age, {second}, must be {self.second._age_range()})"
        )

    def _breaks(self, x: float) -> Array:
        second = self.second._breaks(x + self.age_difference) - self.age_difference
        return np.concatenate([self.first._breaks(x), second, self._ends()])

    def _atom_times(self, x: float) -> tuple[Array, Array, Array]:
        """The times at which either life has an atom, and the mass of each life there."""
        atoms = self.first._atoms(x), self.second._atoms(x + self.age_difference)
        times = np.sort(np.concatenate([when for when, _ in atoms]))
        times = times[np.diff(times, prepend=-1) > 1e-12]
        first, second = ((np.abs(times[:, None] - when) <= 1e-12) @ mass for when, mass in atoms)
        return times, first, second


@dataclass(frozen=True)
class JointLife(_TwoLives):
    r"""The status that fails at the first death of two independent lives.

    .. math:: {}_tp_{xy} = {}_tp_x \, {}_tp_y

    It is a survival model like any other. Its age `x` is that of the `first` life, and the `second` is
    then aged `x` + `age_difference`.

    >>> from actuarial_edu.mortality import DeMoivre
    >>> law = DeMoivre(omega=100)
    >>> JointLife(law, law, age_difference=20).p(60, t=10)
    0.375
    """

    @property
    def limiting_age(self) -> float:
        """The age of the first life when either reaches its limiting age."""
        return min(self._ends())

    @property
    def is_ultimate(self) -> bool:
        """Whether both lives follow ultimate models."""
        return self.first.is_ultimate and self.second.is_ultimate

    def _p(self, x: Array, t: Array) -> Array:
        return self.first._p(x, t) * self.second._p(x + self.age_difference, t)

    def _q(self, x: Array, t: Array) -> Array:
        return self.first._q(x, t) + self.first._p(x, t) * self.second._q(x + self.age_difference, t)

    def _log_p(self, x: Array, t: Array) -> Array:
        return self.first._log_p(x, t) + self.second._log_p(x + self.age_difference, t)

    def _force(self, x: Array, t: Array) -> Array:
        return self.first._force(x, t) + self.second._force(x + self.age_difference, t)

    def _atoms(self, x: float) -> tuple[Array, Array]:
        t, first, second = self._atom_times(x)
        age = np.asarray(x)
        mass = first * self.second._p(age + self.age_difference, t) + second * (self.first._p(age, t) - first)
        return t[mass > 0], mass[mass > 0]


@dataclass(frozen=True)
class LastSurvivor(_TwoLives):
    r"""The status that fails at the second death of two independent lives.

    .. math:: {}_tp_{\overline{xy}} = {}_tp_x + {}_tp_y - {}_tp_x \, {}_tp_y

    Its age `x` is that of the `first` life, and the `second` is then aged `x` + `age_difference`. Both
    are alive at that age. :meth:`~SurvivalModel.selected_at` gives the status later on, when we know only
    that at least one of them lives.

    >>> from actuarial_edu.mortality import DeMoivre
    >>> law = DeMoivre(omega=100)
    >>> LastSurvivor(law, law, age_difference=20).p(60, t=10)
    0.875
    """

    @property
    def limiting_age(self) -> float:
        """The age that the first life would have when both have reached their limiting ages."""
        return max(self._ends())

    @property
    def is_ultimate(self) -> bool:
        """False: as time passes, one of the two may have died."""
        return False

    def _p(self, x: Array, t: Array) -> Array:
        return np.minimum(
            self.first._p(x, t) + self.first._q(x, t) * self.second._p(x + self.age_difference, t), 1
        )

    def _q(self, x: Array, t: Array) -> Array:
        return self.first._q(x, t) * self.second._q(x + self.age_difference, t)

    def _log_p(self, x: Array, t: Array) -> Array:
        with np.errstate(divide="ignore"):
            second_alone = np.log(self.first._q(x, t)) + self.second._log_p(x + self.age_difference, t)
        late = np.logaddexp(self.first._log_p(x, t), second_alone)
        return np.where(late < -1, late, super()._log_p(x, t))

    def _density(self, x: Array, t: Array) -> Array:
        y = x + self.age_difference
        return self.first._density(x, t) * self.second._q(y, t) + self.second._density(y, t) * self.first._q(
            x, t
        )

    def _force(self, x: Array, t: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._density(x, t) / self._p(x, t)

    def _atoms(self, x: float) -> tuple[Array, Array]:
        t, first, second = self._atom_times(x)
        age = np.asarray(x)
        mass = first * self.second._q(age + self.age_difference, t) + second * (self.first._q(age, t) + first)
        return t[mass > 0], mass[mass > 0]
