"""Each deterministic method against Monte Carlo, on laws for which no closed form can check it."""

import numpy as np
import pytest

from actuarial_edu import simulation
from actuarial_edu.risks import (
    Constant,
    Discrete,
    Empirical,
    Gamma,
    Hyperexponential,
    Lognormal,
    Pareto,
    Uniform,
)
from actuarial_edu.ruin import CramerLundberg, Perturbed, SparreAndersen, StochasticPremiums

MIXTURE = Hyperexponential(weights=[0.25, 0.75], rates=[0.5, 1.5])
ERLANG = Gamma(shape=3, rate=3)
UNIFORM = Uniform(low=0, high=2)
DATA = Empirical(np.random.default_rng(2).gamma(2, 0.5, 50))
COUNTS = Discrete([1, 2, 5], [0.6, 0.3, 0.1])


def classical(claims, loading=0.4):
    return CramerLundberg(claims=claims, intensity=2, loading=loading)


def random_premiums(claims, premiums):
    return StochasticPremiums(claims=claims, intensity=1, premiums=premiums, premium_intensity=3)


ULTIMATE = {
    "classical closed form": classical(ERLANG),
    "classical grid": classical(DATA),
    "classical heavy tail": classical(Lognormal(mu=0, sigma=1)),
    "perturbed closed form": Perturbed(claims=MIXTURE, intensity=1, loading=0.4, volatility=1),
    "perturbed grid": Perturbed(claims=COUNTS, intensity=1, loading=0.4, volatility=1),
    "exponential premiums closed form": random_premiums(ERLANG, Gamma(shape=1, rate=2)),
    "exponential premiums grid": random_premiums(COUNTS, Gamma(shape=1, rate=1)),
    "fixed premiums closed form": random_premiums(MIXTURE, Constant(0.5)),
    "fixed premiums factorised": random_premiums(UNIFORM, Constant(0.5)),
    "fixed premiums on a lattice": random_premiums(COUNTS, Constant(1)),
    "renewal closed form": SparreAndersen(claims=MIXTURE, waiting=UNIFORM, loading=0.4),
    "renewal factorised": SparreAndersen(claims=COUNTS, waiting=ERLANG, loading=0.4),
}


@pytest.mark.parametrize("model", ULTIMATE.values(), ids=ULTIMATE)
def test_ultimate_ruin(model):
    estimate = simulation.ruin_probability(model, 6, size=20_000, rng=1, confidence=0.9999)
    assert estimate.relative_error < 0.02
    assert model.ruin_probability(6) in estimate


FINITE = {
    "lattice": classical(COUNTS),
    "empirical": classical(DATA, loading=0),
    "capped": classical(Pareto(shape=2, scale=1).limit(np.pi), loading=-0.2),
    "infinite mean": CramerLundberg(claims=Pareto(shape=0.8, scale=0.3), intensity=2, premium_rate=3),
}


@pytest.mark.parametrize("model", FINITE.values(), ids=FINITE)
def test_ruin_within_a_horizon(model):
    estimate = simulation.ruin_probability(model, 2, horizon=4, size=200_000, rng=1, confidence=0.9999)
    assert estimate.relative_error < 0.01
    assert model.ruin_probability(2, horizon=4) in estimate
