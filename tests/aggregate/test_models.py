"""Moments, generating functions, samples and arguments of the two models."""

import math

import numpy as np
import pytest

from actuarial_edu import premiums
from actuarial_edu.aggregate import Compound, Portfolio
from actuarial_edu.errors import InputError
from actuarial_edu.risks import (
    Binomial,
    Constant,
    Discrete,
    Exponential,
    Gamma,
    Lognormal,
    NegativeBinomial,
    Pareto,
    Poisson,
    ShiftedPoisson,
    Uniform,
)

CLAIM = Discrete([1, 4], [0.8, 0.2])


@pytest.mark.parametrize(
    "count",
    [
        Poisson(mean=2),
        Binomial(n=3, p=0.4),
        NegativeBinomial(size=2, p=0.7),
        ShiftedPoisson(rate=1),
        Constant(2),
    ],
    ids=repr,
)
def test_formulas_match_sums_over_the_outcomes(count):
    total, masses, power = Compound(count, CLAIM), np.zeros(400), np.ones(1)
    for n in range(100):
        masses[: power.size] += count.pmf(n) * power
        power = np.convolve(power, [0, 0.8, 0, 0, 0.2])
    x = np.arange(400.0)
    mean, tilted = masses @ x, masses * np.exp(0.1 * x)
    np.testing.assert_allclose(total.pmf(x[:60]), masses[:60], rtol=1e-11)
    assert total.var() == pytest.approx(masses @ (x - mean) ** 2)
    assert total.skewness() == pytest.approx(masses @ (x - mean) ** 3 / total.std() ** 3)
    assert [total.moment(k) for k in (1, 2, 5, 0.5)] == pytest.approx([masses @ x**k for k in (1, 2, 5, 0.5)])
    assert total.mgf(0.1) == pytest.approx(tilted.sum())
    assert total.tilted_mean(0.1) == pytest.approx(tilted @ x / tilted.sum())
    assert total.laplace(0.2 + 1j) == pytest.approx(masses @ np.exp(-(0.2 + 1j) * x))


def test_generating_function_at_the_extremes():
    total = Compound(Poisson(mean=9), Exponential(rate=1))
    assert total.cgf(1e-14) == pytest.approx(9e-14, rel=1e-10, abs=0)
    assert total.cgf(-1e200) == pytest.approx(-9)
    assert total.cgf(1) == np.inf
    assert premiums.esscher(total, 0.5) == pytest.approx(36)
    assert Compound(Poisson(mean=1), Pareto(shape=2, scale=1)).var() == np.inf


@pytest.mark.parametrize(
    "total",
    [
        Compound(Poisson(mean=0.5), Lognormal(mu=0, sigma=1)),
        Compound(Poisson(mean=300), Uniform(low=0, high=1)),
        Compound(Poisson(mean=1e5), CLAIM),
        Portfolio([(1000, Gamma(shape=2, rate=1).with_probability(0.01)), (50, CLAIM)]),
    ],
    ids=repr,
)
def test_samples_follow_the_law(total):
    draws, x = total.sample(5000, rng=1), total.ppf([0.1, 0.5, 0.7, 0.95])
    np.testing.assert_allclose((draws[:, None] <= x).mean(axis=0), total.cdf(x), atol=0.025)
    np.testing.assert_array_equal(total.sample(5, rng=2), total.sample(5, rng=2))


def test_sums_and_multiples_stay_models():
    fires, lives = Compound(Binomial(n=5, p=0.1), Exponential(rate=1)), Portfolio([(2, CLAIM)])
    assert repr(2 * fires) == "Compound(Binomial(n=5, p=0.1), Exponential(rate=0.5))"
    assert (fires + lives).cdf(2) == pytest.approx(0.9**5 * 0.64)
    assert (lives + lives).groups == ((2, CLAIM), (2, CLAIM))
    assert (fires + 1).cdf(1) == pytest.approx(0.9**5)
    assert (-lives).support() == (-8, -2)


def test_models_cannot_be_changed():
    with pytest.raises(AttributeError):
        Compound(Poisson(mean=1), CLAIM).claims = CLAIM


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Compound(Exponential(rate=1), Poisson(mean=1)), "count comes first"),
        (lambda: Compound(Discrete([0, 1.5], [0.5, 0.5]), CLAIM), "whole values"),
        (lambda: Compound(9, CLAIM), "count must be a Risk"),
        (lambda: Portfolio([]), "one or more pairs"),
        (lambda: Portfolio([CLAIM]), "one or more pairs"),
        (lambda: Portfolio([(1, CLAIM), (2.5, CLAIM)]), r"groups\[1\]\[0\].*2\.5"),
        (lambda: Portfolio([(math.nan, CLAIM)]), "whole number"),
        (lambda: Portfolio([(1, 100)]), "must be a Risk"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(InputError, match=message):
        make()
