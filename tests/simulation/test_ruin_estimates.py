import numpy as np
import pytest
from scipy import stats

from actuarial_edu import risks, ruin, simulation
from actuarial_edu.aggregate import Compound
from actuarial_edu.errors import InputError, NoSolutionError

EXPONENTIAL, PARETO = risks.Exponential(mean=1), risks.Pareto(shape=2, scale=1)
CLASSICAL = ruin.CramerLundberg(claims=EXPONENTIAL, intensity=1, loading=0.25)
SURE = {"rng": 1, "confidence": 0.9999, "size": 4000}
LIGHT = [
    ruin.CramerLundberg(claims=risks.Uniform(low=0, high=2), intensity=2, loading=0.3),
    ruin.CramerLundberg(claims=risks.Constant(1), intensity=1, loading=0.25),
    ruin.CramerLundberg(claims=PARETO.limit(5), intensity=1, loading=0.4),
    ruin.Perturbed(claims=EXPONENTIAL, intensity=1, premium_rate=1.4, volatility=1.5),
    ruin.SparreAndersen(claims=EXPONENTIAL, waiting=risks.Gamma(shape=2, rate=2), premium_rate=1.3),
    ruin.SparreAndersen(claims=EXPONENTIAL, waiting=risks.Lognormal(mu=0, sigma=1), loading=0.6),
    ruin.StochasticPremiums(
        claims=EXPONENTIAL, intensity=1, premiums=risks.Exponential(rate=4), premium_intensity=6
    ),
    ruin.DiscreteTime(claims=risks.Discrete([0, 0.3], [0.6, 0.4]), premium=0.2),
    ruin.DiscreteTime(claims=risks.Discrete([0, 0.3], [0.6, 0.4]), premium=0.2, ruin_at_zero=True),
    ruin.DiscreteTime(claims=Compound(risks.Poisson(mean=1), EXPONENTIAL), premium=1.3),
    ruin.JumpModel(claims=EXPONENTIAL, intensity=1, premium_rate=1.25),
]


def test_tilting_reaches_one_in_a_million_million():
    estimate = simulation.ruin_probability(CLASSICAL, 137, **SURE)
    assert 0.8 * np.exp(-0.2 * 137) in estimate
    # The weight is exp(-R u - R * deficit), and the tilted deficit is exponential at the rate 0.8.
    assert estimate.relative_error == pytest.approx(np.sqrt((0.8 / 1.2 / 0.64 - 1) / 4000), rel=0.1)


@pytest.mark.parametrize("model", LIGHT, ids=repr)
def test_ultimate_ruin_agrees_with_the_deterministic_method(model):
    exact, estimate = model.ruin_probability([0.5, 8]), simulation.ruin_probability(model, [0.5, 8], **SURE)
    assert exact in estimate
    assert (estimate.relative_error < 0.02).all()


@pytest.mark.parametrize("model", LIGHT, ids=repr)
def test_within_a_horizon_tilting_agrees_with_counting(model):
    u = 2 * model.claims.mean()
    plain, tilted = (simulation.ruin_probability(model, u, 4, method=m, **SURE) for m in ("crude", "tilting"))
    assert abs(plain.value - tilted.value) < 4 * np.hypot(plain.standard_error, tilted.standard_error)


@pytest.mark.parametrize(("u", "horizon", "method"), [(2, 10, "crude"), (15, 3, "tilting")])
@pytest.mark.parametrize("loading", [0.1, -0.2])
def test_finite_horizons_in_the_classical_model(loading, u, horizon, method):
    model = ruin.CramerLundberg(claims=EXPONENTIAL, intensity=1, loading=loading)
    estimate = simulation.ruin_probability(model, u, horizon, method=method, **SURE)
    assert model.ruin_probability(u, horizon) in estimate
    assert estimate.relative_error < 0.06


def brownian(u, t, drift=0.5):
    root = np.sqrt(t)
    return stats.norm.cdf((-u - drift * t) / root) + np.exp(-2 * drift * u) * stats.norm.cdf(
        (drift * t - u) / root
    )


@pytest.mark.parametrize("intensity", [1e-9, 3])
def test_ruin_between_claims_is_caught_and_timed(intensity):
    model = ruin.Perturbed(claims=risks.Constant(1e-9), intensity=intensity, premium_rate=0.5, volatility=1)
    times = simulation.ruin_times(model, 1, horizon=5, size=40_000, rng=0)
    t = np.array([0.2, 0.5, 1, 5])
    np.testing.assert_allclose((times[:, None] <= t).mean(axis=0), brownian(1, t), atol=0.008)
    assert brownian(7, 1) in simulation.ruin_probability(model, 7, 1, method="tilting", **SURE)
    assert simulation.ruin_probability(model, 0, 1e-6, **SURE).value == 1


@pytest.mark.parametrize("volatility", [0, 1])
def test_heavy_tails_are_served_by_conditioning(volatility):
    model = ruin.Perturbed(claims=PARETO, intensity=1, loading=0.5, volatility=volatility)
    estimate = simulation.ruin_probability(model, [1, 100], **SURE)
    assert estimate.method == "conditional"
    assert model.ruin_probability([1, 100]) in estimate


def test_conditioning_covers_when_ruin_needs_many_claims():
    model = ruin.CramerLundberg(claims=risks.Lognormal(mu=0, sigma=0.5), intensity=1, loading=0.25)
    truth = model.ruin_probability(30)
    assert sum(truth in simulation.ruin_probability(model, 30, size=1000, rng=k) for k in range(30)) >= 26


def test_conditioning_far_into_a_heavy_tail():
    model = ruin.CramerLundberg(claims=PARETO, intensity=1, loading=0.5)
    estimate = simulation.ruin_probability(model, 2e12, **SURE)
    assert estimate.value == pytest.approx(1e-12, rel=0.05, abs=0)


def test_answers_that_need_no_trials():
    fair = ruin.CramerLundberg(claims=EXPONENTIAL, intensity=1, loading=0)
    safe = ruin.SparreAndersen(claims=risks.Constant(1), waiting=risks.Constant(1), premium_rate=2)
    estimate = simulation.ruin_probability(fair, 5, [0, np.inf])
    assert (estimate.low.tolist(), estimate.high.tolist(), estimate.method) == ([0, 1], [0, 1], "exact")
    assert simulation.ruin_probability(safe, 0).high == 0
    assert simulation.ruin_probability(safe, 0, 5, method="tilting").high == 0


def test_a_seed_fixes_the_answer():
    values = [simulation.ruin_probability(CLASSICAL, 3, size=100, rng=seed).value for seed in (1, 1, 2)]
    assert values[0] == values[1] != values[2]


JUMPS = ruin.JumpModel(claims=EXPONENTIAL, intensity=1, premium_rate=lambda t: 1 + t)
HEAVY = ruin.SparreAndersen(claims=PARETO, waiting=risks.Constant(1), premium_rate=2)


@pytest.mark.parametrize(
    ("model", "options", "error", "message"),
    [
        (CLASSICAL, {"method": "crude"}, InputError, "finite horizon"),
        (CLASSICAL, {"method": "conditional", "horizon": 1}, InputError, "horizon=inf"),
        (CLASSICAL, {"horizon": -1}, InputError, "horizon"),
        (JUMPS, {}, InputError, "finite horizon"),
        (HEAVY, {}, NoSolutionError, "heavy tail"),
        (EXPONENTIAL, {}, InputError, "tail_probability"),
    ],
)
def test_refusals(model, options, error, message):
    with pytest.raises(error, match=message):
        simulation.ruin_probability(model, 1, **options)
