"""What must hold for every model, and the laws against their definitions."""

import math
from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from actuarial_edu.errors import AccuracyError, InputError
from actuarial_edu.mortality import (
    ConstantForce,
    DeMoivre,
    ForceFunction,
    Gompertz,
    JointLife,
    LastSurvivor,
    LifeTable,
    Makeham,
    SelectTable,
    SurvivalFunction,
    Weibull,
)

MAKEHAM = Makeham(a=0.00022, b=2.7e-6, c=1.124)
UDD, CONSTANT, BALDUCCI = (
    LifeTable.from_lx([100, 90, 90, 40, 5], 60, rule) for rule in ("udd", "constant_force", "balducci")
)
SELECT = SelectTable.from_qx([[0.05, 0.02], [0.01, 0.3]], BALDUCCI, start=60)
FORCES = {
    MAKEHAM: lambda y: 0.00022 + 2.7e-6 * 1.124**y,
    Gompertz(b=3e-4, c=1.07): lambda y: 3e-4 * 1.07**y,
    Weibull(k=2e-9, n=3.9): lambda y: 2e-9 * y**3.9,
    DeMoivre(omega=100.5): lambda y: 1 / (100.5 - y),
    ConstantForce(mu=0.04): lambda y: 0.04,
}
MODELS = [
    *FORCES,
    UDD,
    CONSTANT,
    BALDUCCI,
    SELECT,
    JointLife(CONSTANT, BALDUCCI),
    JointLife(UDD, CONSTANT, age_difference=1.25),
    JointLife(SELECT, MAKEHAM, age_difference=20),
    LastSurvivor(CONSTANT, BALDUCCI),
    LastSurvivor(BALDUCCI, UDD, age_difference=0.5),
    LastSurvivor(MAKEHAM, DeMoivre(omega=90), age_difference=-3),
    LastSurvivor(CONSTANT, BALDUCCI, age_difference=1).selected_at(60),
    SurvivalFunction(lambda x: (1 - x / 110) ** 2, omega=110),
    ForceFunction(lambda x: np.where(x < 70, 0.02, 0.2), breaks=[70]),
]
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)


@every_model
def test_density_and_atoms_give_the_moments(model):
    edges = [0, *model.breaks(61)] + [1000] * (model.limiting_age == math.inf)
    times, masses = model.atoms(61)

    def moment(power):
        pieces = (quad(lambda t: t**power * model.density(61, t), *piece)[0] for piece in pairwise(edges))
        return sum(pieces) + times**power @ masses

    assert moment(0) == pytest.approx(1, rel=1e-8)
    assert model.expectation(61) == pytest.approx(moment(1), rel=1e-8)
    assert model.variance(61) == pytest.approx(moment(2) - moment(1) ** 2, rel=1e-7)


@every_model
@pytest.mark.parametrize("n", [0, 2, math.inf])
def test_curtate_moments_come_from_the_year_of_death(model, n):
    k = np.arange(1000)
    chances, years = model.q(61, defer=k), np.minimum(k, n)
    assert model.expectation(61, n, curtate=True) == pytest.approx(chances @ years, rel=1e-11)
    assert model.variance(61, n, curtate=True) == pytest.approx(chances @ years**2 - (chances @ years) ** 2)


@every_model
def test_a_selected_life_is_the_model_given_survival(model):
    later, t = model.selected_at(61), np.array([0, 0.3, 1, 1.5, 40, math.inf])
    assert later.is_ultimate
    np.testing.assert_allclose(later.p(61.5, t), model.p(61, 0.5 + t) / model.p(61, 0.5), rtol=1e-11)
    assert later.force(61.5) == pytest.approx(model.density(61, 0.5) / model.p(61, 0.5))


@every_model
def test_quantiles(model):
    levels = np.array([0.001, 0.5, 0.9, 0.999])
    times = model.quantile(61, levels)
    assert (model.q(61, times - 1e-9) <= levels).all()
    assert (model.q(61, times + 1e-9) >= levels).all()
    assert model.quantile(61, 0) == 0
    assert model.quantile(61, 1) == pytest.approx(model.limiting_age - 61)


@every_model
def test_shapes_and_ends(model):
    assert model.p([[60], [61]], [0, 1, math.inf]).shape == model.variance([[60], [61]], [0, 1, 2]).shape
    assert model.expectation([]).shape == model.p([]).shape == (0,)
    assert (model.p(60, 0), model.p(60, math.inf), model.q(60, 1, math.inf)) == (1, 0, 0)
    assert type(model.force(60)) is type(model.expectation(60)) is float


@every_model
@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "old"])
def test_bad_ages(model, bad):
    with pytest.raises(InputError, match="x must be"):
        model.p(bad)


@pytest.mark.parametrize(("law", "force"), FORCES.items())
@pytest.mark.parametrize(("x", "t"), [(0, 30), (40.5, 1e-11), (80, 15.25)])
def test_a_law_integrates_its_force(law, force, x, t):
    hazard = mp.quad(lambda s: force(x + s), [0, t])
    assert law.q(x, t) == pytest.approx(float(-mp.expm1(-hazard)), rel=1e-12, abs=0)
    assert law.force(x) == pytest.approx(force(x))


@pytest.mark.parametrize("x", [0, 65, 130, 200])
def test_gompertz_expectation_is_an_exponential_integral(x):
    z = 3e-4 * 1.1**x / mp.log(1.1)
    exact = float(mp.exp(z) * mp.e1(z) / mp.log(1.1))
    assert Gompertz(b=3e-4, c=1.1).expectation(x) == pytest.approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("mu", [1e-12, 1e-4, 1e-3, 50])
def test_very_long_and_very_short_lives(mu):
    law = ConstantForce(mu=mu)
    assert law.expectation(0) == pytest.approx(1 / mu, rel=1e-11)
    assert law.expectation(0, curtate=True) == pytest.approx(1 / math.expm1(mu), rel=1e-11)
    assert law.expectation(0, 9000, curtate=True) == pytest.approx(-math.expm1(-9000 * mu) / math.expm1(mu))
    assert law.variance(0, curtate=True) == pytest.approx(math.exp(mu) / math.expm1(mu) ** 2, rel=1e-10)


@pytest.mark.parametrize(("law", "force"), FORCES.items())
def test_the_users_functions_reproduce_a_law(law, force):
    ages = np.array([0, 0.01, 30, 77.7, 100, 100.49])
    by_force = ForceFunction(force, omega=law.limiting_age)
    by_survival = SurvivalFunction(lambda x: law.p(0, x), omega=law.limiting_age)
    for model in by_force, by_survival:
        np.testing.assert_allclose(model.p(ages, 3.5), law.p(ages, 3.5), rtol=1e-10)
        np.testing.assert_allclose(model.force(ages), law.force(ages), rtol=1e-8, atol=1e-12)
        np.testing.assert_allclose(model.expectation(ages), law.expectation(ages), rtol=1e-9)


def test_a_force_that_is_infinite_at_birth():
    assert ForceFunction(lambda x: 0.5 / np.sqrt(x)).expectation(0) == pytest.approx(2, rel=1e-10)


@pytest.mark.parametrize("shape", [0.1, 0.5, 6])
def test_a_force_with_a_pole_at_the_limiting_age(shape):
    model = ForceFunction(lambda x: shape / (110 - x), omega=110)
    assert model.expectation(50) == pytest.approx(60 / (shape + 1), rel=1e-10)


def test_the_force_beside_a_kink():
    model = SurvivalFunction(lambda x: math.exp(-0.01 * x - 0.04 * max(x - 40, 0)), breaks=[40])
    assert model.force([40 - 1e-9, 40, 40.1]) == pytest.approx([0.01, 0.05, 0.05], rel=1e-9)


@pytest.mark.parametrize("shape", [0.5, 1, 1.01, 2, 3])
def test_heavy_tails(shape):
    mean = 1 / (shape - 1) if shape > 1 else math.inf
    variance = shape * mean**2 / (shape - 2) if shape > 2 else math.inf
    for model in SurvivalFunction(lambda x: (1 + x) ** -shape), ForceFunction(lambda x: shape / (1 + x)):
        assert (model.expectation(0), model.variance(0)) == pytest.approx((mean, variance), rel=1e-9)
        curtate = float(mp.zeta(shape)) - 1 if shape > 1 else math.inf
        assert model.expectation(0, curtate=True) == pytest.approx(curtate, rel=1e-9)


def test_a_tail_on_the_edge_of_divergence_is_refused():
    with pytest.raises(AccuracyError, match="too slowly"):
        SurvivalFunction(lambda x: 1 / ((1 + x) * np.log(math.e + x))).expectation(0)


@settings(max_examples=60)
@given(
    st.sampled_from([m for m in MODELS if m.is_ultimate]),
    st.floats(60, 61),
    st.floats(0, 1),
    st.floats(0, 1.5),
)
def test_survival_multiplies(model, x, t, s):
    assert model.p(x, t + s) == pytest.approx(model.p(x, t) * model.p(x + t, s), rel=1e-10)


def test_two_lives_share_out_the_same_years():
    both, either = (status(MAKEHAM, UDD, age_difference=-30.5) for status in (JointLife, LastSurvivor))
    singles = MAKEHAM.expectation(91) + UDD.expectation(60.5)
    assert both.expectation(91) + either.expectation(91) == pytest.approx(singles, rel=1e-12)


def test_the_last_survivor_sum_is_not_cut_short():
    table = LifeTable.from_lx(np.arange(100, 0, -10))
    assert 1 + LastSurvivor(table, table, age_difference=1).expectation(7, curtate=True) == pytest.approx(
        13 / 6
    )
    assert 1 + JointLife(table, table, age_difference=1).expectation(7, curtate=True) == pytest.approx(4 / 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Gompertz(b=1e-4, c=1), "c must"),
        (lambda: Makeham(a=-1, b=1e-4, c=1.1), "force is negative"),
        (lambda: Weibull(k=0, n=2), "k must"),
        (lambda: DeMoivre(omega=100).p(100), "below 100"),
        (lambda: MAKEHAM.p(30, -1), "t must"),
        (lambda: MAKEHAM.p([30, 40], [1, 2, 3]), "do not fit"),
        (lambda: MAKEHAM.expectation(30, 2.5, curtate=True), "whole number"),
        (lambda: JointLife(UDD, 3), "second must be a survival model"),
        (lambda: JointLife(UDD, UDD, age_difference=30), "that far apart"),
        (lambda: LastSurvivor(UDD, UDD, age_difference=3).p(63), r"age, x \+ 3,"),
        (lambda: SurvivalFunction(0.5), "must be a function"),
        (lambda: SurvivalFunction(lambda x: 0.9 * np.exp(-x)), "must be 1 at age 0"),
        (lambda: SurvivalFunction(lambda x: 1 - x / 100), "omega"),
        (lambda: SurvivalFunction(lambda x: (1 - x / 100) ** 2), "cannot rise"),
        (lambda: SurvivalFunction(lambda x: math.sqrt(1 - x / 100)), "fails there"),
        (lambda: SurvivalFunction(lambda x: np.exp(x - 0.7 * (2**x - 1))), "must be a probability"),
        (lambda: SurvivalFunction(lambda x: 1 - x / 100, omega=90), "fall to 0"),
        (lambda: SurvivalFunction(lambda x: (1 + np.exp(-x)) / 2), "fall to 0"),
        (lambda: SurvivalFunction(lambda x: 0.9 ** np.floor(x)), "jumps at age 1"),
        (lambda: SurvivalFunction(lambda x: np.maximum(1 - x / 100, 0)).p(101), "fallen to 0"),
        (lambda: ForceFunction(lambda x: 0.05 - x / 1000), "zero or more"),
        (lambda: ForceFunction(lambda x: np.exp(-x)), "never end"),
        (lambda: ForceFunction(lambda x: 0.01, omega=100), "never end"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("law", [MAKEHAM, DeMoivre(omega=100), Weibull(k=1e-9, n=4), ConstantForce(mu=0.04)])
def test_a_deferred_instant_has_the_density(law):
    assert law.q(50, 1e-13, defer=10) * 1e13 == pytest.approx(law.density(50, 10), rel=1e-11, abs=0)
    assert law.q(50, [1, math.inf], defer=math.inf).tolist() == [0, 0]


def test_curtate_is_a_flag_and_n_is_not():
    with pytest.raises(InputError, match="Write curtate=True"):
        MAKEHAM.expectation(60, True)
    with pytest.raises(InputError, match="curtate must be True or False"):
        MAKEHAM.variance(60, curtate="no")


def test_a_refused_age_of_two_lives_is_explained():
    with pytest.raises(InputError, match="the second life's age, x - 5, must be"):
        JointLife(MAKEHAM, UDD, age_difference=-5).p(62)
    with pytest.raises(InputError, match="survival has not yet fallen to 0"):
        LastSurvivor(MAKEHAM, MAKEHAM).selected_at(60).p(150)
