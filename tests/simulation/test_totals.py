import tracemalloc

import numpy as np
import pytest
from scipy import stats

from actuarial_edu import risks, simulation
from actuarial_edu.aggregate import Compound, Portfolio
from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.simulation import _run
from actuarial_edu.simulation._tilting import ladder_heights, tilted

FIRES = Compound(risks.Poisson(mean=9), risks.Exponential(mean=1))
SURE = {"rng": 1, "confidence": 0.9999}


def fires_tail(u):
    n = np.arange(1, 300)
    return stats.poisson.pmf(n, 9) @ stats.gamma.sf(u, n)


def test_the_interval_of_a_count_is_clopper_and_pearsons():
    estimate = simulation.tail_probability(FIRES, 21, size=3000, rng=0)
    exact = stats.binomtest(round(estimate.value * 3000), 3000).proportion_ci(0.95)
    assert (estimate.low, estimate.high) == pytest.approx((exact.low, exact.high))


def test_no_success_still_gives_an_honest_interval():
    estimate = simulation.tail_probability(FIRES, 80, size=1000, rng=0)
    assert (estimate.value, estimate.low, estimate.relative_error) == (0, 0, np.inf)
    assert estimate.high == pytest.approx(1 - 0.025**0.001)


@pytest.mark.parametrize("method", ["crude", "tilting", "conditional"])
def test_intervals_cover_as_often_as_they_promise(method):
    rng, truth = np.random.default_rng(0), fires_tail(15)
    trials = [simulation.tail_probability(FIRES, 15, size=1000, rng=rng, method=method) for _ in range(200)]
    assert 0.9 <= np.mean([truth in estimate for estimate in trials]) < 0.995


@pytest.mark.parametrize(
    ("estimate", "truth"),
    [
        (lambda k: simulation.tail_probability(FIRES, 60, size=50, rng=k, method="tilting"), fires_tail(60)),
        (lambda k: simulation.mean(risks.Normal(mu=1, sigma=1), size=3, rng=k), 1),
    ],
)
def test_intervals_cover_with_few_trials(estimate, truth):
    assert np.mean([truth in estimate(seed) for seed in range(200)]) >= 0.92


def test_intervals_cover_with_skewed_trials():
    # The plain normal interval covers 92% of the time here.
    rng, claim = np.random.default_rng(0), risks.Lognormal(mu=0, sigma=1)
    assert np.mean([np.exp(0.5) in simulation.mean(claim, size=100, rng=rng) for _ in range(2000)]) > 0.935


def test_scores_of_zero_or_one_give_clopper_and_pearsons_interval():
    estimate = simulation.tail_probability(FIRES, 5, size=40, rng=0, method="tilting")
    exact = stats.binomtest(round(estimate.value * 40), 40).proportion_ci(0.95)
    assert (estimate.low, estimate.high) == pytest.approx((exact.low, exact.high))


def test_chunks_merge_to_the_plain_mean_and_error(monkeypatch):
    monkeypatch.setattr(_run, "CHUNK", 64)
    data = 1e9 + np.random.default_rng(3).normal(size=1000)
    estimate = simulation.mean(lambda n, rng: 1e9 + rng.normal(size=n), size=1000, rng=3)
    assert estimate.value == pytest.approx(data.mean(), rel=1e-15)
    assert estimate.standard_error == pytest.approx(stats.sem(data), rel=1e-6)


def test_capitals_broadcast_and_share_their_trials():
    u = np.linspace(0, 22, 12).reshape(3, 4)
    estimate = simulation.tail_probability(FIRES, u, size=5000, rng=2)
    assert estimate.value.shape == estimate.high.shape == (3, 4)
    assert estimate.value[2, 0] == simulation.tail_probability(FIRES, u[2, 0], size=5000, rng=2).value


@pytest.mark.parametrize("u", [5, 21, 60, 500])
def test_tilting_a_compound_sum(u):
    estimate = simulation.tail_probability(FIRES, u, size=5000, method="tilting", **SURE)
    assert fires_tail(u) in estimate
    assert estimate.relative_error < (0.06 if u < 100 else 0.2)


@pytest.mark.parametrize("policy", [risks.Discrete([0, 2], [0.99, 0.01]), risks.Binomial(n=1, p=0.01) * 2])
def test_tilting_a_portfolio(policy):
    estimate = simulation.tail_probability(
        Portfolio([(500, policy)]), 56, size=4000, method="tilting", **SURE
    )
    assert stats.binom.sf(28, 500, 0.01) in estimate


def test_tilting_policies_that_seldom_claim():
    total, n = Portfolio([(1000, risks.Exponential(mean=1).with_probability(0.01))]), np.arange(1, 300)
    truth = stats.binom.pmf(n, 1000, 0.01) @ stats.gamma.sf(60, n)
    assert truth in simulation.tail_probability(total, 60, size=4000, method="tilting", **SURE)


def test_beyond_the_largest_total_the_tail_is_zero():
    estimate = simulation.tail_probability(risks.Uniform(low=0, high=1), 1, method="tilting", size=10)
    assert estimate.high == 0


def test_conditioning_on_heavy_tails_matches_a_convolution():
    from scipy.integrate import quad

    claim = stats.lomax(1.5)
    truth = 2 * quad(lambda x: claim.pdf(x) * claim.sf(1e4 - x), 0, 5e3, points=[1, 100], epsabs=0)[0]
    total = Compound(risks.Constant(2), risks.Pareto(shape=1.5, scale=1))
    estimate = simulation.tail_probability(total, 1e4, method="conditional", **SURE)
    assert estimate.value == pytest.approx(truth + claim.sf(5e3) ** 2, rel=1e-4)


def test_conditioning_shares_out_ties():
    total = Compound(risks.Poisson(mean=3), risks.Discrete([0, 1], [0.5, 0.5]))
    estimate = simulation.tail_probability(total, [-1, 0, 3], size=20_000, method="conditional", **SURE)
    assert stats.poisson.sf([-1, 0, 3], 1.5) in estimate


@pytest.mark.parametrize("r", [0.4, -0.7])
@pytest.mark.parametrize(
    "risk",
    [
        risks.Gamma(shape=0.5, rate=1),
        risks.Uniform(low=0, high=6),
        risks.Normal(mu=1, sigma=2),
        risks.Weibull(shape=1.5, scale=2),
        risks.Lognormal(mu=0, sigma=1).limit(5),
        risks.Exponential(mean=1).deductible(0.5),
        risks.Hyperexponential(weights=[0.3, 0.7], rates=[0.6, 3]),
        risks.NegativeBinomial(size=2, p=0.6),
        -risks.Exponential(mean=1),
        risks.Exponential(mean=1) + risks.Uniform(low=0, high=1),
    ],
    ids=repr,
)
def test_tilted_draws_have_the_tilted_law(risk, r):
    draws, median = tilted(risk, r)(20_000, np.random.default_rng(0)), risk.ppf(0.6)
    below = risk.expect(lambda x: np.exp(r * np.minimum(x, median)) * (x <= median), [median]) / risk.mgf(r)
    assert abs(draws.mean() - risk.tilted_mean(r)) < 4 * stats.sem(draws)
    assert np.mean(draws <= median) == pytest.approx(below, abs=0.015)


def test_ladder_heights_of_a_pareto_are_pareto():
    draws = ladder_heights(risks.Pareto(shape=1.5, scale=2))(20_000, np.random.default_rng(0))
    assert stats.kstest(draws, stats.lomax(0.5, scale=2).cdf).pvalue > 0.001


def test_memory_does_not_grow_with_the_trials(monkeypatch):
    monkeypatch.setattr(_run, "CHUNK", 1000)
    peaks = []
    for size in (2000, 2000, 100_000):
        tracemalloc.start()
        simulation.tail_probability(FIRES, 21, size=size, rng=0)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1]


@pytest.mark.parametrize(
    ("patience", "progress", "shown"), [(-1, True, True), (-1, False, False), (1e9, True, False)]
)
def test_the_bar_appears_only_on_long_runs(monkeypatch, capsys, patience, progress, shown):
    monkeypatch.setattr(_run, "CHUNK", 100)
    monkeypatch.setattr(_run, "PATIENCE", patience)
    simulation.mean(FIRES, size=400, rng=0, progress=progress)
    out, err = capsys.readouterr()
    assert not out
    assert (" 25%" in err and err.endswith("100%\n")) if shown else not err


def test_an_estimate_reads_well():
    estimate = simulation.tail_probability(risks.Constant(1), 0, size=100)
    assert repr(estimate) == "<Estimate 1 (95%: 0.9638 to 1), 100 trials, crude>"
    assert f"{estimate:.2f}" == "1.00 (95%: 0.96 to 1.00)"


def test_trials_needed_deliver_the_accuracy():
    size = simulation.trials_needed(fires_tail(15), within=0.05)
    estimate = simulation.tail_probability(FIRES, 15, size=size, rng=0)
    assert (estimate.high - estimate.low) / 2 / estimate.value == pytest.approx(0.05, rel=0.06)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: simulation.tail_probability(FIRES, 1, size=1), InputError, "size"),
        (lambda: simulation.tail_probability(FIRES, 1, confidence=95), InputError, "confidence"),
        (lambda: simulation.tail_probability(FIRES, 1, method="fast"), InputError, "tilting"),
        (lambda: simulation.tail_probability(3, 1), InputError, "Risk"),
        (
            lambda: simulation.tail_probability(risks.Constant(1), 1, method="conditional"),
            InputError,
            "Compound",
        ),
        (
            lambda: simulation.tail_probability(risks.Pareto(shape=3, scale=1), 9, method="tilting"),
            NoSolutionError,
            "heavy tail",
        ),
        (lambda: simulation.mean(risks.Pareto(shape=2, scale=1)), NoSolutionError, "infinite variance"),
        (lambda: simulation.mean(lambda n, rng: 1.0), InputError, "must return"),
        (
            lambda: simulation.mean(risks.Binomial(n=1, p=1e-9), size=99, rng=0),
            AccuracyError,
            "All 99 trials",
        ),
        (
            lambda: simulation.tail_probability(FIRES, 60, size=5000, rng=0, method="conditional"),
            AccuracyError,
            "tilting",
        ),
        (lambda: simulation.mean(2.0), InputError, "trial"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
