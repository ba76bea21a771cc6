import numpy as np
import pytest
from support import ruin_truth as truth

from actuarial_edu.errors import AccuracyError
from actuarial_edu.risks import Constant, Discrete, Exponential, Gamma, Pareto
from actuarial_edu.ruin import CramerLundberg


def model(claims, loading=0.1):
    return CramerLundberg(claims=claims, intensity=1, loading=loading)


@pytest.mark.parametrize(
    ("loading", "horizon"), [(0.1, 1e-4), (0.1, 0.7), (0.1, 10), (0.1, 1000), (0, 50), (-0.4, 30), (2, 5)]
)
def test_exponential_claims(loading, horizon):
    u = np.array([0, 0.013, 3.3, 10, 60])
    exact = [truth.exponential_finite_ruin(loading, x, horizon) for x in u]
    psi = model(Exponential(rate=1), loading).ruin_probability(u, horizon)
    assert psi == pytest.approx(exact, rel=1e-4, abs=0)


@pytest.mark.parametrize(("u", "horizon"), [(19.5, 0.022), (9.4, 0.043), (41, 0.0028)])
def test_horizon_that_earns_less_than_one_step_of_the_grid(u, horizon):
    exact = truth.exponential_finite_ruin(0.5, u, horizon)
    psi = model(Exponential(rate=1), 0.5).ruin_probability(u, horizon)
    assert psi == pytest.approx(exact, rel=3e-5, abs=0)


@pytest.mark.parametrize("horizon", [0.3, 0.8, 4, 12.345])
def test_lattice_claims_are_exact(horizon):
    u = np.array([0, 0.5, 1, 2.25, 7, 25])
    exact = [truth.unit_claims_finite_ruin(1.25, x, horizon) for x in u]
    psi = model(Constant(0.1), 0.25).ruin_probability(0.1 * u, horizon)
    assert psi == pytest.approx(exact, rel=1e-8, abs=0)


def test_atoms_off_any_lattice():
    u = [0, 1, 2.5, 6]
    exact = model(Discrete([1, 2], [0.5, 0.5])).ruin_probability(u, 5)
    nearly = model(Discrete([1, 2 + np.pi * 1e-8], [0.5, 0.5])).ruin_probability(u, 5)
    assert nearly == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("horizon", [0.5, 20])
def test_no_capital_by_the_ballot_theorem(horizon):
    from scipy.special import gammainc
    from scipy.stats import poisson

    n, income = np.arange(1, 200), 1.1 * 0.5 * horizon
    shortfall = income * gammainc(n / 2, income) - n / 2 * gammainc(n / 2 + 1, income)
    survival = np.exp(-horizon) + poisson.pmf(n, horizon) @ shortfall / income
    psi = model(Gamma(shape=0.5, rate=1)).ruin_probability(0, horizon)
    assert psi == pytest.approx(1 - survival, rel=1e-4)


def test_heavy_tail_over_a_short_time_needs_one_claim():
    psi = model(Pareto(shape=3, scale=2)).ruin_probability(1e4, 2)
    assert psi == pytest.approx(2 * (2 / 10_002) ** 3, rel=1e-3, abs=0)


def test_psi_rises_with_the_horizon_to_its_limit():
    surplus = model(Gamma(shape=2.5, rate=2.5), 0.5)
    psi = surplus.ruin_probability(4, horizon=[1, 5, 20, 99, 1e9, np.inf])
    assert np.all(np.diff(psi[:-1]) > 0)
    assert psi[3] == pytest.approx(psi[-1], rel=1e-3)
    assert psi[4] == psi[5]


def test_capital_and_loading_within_a_horizon():
    fair = model(Exponential(rate=1), 0)
    assert truth.exponential_finite_ruin(0, fair.capital(0.01, horizon=10), 10) == pytest.approx(
        0.01, rel=1e-4
    )
    theta = fair.required_loading(20, 0.01, horizon=10)
    assert theta < 0
    assert truth.exponential_finite_ruin(theta, 20, 10) == pytest.approx(0.01, rel=1e-4)
    assert fair.required_loading(50, 0.01, horizon=1) == -1


def test_a_horizon_out_of_reach_names_the_simulation():
    with pytest.raises(AccuracyError, match=r"simulation\.ruin_probability"):
        model(Pareto(shape=2, scale=1)).ruin_probability(10, horizon=1e12)
