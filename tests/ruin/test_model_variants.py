"""Random premiums, Brownian noise and renewal arrivals."""

import mpmath as mp
import numpy as np
import pytest
from support import ruin_truth as truth

from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.risks import (
    Constant,
    Discrete,
    Exponential,
    Gamma,
    Hyperexponential,
    Lognormal,
    Pareto,
    Uniform,
)
from actuarial_edu.ruin import CramerLundberg, Perturbed, SparreAndersen, StochasticPremiums

UNIT = Exponential(rate=1)
MIXTURE = Hyperexponential(weights=[0.25, 0.75], rates=[0.5, 1.5])
U = np.array([0, 0.4, 3, 25])


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def random_premiums(claims=UNIT, premiums=None, sales=6):
    premiums = Exponential(rate=4) if premiums is None else premiums
    return StochasticPremiums(claims=claims, intensity=1, premiums=premiums, premium_intensity=sales)


def disguised(risk):
    """The same law, as a risk that no closed form recognises."""
    return risk.limit(1e4)


@pytest.mark.parametrize(("shape", "rel"), [(1, 1e-11), (3, 1e-11), (0.5, 1e-5)])
def test_exponential_premiums_match_inversion(shape, rel):
    laplace = truth.gamma_laplace(shape, shape)

    def transform(s):
        # The Wiener-Hopf factor of the whole exponent, whose only pole on the right is at s = 4.
        exponent = laplace(s) - 1 + 6 * s / (4 - s)
        return 1 / s - 0.5 * 4 / (4 - s) / exponent

    u = np.array([0.001, 0.4, 3, 100])
    psi = random_premiums(Gamma(shape=shape, rate=shape)).ruin_probability([0, *u])
    assert psi == close([5 / 7, *(truth.invert(transform, x, 50) for x in u)], rel)


def test_exponential_premiums_against_constant_claims():
    # Below 1 the renewal equation is psi' = (4/7)(psi - 1), and a claim takes psi down by a jump at 1.
    psi = random_premiums(Constant(1)).ruin_probability([0, 0.5, 1 - 1e-9, 1])
    survival = 2 / 7 * np.exp(4 / 7 * np.array([0, 0.5, 1, 1])) + [0, 0, 0, 2 / 49]
    assert psi == close(1 - survival, 1e-5)


def test_claims_of_zero_do_not_ruin():
    thinned = StochasticPremiums(
        claims=UNIT.with_probability(0.5), intensity=2, premiums=Exponential(rate=4), premium_intensity=6
    )
    assert thinned.ruin_probability(U) == close(random_premiums().ruin_probability(U), 1e-5)
    for adjust in ("premiums", "premium_intensity"):
        assert thinned.balance(adjust).loading == close(random_premiums().balance(adjust).loading, 1e-12)


def test_unit_premiums_and_claims_are_the_gamblers_ruin():
    u = np.array([0, 0.9, 1, 7.5, 100])
    gambler = random_premiums(Constant(1), Constant(1), sales=1.5)
    assert gambler.ruin_probability(u) == close((2 / 3) ** (np.floor(u) + 1), 1e-7)
    capitals = gambler.capital([0.5, 0.4, 0.1, 0.01])
    assert capitals == close([1, 2, 5, 11], 1e-10)
    assert np.all(gambler.ruin_probability(capitals) < [0.5, 0.4, 0.1, 0.01])
    assert gambler.adjustment_coefficient() == close(np.log(1.5), 1e-12)


@pytest.mark.parametrize("premiums", [Constant(0.25), Uniform(low=0, high=0.5)])
def test_other_premiums_by_two_methods(premiums):
    exact = random_premiums(MIXTURE, premiums).ruin_probability(U)
    assert random_premiums(disguised(MIXTURE), premiums).ruin_probability(U) == close(exact, 1e-5)


@pytest.mark.parametrize("claims", [Pareto(shape=2.5, scale=1.5), Constant(1), UNIT.limit(2)])
def test_factorisation_agrees_with_ladder_heights(claims):
    u = [0, 0.4, 1, 2, 25]
    general = random_premiums(claims, disguised(Exponential(rate=4)))
    assert general.ruin_probability(u) == close(random_premiums(claims).ruin_probability(u), 1e-5)


def test_many_small_premiums_approach_the_classical_model():
    claims = Gamma(shape=2, rate=2)
    psi = random_premiums(claims, Exponential(mean=1.2e-6), sales=1e6).ruin_probability(U)
    assert psi == close(CramerLundberg(claims=claims, intensity=1, loading=0.2).ruin_probability(U), 1e-4)


def test_the_two_approximations():
    exact = random_premiums()
    for method in ("exponential_claims", "renyi"):
        assert exact.approximation(U, method) == close(5 / 7 * np.exp(-2 / 7 * U), 1e-12)
    # Gamma(2, 2) claims have the moments 1 and 3/2, so a = 4/3 and R0 = 4/11.
    erlang = random_premiums(Gamma(shape=2, rate=2))
    assert erlang.approximation(U, "exponential_claims") == close(8 / 11 * np.exp(-4 / 11 * U), 1e-12)
    assert erlang.approximation(U, "renyi") == close(5 / 7 * np.exp(-4 / 11 * U), 1e-12)
    with pytest.raises(InputError, match="exponential premiums"):
        random_premiums(premiums=Constant(1)).approximation(1, "renyi")


@pytest.mark.parametrize("claims", [UNIT, Uniform(low=0, high=3), Pareto(shape=3, scale=1)])
def test_balance_halves_the_probability_and_every_principle_agrees(claims):
    classical = CramerLundberg(claims=claims, intensity=1, loading=0.1).balance()
    by_size, by_number = (
        random_premiums(claims).balance(),
        random_premiums(claims).balance("premium_intensity"),
    )
    for balanced in (
        CramerLundberg(claims=claims, intensity=1, premium_rate=classical.premium_rate),
        random_premiums(claims, Exponential(mean=by_size.premium_rate / 6)),
        random_premiums(claims, sales=4 * by_number.premium_rate),
    ):
        assert balanced.ruin_probability([0, 1e-7]) == close(0.5, 1e-5)
    mean, variance = claims.mean(), claims.var() + claims.mean() ** 2
    for point in (classical, by_size, by_number):
        assert mean + point.standard_deviation_level * variance**0.5 == close(point.premium_rate, 1e-12)
        assert mean + point.variance_level * variance == close(point.premium_rate, 1e-12)


@pytest.mark.parametrize("sales", [0.5, 1])
def test_balance_is_impossible_when_premiums_are_no_more_frequent_than_claims(sales):
    rich = random_premiums(premiums=Exponential(mean=1e6), sales=sales)
    assert rich.ruin_probability(0) > 0.5
    with pytest.raises(NoSolutionError, match="Balance is impossible"):
        rich.balance()


def test_no_variance_level_balances_an_infinite_variance():
    point = CramerLundberg(claims=Pareto(shape=2, scale=1), intensity=1, loading=0.1).balance()
    assert point.premium_rate == 2
    assert (point.variance_level, point.standard_deviation_level) == (None, None)


def test_no_premium_balances_an_infinite_mean():
    wild = Pareto(shape=1, scale=1)
    for doomed in (CramerLundberg(claims=wild, intensity=1, premium_rate=2), random_premiums(wild)):
        with pytest.raises(NoSolutionError, match="infinite mean"):
            doomed.balance()


def test_the_faintest_noise_ruins_only_an_insurer_with_no_capital():
    faint = Perturbed(claims=UNIT, intensity=1, loading=0.25, volatility=1e-200)
    assert faint.ruin_probability([0, 5]) == close([1, 0.8 / np.e], 1e-5)


@pytest.mark.parametrize("volatility", [0.03125, 0.5, 8])
@pytest.mark.parametrize(("shape", "rel"), [(1, 1e-10), (3, 1e-10), (0.5, 1e-5)])
def test_perturbed_matches_inversion(shape, rel, volatility):
    u = [1e-3, 0.4, 5, 100]
    noisy = Perturbed(claims=Gamma(shape=shape, rate=shape), intensity=1, loading=0.25, volatility=volatility)
    exact = [truth.classical_ruin(truth.gamma_laplace(shape, shape), 1, 0.25, x, volatility, 45) for x in u]
    assert noisy.ruin_probability([0, *u]) == close([1, *exact], rel)


def test_perturbed_decays_at_its_adjustment_coefficient():
    noisy = Perturbed(claims=Constant(1), intensity=1, loading=0.25, volatility=1)
    r = float(mp.findroot(lambda r: mp.expm1(r) / r + r / 2 - 1.25, 0.2))
    assert noisy.adjustment_coefficient() == close(r, 1e-12)
    assert noisy.ruin_probability(80) == close(0.25 / (np.exp(r) + r - 1.25) * np.exp(-80 * r), 1e-5)


def test_without_noise_or_with_exponential_waits_the_model_is_classical():
    common = {"claims": Lognormal(mu=0, sigma=1), "loading": 0.2}
    expected = CramerLundberg(intensity=2, **common).ruin_probability(3, [5, np.inf])
    for same in (
        Perturbed(intensity=2, volatility=0, **common),
        SparreAndersen(waiting=Exponential(rate=2), **common),
    ):
        assert same.ruin_probability(3, [5, np.inf]) == close(expected, 1e-9)


@pytest.mark.parametrize("waiting", [Gamma(shape=2, rate=2), Constant(1), Lognormal(mu=-0.125, sigma=0.5)])
def test_renewal_model_by_two_methods(waiting):
    u = [*U, 300]
    exact = SparreAndersen(claims=MIXTURE, waiting=waiting, loading=0.2).ruin_probability(u)
    general = SparreAndersen(claims=disguised(MIXTURE), waiting=waiting, loading=0.2)
    assert general.ruin_probability(u) == close(exact, 1e-5)


def test_renewal_model_with_exponential_claims():
    regular = SparreAndersen(claims=UNIT, waiting=Constant(1), premium_rate=1.2)
    r = float(1 + mp.lambertw(-1.2 * mp.exp(-1.2)) / 1.2)
    assert regular.adjustment_coefficient() == close(r, 1e-12)
    assert regular.ruin_probability(U) == close((1 - r) * np.exp(-r * U), 1e-12)


def test_renewal_model_with_a_heavy_tail():
    renewal = SparreAndersen(claims=Pareto(shape=2, scale=1), waiting=disguised(UNIT), premium_rate=1.1)
    assert renewal.ruin_probability([1, 50]) == close([truth.pareto_ruin(2, 0.1, x) for x in (1, 50)], 1e-5)


def test_renewal_model_on_a_lattice():
    walk = SparreAndersen(claims=Discrete([0, 2], [0.6, 0.4]), waiting=Constant(1), premium_rate=1)
    assert walk.ruin_probability([0, 2.5, 3]) == close((2 / 3) ** np.array([1, 3, 4]), 1e-7)


@pytest.mark.parametrize("claims", [Constant(1), Uniform(low=0, high=1)])
def test_ruin_is_impossible_when_each_wait_pays_for_its_claim(claims):
    safe = SparreAndersen(claims=claims, waiting=Constant(1), premium_rate=1)
    assert (safe.ruin_probability(0), safe.capital(0.01), safe.adjustment_coefficient()) == (0, 0, np.inf)
    assert list(safe.lundberg_bound([0, 1])) == [1, 0]


VARIANTS = {
    "premiums": lambda claims, rate: random_premiums(claims, sales=4 * rate),
    "perturbed": lambda claims, rate: Perturbed(claims=claims, intensity=1, premium_rate=rate, volatility=1),
    "renewal": lambda claims, rate: SparreAndersen(
        claims=claims, waiting=Gamma(shape=2, rate=2), premium_rate=rate
    ),
}


@pytest.mark.parametrize("make", VARIANTS.values(), ids=VARIANTS)
def test_what_every_model_shares(make):
    sound = make(MIXTURE, 1.5)
    assert sound.loading == close(0.5, 1e-12)
    assert sound.ruin_probability(sound.capital(1e-6)) == close(1e-6, 1e-9)
    far = sound.ruin_probability([200, 201])
    assert np.log(far[0] / far[1]) == close(sound.adjustment_coefficient(), 1e-9)
    assert np.all(sound.ruin_probability(U) <= sound.lundberg_bound(U))
    assert make(MIXTURE, 1).ruin_probability(1e3) == 1
    with pytest.raises(NoSolutionError, match="heavy tail"):
        make(Pareto(shape=2, scale=1), 1.5).adjustment_coefficient()
    with pytest.raises(AccuracyError, match=r"actuarial_edu\.simulation\.ruin_probability"):
        sound.ruin_probability(1, horizon=10)


def test_bad_models():
    with pytest.raises(InputError, match="premium_intensity"):
        random_premiums(sales=-1)
    with pytest.raises(InputError, match="volatility"):
        Perturbed(claims=UNIT, intensity=1, loading=0.1, volatility=-1)
    with pytest.raises(InputError, match=r"waiting.*finite mean"):
        SparreAndersen(claims=UNIT, waiting=Pareto(shape=1, scale=1), premium_rate=1)
