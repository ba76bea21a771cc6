import math

import mpmath
import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad, solve_ivp

from actuarial_edu import risks, simulation
from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.ruin import CramerLundberg, JumpModel, ProfitSharing, SemiMarkov, SparreAndersen

EXPONENTIAL = risks.Exponential(mean=1)
SURE = {"rng": 1, "confidence": 0.9999}


def jumps(**options):
    return JumpModel(**{"claims": EXPONENTIAL, "intensity": 1, "premium_rate": 1.25} | options)


def test_interest_against_segerdahls_formula():
    u, top = [0, 5, 60], mpmath.gammainc(20, 24) + mpmath.mpf(24) ** 20 * mpmath.exp(-24) / 20
    truth = [float(mpmath.gammainc(20, 24 + x) / top) for x in u]
    model = jumps(premium_rate=lambda capital: 1.2 + 0.05 * capital)
    np.testing.assert_allclose(model.ruin_probability(u), truth, rtol=1e-6)


def test_a_threshold_against_its_closed_form():
    def density(x):
        return math.exp(min(x, 3.3) / 1.6 + max(x - 3.3, 0) / 1.2 - x) / (1.6 if x < 3.3 else 1.2)

    def tail(u):
        return quad(density, u, max(u, 3.3))[0] + quad(density, max(u, 3.3), np.inf, epsabs=0)[0]

    model = jumps(premium_rate=lambda capital: 1.6 if capital < 3.3 else 1.2)
    u = [0, 3.29, 3.3, 40]
    np.testing.assert_allclose(model.ruin_probability(u), [tail(x) / (1 + tail(0)) for x in u], rtol=1e-5)


@pytest.mark.parametrize("claims", [risks.Constant(0.7), risks.Gamma(shape=0.5, rate=0.5)], ids=repr)
def test_a_flat_function_is_the_classical_model(claims):
    classical = CramerLundberg(claims=claims, intensity=1, premium_rate=1.5)
    model = jumps(claims=claims, premium_rate=lambda capital: 1.5)
    np.testing.assert_allclose(model.ruin_probability([0, 3]), classical.ruin_probability([0, 3]), rtol=2e-5)


def test_dividends_far_out_make_ruin_certain():
    assert jumps(premium_rate=lambda capital: np.where(capital < 5000, 2, 0.9)).ruin_probability(10) == 1


def test_paths_with_interest_against_the_equation():
    model = jumps(claims=risks.Uniform(low=0, high=2), premium_rate=lambda capital: 1 + 0.3 * capital)
    assert model.ruin_probability(1) in simulation.ruin_probability(model, 1, 15, size=5000, **SURE)


def test_seasons_in_both_premiums_and_claims_only_change_the_clock():
    model = jumps(
        intensity=lambda t: 1 + np.sin(t), premium_rate=lambda t: 1.25 * (1 + np.sin(t)), max_intensity=2
    )
    truth = jumps().ruin_probability(1, horizon=np.pi + 2)
    assert truth in simulation.ruin_probability(model, 1, np.pi, **SURE)
    assert model.adjustment_coefficient() == pytest.approx(0.2)


def test_a_path_follows_its_flow_between_claims():
    path = jumps(intensity=1e-12, premium_rate=lambda capital: 1 + 0.5 * capital).sample_path(3, 4, rng=0)
    assert path.times.size > 100
    np.testing.assert_allclose(path.surplus, 5 * np.exp(path.times / 2) - 2, rtol=1e-7)


def test_the_martingale_bound_takes_the_worst_capital():
    model = jumps(premium_rate=lambda capital: 1.25 + 0.1 * capital)
    assert model.adjustment_coefficient(capitals=7.5) == pytest.approx(0.2)
    assert model.lundberg_bound(5) == pytest.approx(np.exp(-1))
    assert model.ruin_probability(5) < np.exp(-1)
    assert model.drift([0, 10]) == pytest.approx([0.25, 1.25])


@pytest.mark.parametrize(
    ("options", "truth"),
    [
        ({"premium_rate": lambda capital: 2 if capital < 500 else 1.25}, 0.2),
        ({"premium_rate": lambda capital: 1.25 + 1 / (1 + capital)}, 0.2),
        ({"premium_rate": lambda capital: 1.25 + (capital - np.e) ** 2}, 0.2),
        ({"premium_rate": lambda t: 1.5 + 0.25 * np.sin(7 * t)}, 0.2),
        ({"premium_rate": lambda t, capital: 1.5 + 0.25 * np.sin(7 * t) + np.abs(capital - 33)}, 0.2),
        ({"premium_rate": lambda t: 1.25 * math.exp(t), "intensity": lambda t: math.exp(t)}, 0.2),
        ({"premium_rate": lambda t: 1.25 * (t < 3), "intensity": lambda t: 1.0 * (t < 3)}, 0.2),
        ({"premium_rate": lambda t: 1.25 * (t > 3), "intensity": lambda t: 1.0 * (t > 3)}, 0.2),
        ({"payment": lambda capital, claim: claim / (1 + np.abs(capital - 40))}, 0.2),
        ({"payment": lambda t, claim: claim * (t > 2) / 2}, 1.2),
    ],
)
def test_the_least_favourable_point_is_found_unaided(options, truth):
    assert jumps(**options).adjustment_coefficient() == pytest.approx(truth, rel=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {"intensity": lambda t: 1 + t / 1e4},
        {"premium_rate": lambda capital: 1.25 * (capital < 1e4)},
        {"payment": lambda capital, claim: claim + capital / 1e4},
        {
            "payment": lambda capital, claim: claim + capital / 100,
            "premium_rate": lambda capital: 2 + capital,
        },
        {"payment": lambda t, claim: claim * 1.001**t},
    ],
)
def test_no_bound_is_given_when_the_condition_fails_far_away(options):
    with pytest.raises(NoSolutionError, match="no adjustment coefficient"):
        jumps(**options).lundberg_bound(5, capitals=[0, 10, 100], times=[0, 1])


def test_a_named_point_reveals_a_narrow_dip():
    model = jumps(premium_rate=lambda capital: np.where(np.abs(capital - 77) < 1e-6, 1.25, 2))
    assert model.adjustment_coefficient(capitals=77) == pytest.approx(0.2)


def test_the_bound_does_not_depend_on_the_unit_of_money():
    model = jumps(claims=risks.Exponential(mean=1e-6), premium_rate=1.25e-6)
    assert model.lundberg_bound(5e-6) == pytest.approx(np.exp(-1))


def test_the_bound_with_a_payment_function():
    halved = jumps(payment=lambda claim: claim / 2)
    assert halved.adjustment_coefficient() == pytest.approx(2 - 1 / 1.25)
    assert jumps(payment=lambda claim: -claim).lundberg_bound([0, 1]).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: jumps(premium_rate=lambda x: x), InputError, "named from t, capital"),
        (lambda: jumps(premium_rate=np.exp), InputError, "named from"),
        (lambda: jumps(intensity=0), InputError, "intensity"),
        (lambda: jumps(premium_rate=lambda t: 1 - t).sample_path(99, 5, rng=0), InputError, "at t = "),
        (lambda: jumps(intensity=lambda t: t).sample_path(1, 5), InputError, "max_intensity is needed"),
        (lambda: jumps(intensity=lambda t: 9 + t, max_intensity=5).sample_path(1, 5), InputError, "reaches"),
        (lambda: jumps(premium_rate=lambda t: 2 + t).ruin_probability(1), AccuracyError, "simulation"),
        (
            lambda: jumps(premium_rate=lambda capital: 2).lundberg_bound(1, capitals=-1),
            InputError,
            "capitals",
        ),
        (lambda: jumps(premium_rate=1).adjustment_coefficient(), NoSolutionError, "do not exceed"),
        (lambda: jumps(claims=risks.Pareto(shape=3, scale=1)).lundberg_bound(1), NoSolutionError, "heavy"),
        (
            lambda: jumps(claims=risks.Lognormal(mu=-1, sigma=1), payment=lambda claim: claim).lundberg_bound(
                1
            ),
            NoSolutionError,
            "heavy",
        ),
    ],
)
def test_jump_model_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def fund(**options):
    usual = {
        "policies": 100,
        "claims": risks.Exponential(mean=2),
        "intensity": 0.1,
        "share": 0.01,
        "interest": 0.05,
    }
    return ProfitSharing(**usual | options)


@pytest.mark.parametrize("accumulation", ["compound", "simple"])
@pytest.mark.parametrize(("share", "interest"), [(0.01, 0.05), (0, 0.05), (0.01, 0), (0, 0)])
def test_expected_capital_solves_its_equation(accumulation, share, interest):
    def slope(t, m):
        earning = np.log1p(interest) * (1 + interest) ** t if accumulation == "compound" else interest
        return 170 * earning - 20 - 10 * share * m

    model = fund(share=share, interest=interest, accumulation=accumulation)
    truth = solve_ivp(slope, (0, 5), [170], t_eval=[0, 1, 5], rtol=1e-11, atol=1e-11).y[0]
    np.testing.assert_allclose(model.expected_capital(50, price=1.2, t=[0, 1, 5]), truth, rtol=1e-9)
    price = model.policy_price(50, gain=10, horizon=5)
    assert model.expected_capital(50, price=price, t=5) == pytest.approx(60)


def test_expected_capital_against_paths():
    model, rng = fund(policies=10, share=0.1), np.random.default_rng(0)
    ends = [model.jump_model(100).sample_path(100, 2, rng).surplus[-1] for _ in range(300)]
    assert abs(np.mean(ends) - model.expected_capital(50, price=5, t=2)) < 4 * stats.sem(ends)


@pytest.mark.parametrize("accumulation", ["compound", "simple"])
def test_the_price_tends_to_its_limit(accumulation):
    model = fund(policies=10**8, accumulation=accumulation)
    limit = model.policy_price(50, gain=10, horizon=5, method="large_portfolio")
    assert model.policy_price(50, gain=10, horizon=5) == pytest.approx(limit, rel=1e-5)
    with pytest.raises(NoSolutionError, match="positive share"):
        fund(share=0).policy_price(50, gain=10, horizon=5, method="large_portfolio")


def sliding(**options):
    usual = {"claims": EXPONENTIAL, "waiting": risks.Uniform(low=0, high=2)}
    return SemiMarkov(**usual | {"jump": lambda capital, claim: 0.5 + 0.05 * capital - claim} | options)


def test_the_averaged_equation_against_its_closed_form():
    model, t = sliding(), np.array([0, 3, 13, 20])
    np.testing.assert_allclose(model.averaged_path(5, t), np.maximum(10 - 5 * np.exp(t / 20), 0), atol=1e-6)
    assert model.predicted_ruin_time([0, 5, 10, 11]) == pytest.approx([0, 20 * np.log(2), np.inf, np.inf])


def test_the_pace_sets_the_speed():
    model = sliding(jump=lambda claim: -claim, pace=lambda capital: 1 + capital)
    assert model.predicted_ruin_time(3) == pytest.approx(np.log(4))


def test_a_stable_level_is_never_passed():
    model = sliding(jump=lambda capital, claim: 2 - 0.5 * capital - claim)
    assert model.predicted_ruin_time(5) == np.inf
    assert model.averaged_path(5, 4) == pytest.approx(2 + 3 / np.e**2)
    assert model.averaged_path(0, 2) == pytest.approx(2 - 2 / np.e)


def test_ruin_times_close_on_the_prediction():
    model = sliding(pace=lambda capital: 4 + capital, scale=0.01)
    times = simulation.ruin_times(model, 2, horizon=9, size=500, rng=0)
    assert times.mean() == pytest.approx(model.predicted_ruin_time(2), rel=0.04)
    assert times.std() < 0.25 * times.mean()


def test_fixed_waits_give_the_renewal_model():
    model = sliding(jump=lambda claim: 1.2 - claim, waiting=risks.Constant(1), scale=0.1)
    renewal = SparreAndersen(claims=EXPONENTIAL, waiting=risks.Constant(1), premium_rate=1.2)
    assert renewal.ruin_probability(2) in simulation.ruin_probability(model, 0.2, 30, size=4000, **SURE)


def test_semi_markov_refusals():
    with pytest.raises(AccuracyError, match="simulation"):
        sliding().ruin_probability(1)
    with pytest.raises(NoSolutionError, match="predicted_ruin_time"):
        sliding().adjustment_coefficient()
    with pytest.raises(NoSolutionError, match="mean jump"):
        sliding(claims=risks.Pareto(shape=1, scale=1)).drift(1)
    with pytest.raises(InputError, match="pace"):
        sliding(pace=0)


def test_single_paths_have_the_law_of_the_simulated_ones():
    model, rng = sliding(pace=lambda capital: 1 + capital, scale=0.2), np.random.default_rng(0)
    paths = [model.sample_path(1, 3, rng) for _ in range(400)]
    assert all(path.surplus[-1] < 0 if path.ruined else path.times[-1] == 3 for path in paths)
    single, together = [path.ruin_time for path in paths], simulation.ruin_times(model, 1, 3, rng=1)
    assert stats.ks_2samp(np.minimum(single, 3), np.minimum(together, 3)).pvalue > 0.001


def test_a_fast_descent_does_not_make_a_slow_one_look_like_rest():
    model = SemiMarkov(
        claims=EXPONENTIAL, jump=lambda capital, claim: -claim * np.exp(capital), waiting=EXPONENTIAL
    )
    assert model.predicted_ruin_time(30) == pytest.approx(1)
