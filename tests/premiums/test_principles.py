"""The principles that are formulas: closed forms, limits, divergence and bad input."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actuarial_edu import premiums
from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.risks import (
    Binomial,
    Constant,
    Discrete,
    Exponential,
    Gamma,
    Lognormal,
    Mixture,
    NegativeBinomial,
    Normal,
    Pareto,
    Poisson,
    Uniform,
)

INF = math.inf
TILTED = [premiums.exponential, premiums.esscher]
LIGHT = [
    Discrete([-3, 0, 10], [0.2, 0.7, 0.1]),
    Uniform(low=2, high=20).with_probability(0.1),
    Gamma(shape=3, rate=2),
    Poisson(mean=4),
    Lognormal(mu=0, sigma=1).limit(8),
]
TWO_WAY_TAILS = Mixture(weights=[0.5, 0.5], risks=[Pareto(shape=0.8, scale=1), -Pareto(shape=0.8, scale=1)])

finite_risks = st.lists(st.tuples(st.integers(-50, 50), st.integers(1, 20)), min_size=1, max_size=6).map(
    lambda atoms: Discrete([x for x, _ in atoms], [w / sum(w for _, w in atoms) for _, w in atoms])
)


def near(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def test_a_normal_risk_has_the_textbook_premiums():
    risk = Normal(mu=-1, sigma=2)
    assert premiums.variance(risk, 0.3) == near(0.2)
    assert premiums.standard_deviation(risk, 0.3) == near(-0.4)
    assert premiums.exponential(risk, 0.3) == near(-0.4)
    assert premiums.esscher(risk, 0.3) == near(0.2)
    assert premiums.percentile(risk, 0.025) == near(-1 + 2 * 1.959963984540054)


def test_wangs_normal_transform_moves_a_normal_mean_by_so_many_deviations():
    from scipy.special import ndtr, ndtri

    def g(s):
        return ndtr(ndtri(s) + 0.4)

    assert premiums.wang(Normal(mu=-1, sigma=2), g) == near(-0.2, 1e-7)
    assert premiums.wang(Lognormal(mu=0, sigma=1), g) == near(math.exp(0.9))


@pytest.mark.parametrize("principle", TILTED)
@pytest.mark.parametrize("risk", LIGHT, ids=repr)
def test_tiny_alpha_gives_the_mean_and_then_the_variance(principle, risk):
    for alpha in (0, 5e-324, 1e-300, 1e-100, 1e-15):
        assert principle(risk, alpha) == near(risk.mean(), 1e-10)
    share = 0.5 if principle is premiums.exponential else 1
    assert principle(risk, 1e-6) - risk.mean() == near(share * 1e-6 * risk.var(), 1e-3)


@pytest.mark.parametrize("principle", [*TILTED, premiums.risk_adjusted])
@pytest.mark.parametrize("risk", [risk for risk in LIGHT if risk.support()[1] < INF], ids=repr)
def test_a_huge_parameter_gives_the_maximum_loss(principle, risk):
    top = premiums.maximum_loss(risk)
    for parameter in (1e12, 1e100, 1.7e308, INF):
        assert top * (1 - 1e-9) <= principle(risk, parameter) <= top


@pytest.mark.parametrize("principle", TILTED)
def test_exponential_moments_diverge_exactly_where_they_should(principle):
    assert principle(Exponential(rate=2), 2 - 1e-12) < INF == principle(Exponential(rate=2), 2)
    for heavy in (Pareto(shape=30, scale=1), Lognormal(mu=0, sigma=0.1)):
        assert principle(heavy, [0, 1e-310, 1]).tolist() == [heavy.mean(), INF, INF]


@pytest.mark.parametrize("principle", TILTED)
def test_an_overflow_is_not_passed_off_as_divergence(principle):
    assert principle(Poisson(mean=1), 700) > 1e300
    with pytest.raises(AccuracyError, match=r"alpha = 800 .* finite, but its computation overflows"):
        principle(Poisson(mean=1), 800)


def test_an_infinite_variance_counts_only_if_it_is_loaded():
    risk = Pareto(shape=2, scale=1)
    assert premiums.variance(risk, [0, 0.1]).tolist() == [1, INF]
    assert premiums.standard_deviation(risk, [0, 0.1]).tolist() == [1, INF]
    with pytest.raises(NoSolutionError, match="mean -inf"):
        premiums.variance(-Pareto(shape=1, scale=1), 0.1)


def test_the_percentile_is_the_upper_quantile():
    risk = Uniform(low=2, high=20).with_probability(0.1)
    assert premiums.percentile(risk, [0, 0.05, 0.1, 0.1001, 1]) == near([20, 11, 2, 0, 0])
    assert premiums.percentile(Exponential(rate=1), 1e-200) == near(200 * math.log(10))


@pytest.mark.parametrize("rho", [1, 1 + 1e-9, 2, 50, 1e4, 1e12])
def test_risk_adjustment_divides_an_exponential_rate(rho):
    assert premiums.risk_adjusted(Exponential(rate=4).with_probability(0.1), rho) == near(
        0.1 ** (1 / rho) * rho / 4
    )


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize("rho", [1.5, 2.99, 3, 4])
def test_risk_adjustment_divides_a_pareto_shape(rho, unit):
    risk, exact = Pareto(shape=3, scale=unit), unit * rho / (3 - rho) if rho < 3 else INF
    assert premiums.risk_adjusted(risk, rho) == near(exact, 1e-8)
    assert premiums.wang(risk, lambda s: math.pow(s, 1 / rho)) == near(exact, 1e-8)


@pytest.mark.parametrize("rho", [3, 200])
def test_risk_adjustment_reaches_counts_too_unlikely_for_a_float(rho):
    geometric = NegativeBinomial(size=1, p=0.6)  # P(N > n) = 0.4 ** (n + 1)
    exact = 1 / math.expm1(-math.log(0.4) / rho)
    assert premiums.risk_adjusted(geometric, rho) == near(exact, 1e-8)
    assert premiums.risk_adjusted(0.1 * geometric - 7, rho) == near(0.1 * exact - 7, 1e-8)


def test_risk_adjustment_of_a_long_binomial():
    masses = [mp.binomial(400, k) * mp.mpf(0.01) ** k * mp.mpf(0.99) ** (400 - k) for k in range(400, 0, -1)]
    exact = float(sum(tail ** mp.mpf(0.001) for tail in np.cumsum(masses)))
    assert premiums.risk_adjusted(Binomial(n=400, p=0.01), 1000) == near(exact, 1e-8)


def test_a_finite_premium_beyond_reach_is_an_error():
    with pytest.raises(AccuracyError, match="too remote"):
        premiums.risk_adjusted(Lognormal(mu=0, sigma=1), 400)


def test_distortion_of_gains():
    # With g(s) = sqrt(s), a gain that is exponential is worth the integral of 1 - sqrt(1 - exp(-x)).
    exact = -(2 - 2 * math.log(2))
    assert premiums.risk_adjusted(-Exponential(rate=1), 2) == near(exact)
    assert premiums.wang(-Exponential(rate=1), math.sqrt) == near(exact, 1e-7)
    assert premiums.wang(-Pareto(shape=1.2, scale=1), lambda s: s) == near(-5, 1e-7)
    assert premiums.wang(-Poisson(mean=3), lambda s: s) == near(-3)
    assert premiums.risk_adjusted(Discrete([-4, 6], [0.75, 0.25]), 2) == near(1)
    assert premiums.risk_adjusted(Constant(-4), 2) == -4
    with pytest.raises(NoSolutionError):
        premiums.risk_adjusted(TWO_WAY_TAILS, 2)


@pytest.mark.parametrize("shape", [1, 1.1, 3])
def test_a_distortion_that_cancels_near_zero_still_sees_the_whole_tail(shape):
    exact = 2 / (shape - 1) - 1 / (2 * shape - 1) if shape > 1 else INF
    assert premiums.wang(Pareto(shape=shape, scale=1), lambda s: 1 - (1 - s) ** 2) == near(exact, 1e-7)


@pytest.mark.parametrize(
    ("g", "exact"),
    [
        (lambda s: min(s / 0.05, 1), 1 + math.log(20)),
        (lambda s: float(s > 0.05), math.log(20)),
        (lambda s: s * (1 - math.log(s)), 2),
        (lambda s: s**2, 0.5),
        (lambda s: s**40, 0.025),
        (lambda s: float(s > 0), INF),
    ],
)
def test_distortions_with_kinks_jumps_and_holes(g, exact):
    assert premiums.wang(Exponential(rate=1), g) == near(exact)


@given(finite_risks, st.floats(0, 5), st.floats(0, 5))
def test_premiums_rise_with_the_parameter_from_the_mean_to_the_maximum(risk, first, extra):
    for principle, least in ((premiums.exponential, 0), (premiums.esscher, 0), (premiums.risk_adjusted, 1)):
        lower, higher = principle(risk, [least + first, least + first + extra])
        assert risk.mean() - 1e-9 <= lower <= higher + 1e-9 <= premiums.maximum_loss(risk) + 1e-9


def test_parameters_broadcast_and_a_scalar_gives_a_float():
    risk = Uniform(low=0, high=2)
    others = [premiums.expected_value, premiums.variance, premiums.standard_deviation, premiums.percentile]
    for principle in [*TILTED, *others, premiums.risk_adjusted]:
        assert type(principle(risk, 1)) is float
        assert principle(risk, np.ones((2, 3))) == near(np.full((2, 3), principle(risk, 1)))
        assert principle(risk, []).shape == (0,)


@pytest.mark.parametrize(
    ("principle", "parameter", "message"),
    [
        (premiums.expected_value, -0.1, "theta .* -0.1"),
        (premiums.variance, math.nan, "alpha .* nan"),
        (premiums.exponential, -1, "alpha .* -1"),
        (premiums.esscher, "1", "alpha .* '1'"),
        (premiums.percentile, 5, "epsilon .* 5"),
        (premiums.risk_adjusted, 0.5, "rho must be 1 or more, but it is 0.5"),
        (premiums.wang, 2, "g must be a function"),
        (premiums.wang, math.sin, r"g\(1\) = 1, but they are 0 and 0.84"),
        (premiums.wang, lambda s: s * (3 - 2 * s), "g must rise"),
    ],
)
def test_bad_parameters_are_named(principle, parameter, message):
    with pytest.raises(InputError, match=message):
        principle(Exponential(rate=1), parameter)


def test_a_number_is_not_a_risk():
    with pytest.raises(InputError, match="risk must be a Risk"):
        premiums.net(5)
