"""Expectations of any function: finite exactly where the mathematics says so."""

import math

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy.special import gamma

from actuarial_edu.errors import InputError, NoSolutionError
from actuarial_edu.risks import (
    Discrete,
    Exponential,
    Gamma,
    Lognormal,
    NegativeBinomial,
    Normal,
    Pareto,
    Poisson,
    Risk,
    ShiftedPoisson,
    Uniform,
    Weibull,
)

UNIT = Exponential(rate=1)


@pytest.mark.parametrize(
    ("risk", "f", "value"),
    [
        (UNIT, lambda x: np.exp(0.999 * x), 1000),
        (UNIT, lambda x: x * np.exp(0.99 * x), 1e4),
        (UNIT, lambda x: -math.expm1(0.9 * x), -9),
        (UNIT, lambda x: np.exp(-1e9 * x), 1 / (1 + 1e9)),
        (Exponential(rate=1) + 1e6, lambda x: np.expm1(0.999 * (x - 1e6)), 999),
        (
            Discrete([0, 1e4], [1, 1e-300]),
            lambda x: np.exp((x - 8400) / 2) - 1,
            1e-300 * math.exp(400) * math.exp(400),
        ),
        (Poisson(mean=1e8), lambda n: n, 1e8),
        (UNIT, lambda x: np.expm1(1e-9 * (x + 0.4)) / 1e-9, 1.4),
        (UNIT, lambda x: np.exp(0.5 * np.asarray(x)), 2),
        (UNIT, np.log, -np.euler_gamma),
        (UNIT, lambda x: x**-0.99, gamma(0.01)),
        (UNIT, lambda x: x**60, math.factorial(60)),
        (UNIT, lambda x: 1 if x > 0.7 else 0, math.exp(-0.7)),
        (UNIT, lambda x: max(x - 200, 0), math.exp(-200)),
        (UNIT, lambda x: 3, 3),
        (UNIT, np.sin, 0.5),
        (UNIT, np.floor, 1 / math.expm1(1)),
        (UNIT, lambda x: np.exp(x) / (1 + np.exp(x)), math.log(2)),
        (Normal(mu=0, sigma=1), lambda x: np.exp(0.49 * x * x), 0.02**-0.5),
        (Pareto(shape=2.01, scale=1), lambda x: x * x, 2 / (1.01 * 0.01)),
        (Pareto(shape=0.1, scale=1), np.log1p, 10),
        (Uniform(low=0, high=1), lambda x: np.log(1 - x), -1),
        (Uniform(low=0, high=1), lambda x: (1 - x) ** -0.5, 2),
        (Lognormal(mu=0, sigma=3), lambda x: x**4, math.exp(72)),
        (Poisson(mean=5), lambda n: np.exp(4 * n), math.exp(5 * math.expm1(4))),
        (NegativeBinomial(size=1, p=0.5), lambda n: 1.99**n, 100),
        (UNIT.deductible(40), lambda x: x, math.exp(-40)),
        (Pareto(shape=1, scale=1).limit(5), lambda x: math.log(6 - x) * 0 + x, math.log(6)),
    ],
)
def test_finite(risk, f, value):
    assert risk.expect(f) == approx(value, rel=2e-8, abs=0)


@pytest.mark.parametrize(
    ("risk", "f"),
    [
        (UNIT, np.exp),
        (UNIT, math.exp),
        (UNIT, lambda x: np.exp(1.001 * x)),
        (UNIT, lambda x: np.exp(1e-6 * x * x)),
        (UNIT, lambda x: 1 / x),
        (UNIT.with_probability(0.5), lambda x: -np.log(x)),
        (Gamma(shape=0.5, rate=3), lambda x: np.exp(3 * x)),
        (Uniform(low=0, high=1), lambda x: 1 / (1 - x)),
        (Pareto(shape=2, scale=1), lambda x: x * x),
        (Pareto(shape=7, scale=1), lambda x: (x + 1) ** 7),
        (Pareto(shape=50, scale=1), lambda x: np.exp(1e-9 * x)),
        (Lognormal(mu=0, sigma=0.1), np.exp),
        (Weibull(shape=0.9, scale=1), lambda x: np.exp(0.01 * x)),
        (Normal(mu=0, sigma=1), lambda x: np.exp(x * x / 2)),
        (NegativeBinomial(size=1, p=0.5), lambda n: 2.0**n),
        (Lognormal(mu=0, sigma=1) + UNIT, lambda x: np.exp(0.1 * x)),
        (Exponential(rate=2) + UNIT, lambda x: np.exp(1.01 * x)),
    ],
)
def test_divergent(risk, f):
    assert risk.expect(f) == np.inf
    assert risk.expect(lambda x: -f(x)) == -np.inf


@pytest.mark.parametrize("log", [np.log, math.log])
def test_a_function_outside_its_domain_is_an_error(log):
    with pytest.raises(InputError, match="undefined at"):
        UNIT.expect(lambda x: log(5000 - x))


def test_a_named_narrow_range_is_not_missed():
    window = [0.3, 0.30001]
    assert Uniform(low=0, high=1).expect(lambda x: (x > 0.3) & (x < 0.30001), window) == approx(1e-5)


def test_infinite_moments():
    claim = Pareto(shape=1, scale=1)
    assert {claim.mean(), claim.var(), claim.stop_loss(3), claim.deductible(2).mean()} == {np.inf}
    assert (claim.mgf(1e-300), claim.tilted_mean(1e-300), (-claim).mean()) == (np.inf, np.inf, -np.inf)
    assert Pareto(shape=3, scale=1).skewness() == np.inf
    with pytest.raises(NoSolutionError, match="variance is inf"):
        claim.skewness()


@pytest.mark.parametrize("t", [-1e6, -30, -1e-12, 1e-12, 0.5, 1, 30, 1e6, 1e13])
def test_generating_function_of_a_limited_claim(t):
    def cgf(t):
        if t == 1:
            return mpmath.log(3)
        return mpmath.log((1 - t * mpmath.exp(2 * (t - 1))) / (1 - t))

    with mpmath.workdps(50):
        assert UNIT.limit(2).cgf(t) == approx(float(cgf(mpmath.mpf(t))), rel=1e-9, abs=0)
        slope = float((cgf(t + mpmath.mpf("1e-20")) - cgf(t - mpmath.mpf("1e-20"))) * 5e19)
    assert UNIT.limit(2).tilted_mean(t) == approx(slope, rel=1e-8)


@pytest.mark.parametrize("t", [0.1, 10, 1000, 1e5])
def test_generating_function_of_a_rayleigh_claim(t):
    truth = mpmath.log(1 + t * mpmath.sqrt(mpmath.pi) / 2 * mpmath.exp(t * t / 4) * mpmath.erfc(-t / 2))
    assert Weibull(shape=2, scale=1).cgf(t) == approx(float(truth), rel=1e-10)


def test_a_tilt_far_beyond_the_bulk():
    summit = (2 / 1.01) ** 100
    assert Weibull(shape=1.01, scale=1).cgf(2) == approx(2 * summit - summit**1.01, rel=1e-7)
    assert Poisson(mean=3).deductible(1).cgf(30) == approx(3 * math.expm1(30) - 30, rel=1e-13)
    assert Uniform(low=0, high=3).deductible(1).cgf(1e9) == approx(2e9 - math.log(3e9), rel=1e-13)


def test_no_overflow_in_closed_forms():
    claim = (5 * ShiftedPoisson(rate=5)).with_probability(0.1)
    assert claim.cgf(20) == approx(5 * math.exp(100))
    assert Discrete([0, 1000], [0.9, 0.1]).cgf(1000) == approx(1e6 + math.log(0.1), rel=1e-14)
    assert Uniform(low=0, high=2).cgf(1e8) == approx(2e8 - math.log(2e8), rel=1e-14)


def test_a_subclass_needs_only_its_law():
    class Triangle(Risk):
        def support(self):
            return 0.0, 1.0

        def _sf(self, x):
            return 1 - x * x

        def _pdf(self, x):
            return 2 * x

    risk = Triangle()
    assert (risk.mean(), risk.var(), risk.ppf(0.25), risk.mgf(1)) == approx((2 / 3, 1 / 18, 0.5, 2))
    assert risk.tail_value_at_risk(0.25) == approx(7 / 9)
    assert (risk + risk).cdf(1) == approx(1 / 6)
