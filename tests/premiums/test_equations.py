"""The mean value, Swiss and utility premiums, and the ready-made utilities."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actuarial_edu import premiums
from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.premiums import (
    ExponentialUtility,
    LinearUtility,
    LogUtility,
    PowerUtility,
    QuadraticUtility,
    customer_utility,
    insurer_utility,
    mean_value,
    swiss,
)
from actuarial_edu.risks import Constant, Discrete, Exponential, Lognormal, Normal, Pareto, Poisson, Uniform

INF = math.inf
COIN = Discrete([0, 10], [0.5, 0.5])
FLAT = Uniform(low=0, high=10)
LOGARITHMS = [np.log, math.log, LogUtility()]
SIDES = [insurer_utility, customer_utility]


@pytest.mark.parametrize("delta", [0, 0.3, 1])
@pytest.mark.parametrize("exp", [np.exp, math.exp])
@pytest.mark.parametrize(
    ("risk", "exact"),
    [
        (Exponential(rate=1), 2 * math.log(2)),
        (Exponential(rate=0.501), 2 * math.log(501)),
        (Normal(mu=-3, sigma=2), -2),
        (Poisson(mean=3), 6 * math.expm1(0.5)),
        (Constant(-2), -2),
        (Exponential(rate=0.5), INF),
        (Pareto(shape=5, scale=1), INF),
        (Lognormal(mu=0, sigma=1), INF),
    ],
    ids=repr,
)
def test_an_exponential_v_gives_the_exponential_premium(risk, exact, exp, delta):
    assert swiss(risk, lambda x: 3 * exp(x / 2) + 1, delta) == pytest.approx(exact, rel=1e-8)


@pytest.mark.parametrize(
    ("shape", "exact"), [(3, 1), (2.02, math.sqrt(2 / 1.02 / 0.02)), (2, INF), (0.5, INF)]
)
def test_a_power_of_a_pareto_claim(shape, exact):
    assert mean_value(Pareto(shape=shape, scale=1), lambda x: x**2) == pytest.approx(exact, rel=1e-8)


def test_a_concave_v_gives_less_than_the_mean_even_an_infinite_one():
    assert mean_value(Lognormal(mu=1, sigma=2), math.log) == pytest.approx(math.e)
    assert mean_value(Pareto(shape=1, scale=1), math.log1p) == pytest.approx(math.e - 1)


def test_a_v_that_is_flat_in_part_gives_the_expectile():
    assert swiss(COIN, lambda x: 3 * x if x > 0 else x, 1) == pytest.approx(7.5)
    assert swiss(FLAT, lambda x: max(x, 0), 0.5) == pytest.approx(20 * (2 - math.sqrt(3)))


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize("log", LOGARITHMS)
def test_logarithmic_utility_in_any_unit(log, unit):
    assert insurer_utility(unit * COIN, log, 12 * unit) / unit == pytest.approx(6, rel=1e-10)
    assert customer_utility(unit * COIN, log, 18 * unit) / unit == pytest.approx(6, rel=1e-10)


@pytest.mark.parametrize("log", LOGARITHMS)
def test_the_search_finds_its_way_into_the_domain(log):
    assert insurer_utility(COIN, log, wealth=1) == pytest.approx(4 + math.sqrt(26), rel=1e-10)
    exact = mp.findroot(lambda p: mp.quad(lambda x: mp.log(4 + p - x), [0, 10]) / 10 - mp.log(4), 6.2)
    assert insurer_utility(FLAT, log, wealth=4) == pytest.approx(float(exact), rel=1e-9)


@pytest.mark.parametrize("wealth", [0.05, 2, 4])
@pytest.mark.parametrize("power", [1, 2])
def test_the_search_stays_on_the_right_side_of_a_pole(wealth, power):
    premium = insurer_utility(COIN, lambda w: -1 / w**power, wealth)
    outcomes = wealth + premium - COIN.values
    assert outcomes.min() > 0
    assert (outcomes**-power).mean() == pytest.approx(wealth**-power)


@pytest.mark.parametrize("log", LOGARITHMS)
def test_wealth_may_just_reach_the_edge_of_the_domain(log):
    assert customer_utility(FLAT, log, wealth=10) == pytest.approx(10 - 10 / math.e)
    # The root is 9.9 + 1e-200 or so.
    assert insurer_utility(Discrete([0, 10], [0.99, 0.01]), log, wealth=0.1) == pytest.approx(9.9, rel=1e-12)


@pytest.mark.parametrize("utility", [QuadraticUtility(satiation=9), lambda w: -((9 - w) ** 2)])
def test_quadratic_utility_has_closed_forms(utility):
    risk = Exponential(mean=2)
    assert insurer_utility(risk, utility, wealth=3) == pytest.approx(8 - math.sqrt(32), rel=1e-10)
    assert customer_utility(risk, utility, wealth=3) == pytest.approx(math.sqrt(68) - 6, rel=1e-10)
    assert insurer_utility(Pareto(shape=2, scale=1), utility) == INF


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    "utility", [LogUtility(shift=5), PowerUtility(exponent=0.25), QuadraticUtility(satiation=3e9)]
)
def test_a_rich_party_loads_half_its_aversion_times_the_variance(side, utility):
    loading = side(FLAT, utility, wealth=1e9) - 5
    assert loading == pytest.approx(utility.risk_aversion(1e9) * FLAT.var() / 2, rel=1e-3, abs=0)


@pytest.mark.parametrize("side", SIDES)
def test_a_users_logarithm_keeps_what_digits_it_can(side):
    assert side(FLAT, math.log, wealth=1e6) == pytest.approx(5 + FLAT.var() / 2e6, rel=1e-8)
    with pytest.raises(AccuracyError, match="too flat"):
        side(FLAT, math.log, wealth=1e15)
    with pytest.raises(AccuracyError, match="too flat"):
        side(FLAT, lambda w: 1 - np.exp(-w), wealth=100)


@pytest.mark.parametrize("side", SIDES)
def test_linear_and_exponential_utility_ignore_wealth(side):
    wealth = [-1e6, 0, 1e6]
    assert side(COIN, LinearUtility(), wealth).tolist() == [5, 5, 5]
    assert side(COIN, ExponentialUtility(aversion=200), wealth) == pytest.approx(10 - math.log(2) / 200)
    assert side(COIN, lambda w: -math.exp(-w), 3) == pytest.approx(premiums.exponential(COIN, 1))


@pytest.mark.parametrize(
    "price",
    [
        lambda: mean_value(COIN, lambda x: np.exp(100 * x)),
        lambda: mean_value(COIN, lambda x: math.exp(200 * x)),
        lambda: mean_value(Poisson(mean=100), lambda x: np.exp(3 * x)),
    ],
)
def test_an_overflow_is_not_passed_off_as_divergence(price):
    with pytest.raises(AccuracyError, match="overflows"):
        price()


@pytest.mark.parametrize("log", LOGARITHMS)
@pytest.mark.parametrize(
    ("side", "risk", "wealth"),
    [
        (customer_utility, FLAT, 8),
        (customer_utility, COIN, 10),
        (customer_utility, COIN, 0),
        (customer_utility, Constant(3), 2),
        (customer_utility, Exponential(rate=1), 50),
        (insurer_utility, COIN, 0),
        (insurer_utility, COIN, -1),
        (insurer_utility, Exponential(rate=1), 50),
        (insurer_utility, Exponential(rate=1), 5),
    ],
)
def test_a_utility_outside_its_domain_is_an_error(side, risk, wealth, log):
    with pytest.raises(InputError, match=r"utility .*(domain|undefined)"):
        side(risk, log, wealth)


@pytest.mark.parametrize(
    "price",
    [
        lambda: mean_value(COIN, lambda x: -x),
        lambda: mean_value(COIN - 3, lambda x: x**2),
        lambda: swiss(COIN, math.sin, 0.5),
        lambda: customer_utility(COIN, QuadraticUtility(satiation=5), wealth=6),
    ],
)
def test_a_function_that_falls_is_an_error(price):
    with pytest.raises(InputError, match="increasing"):
        price()


@pytest.mark.parametrize(
    ("risk", "utility", "wealth"),
    [
        (FLAT, math.log, 1),
        (COIN, PowerUtility(exponent=0.5), 1),
        (COIN, QuadraticUtility(satiation=6), 0),
        (COIN, lambda w: -((4 - w) ** 2), 0),
    ],
)
def test_an_equation_with_no_root_is_an_error(risk, utility, wealth):
    with pytest.raises(NoSolutionError, match="No premium solves"):
        insurer_utility(risk, utility, wealth)


@given(st.floats(0.01, 0.99), st.integers(-3, 10), st.floats(0, 1), st.floats(1, 6))
def test_the_swiss_premium_solves_its_equation(p, claim, delta, power):
    def v(x):
        return (x + 11) ** power

    premium = swiss(Discrete([0, claim], [1 - p, p]), v, delta)
    expected = p * v(claim - delta * premium) + (1 - p) * v(-delta * premium)
    assert v((1 - delta) * premium) == pytest.approx(expected, rel=1e-11)
    assert p * claim - 1e-9 <= premium <= max(claim, 0)


@pytest.mark.parametrize(
    "utility",
    [
        LinearUtility(),
        ExponentialUtility(aversion=0.3),
        QuadraticUtility(satiation=7),
        LogUtility(shift=1),
        PowerUtility(exponent=0.4),
    ],
)
def test_risk_aversion_is_the_ratio_of_derivatives(utility):
    less, middle, more = utility([1.999, 2, 2.001])
    ratio = -(more - 2 * middle + less) / 0.001**2 / ((more - less) / 0.002)
    assert utility.risk_aversion(2) == pytest.approx(ratio, abs=1e-6)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: LogUtility()(-1), r"wealth must lie from 0 to inf.* -1"),
        (lambda: QuadraticUtility(satiation=5)([1, 6]), "from -inf to 5.* 6"),
        (lambda: PowerUtility(exponent=2), "exponent must be at most 1"),
        (lambda: ExponentialUtility(aversion=0), "aversion"),
        (lambda: swiss(COIN, np.exp, 1.5), "delta .* 1.5"),
        (lambda: mean_value(COIN, 2), "v must be a function"),
        (lambda: insurer_utility(COIN, LogUtility, 20), "utility must be a function"),
        (lambda: customer_utility(COIN, np.log, math.nan), "wealth"),
    ],
)
def test_bad_input_is_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()
