import numpy as np
import pytest
from scipy.special import ndtr

from actuarial_edu.errors import InputError
from actuarial_edu.risks import Constant, Exponential, Uniform
from actuarial_edu.ruin import CramerLundberg, Perturbed, SparreAndersen, StochasticPremiums

UNIT = Exponential(rate=1)
MODELS = [
    CramerLundberg(claims=UNIT, intensity=1, loading=1),
    StochasticPremiums(claims=UNIT, intensity=1, premiums=Constant(0.5), premium_intensity=4),
    Perturbed(claims=UNIT, intensity=1, loading=1, volatility=1),
    SparreAndersen(claims=UNIT, waiting=Uniform(low=0, high=2), loading=1),
]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
def test_paths_are_ruined_as_often_as_psi_says(model):
    rng = np.random.default_rng(0)
    paths = [model.sample_path(1, 50, rng) for _ in range(1500)]
    psi = model.ruin_probability(1)
    assert abs(np.mean([path.ruined for path in paths]) - psi) < 3.5 * np.sqrt(psi * (1 - psi) / 1500)
    assert np.mean([path.surplus[-1] for path in paths]) == pytest.approx(51, abs=1.5)
    for path in paths[:100]:
        assert (path.times[0], path.surplus[0], path.times[-1]) == (0, 1, 50)
        assert np.all(np.diff(path.times) >= 0)
        assert np.all(path.surplus[path.times < path.ruin_time] >= 0)
        assert not path.ruined or path.surplus[path.times == path.ruin_time].min() <= 0
    assert np.array_equal(model.sample_path(1, 9, rng=3).surplus, model.sample_path(1, 9, rng=3).surplus)


def test_ruin_between_plotted_points_is_caught_at_the_right_time():
    # Points are 1 apart and claims all but absent, so this is Brownian motion seen on a coarse grid.
    noise = Perturbed(claims=UNIT, intensity=1e-12, premium_rate=1, volatility=1)
    rng = np.random.default_rng(1)
    times = np.array([noise.sample_path(0.3, 1000, rng).ruin_time for _ in range(3000)])
    for t in (0.05, 0.3, 1000):
        exact = ndtr((-0.3 - t) / t**0.5) + np.exp(-0.6) * ndtr((t - 0.3) / t**0.5)
        assert np.mean(times <= t) == pytest.approx(exact, abs=0.03)
    assert noise.sample_path(0, 1, rng=0).ruin_time == 0


def test_path_is_read_only_and_says_its_fate():
    path = SparreAndersen(claims=Constant(3), waiting=Constant(1), premium_rate=1).sample_path(3, 2.5)
    assert list(path.surplus) == [3, 4, 1, 2, -1, -0.5]
    assert repr(path) == "<SamplePath from capital 3 to time 2.5, ruined at time 2>"
    with pytest.raises(ValueError, match="read-only"):
        path.surplus[0] = 0


@pytest.mark.parametrize("horizon", [np.inf, 0, 1e12])
def test_bad_horizons(horizon):
    with pytest.raises(InputError, match="horizon"):
        MODELS[0].sample_path(1, horizon)
