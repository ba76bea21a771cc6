"""Each named law against SciPy's implementation of it, and its far tail against mpmath."""

import mpmath
import numpy as np
import pytest
from pytest import approx
from scipy import stats

from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.risks import (
    Binomial,
    Constant,
    Discrete,
    Empirical,
    Exponential,
    Gamma,
    Hyperexponential,
    Lognormal,
    MixedPoisson,
    Mixture,
    NegativeBinomial,
    Normal,
    Pareto,
    Poisson,
    ShiftedPoisson,
    Uniform,
    Weibull,
    from_scipy,
)

PAIRS = [
    (Exponential(rate=2), stats.expon(scale=0.5)),
    (Exponential(mean=5000), stats.expon(scale=5000)),
    (Gamma(shape=0.3, rate=2), stats.gamma(0.3, scale=0.5)),
    (Gamma(shape=400, rate=2), stats.gamma(400, scale=0.5)),
    (Uniform(low=-1, high=3), stats.uniform(-1, 4)),
    (Normal(mu=3, sigma=2), stats.norm(3, 2)),
    (Pareto(shape=4.5, scale=3), stats.lomax(4.5, scale=3)),
    (Lognormal(mu=1, sigma=0.8), stats.lognorm(0.8, scale=np.e)),
    (Weibull(shape=0.7, scale=2), stats.weibull_min(0.7, scale=2)),
    (Weibull(shape=3, scale=2), stats.weibull_min(3, scale=2)),
    (Poisson(mean=9), stats.poisson(9)),
    (Poisson(mean=1000), stats.poisson(1000)),
    (ShiftedPoisson(rate=2), stats.poisson(2, loc=1)),
    (Binomial(n=300, p=0.4), stats.binom(300, 0.4)),
    (NegativeBinomial(size=2.5, p=0.2), stats.nbinom(2.5, 0.2)),
    (MixedPoisson(mixing=Gamma(shape=2.5, rate=0.25)), stats.nbinom(2.5, 0.2)),
    (MixedPoisson(mixing=Weibull(shape=1, scale=4)), stats.nbinom(1, 0.2)),
    (MixedPoisson(mixing=Constant(3)), stats.poisson(3)),
]
WRAPPED = [
    stats.beta(0.5, 3),
    stats.invgauss(0.5),
    stats.logistic(2, 3),
    stats.triang(0.3),
    stats.t(7),
    stats.hypergeom(30, 12, 10),
    stats.geom(0.3),
    stats.randint(-3, 9),
    stats.dlaplace(0.8),
]


@pytest.mark.parametrize(
    ("risk", "law"),
    PAIRS + [(from_scipy(law), law) for law in WRAPPED],
    ids=lambda value: value.dist.name if hasattr(value, "dist") else str(value),
)
def test_law_agrees_with_scipy(risk, law):
    levels = np.array([1e-6, 0.013, 0.31, 0.52, 0.977, 1 - 1e-6])
    x = law.ppf(levels)
    assert risk.ppf(levels) == approx(x, rel=1e-8)
    assert risk.isf(levels) == approx(law.isf(levels), rel=1e-8)
    assert risk.cdf(x) == approx(law.cdf(x), rel=1e-9, abs=0)
    assert risk.sf(x) == approx(law.sf(x), rel=1e-9, abs=0)
    ours, theirs = (risk.pdf, law.pdf) if hasattr(law.dist, "pdf") else (risk.pmf, law.pmf)
    assert ours(x) == approx(theirs(x), rel=1e-9, abs=0)
    assert (risk.mean(), risk.var(), risk.skewness()) == approx(law.stats("mvs"), rel=1e-8, abs=1e-9)
    assert risk.moment(2) == approx(law.var() + law.mean() ** 2)
    assert risk.support() == law.support()


@pytest.mark.parametrize(
    ("risk", "x", "truth"),
    [
        (Gamma(shape=2.5, rate=2), 5000, lambda: mpmath.gammainc(2.5, 10000, regularized=True)),
        (Gamma(shape=900, rate=1), 3000, lambda: mpmath.gammainc(900, 3000, regularized=True)),
        (Poisson(mean=5), 2000, lambda: mpmath.gammainc(2001, 0, 5, regularized=True)),
        (NegativeBinomial(size=1, p=0.01), 10**6, lambda: mpmath.mpf(0.99) ** (10**6 + 1)),
        (Binomial(n=2000, p=0.1), 1998, lambda: (2000 * 9 + 1) * mpmath.mpf(0.1) ** 2000),
        (Hyperexponential(weights=[0.7, 0.3], rates=[5, 1]), 4000, lambda: 0.3 * mpmath.exp(-4000)),
        (Lognormal(mu=0, sigma=1).with_probability(0.1), 1e30, lambda: mpmath.ncdf(-mpmath.log(1e30)) / 10),
    ],
)
def test_log_survival_beyond_the_range_of_floats(risk, x, truth):
    assert risk.logsf(x) == approx(float(mpmath.log(truth())), rel=1e-12)


@pytest.mark.parametrize("count", [Poisson(mean=3), Binomial(n=9, p=0.3), NegativeBinomial(size=0.4, p=0.3)])
def test_panjer_parameters_generate_the_law(count):
    a, b = count.panjer_parameters()
    n = np.arange(1, 9)
    assert count.pmf(n) == approx((a + b / n) * count.pmf(n - 1))


@pytest.mark.parametrize(
    "count",
    [
        Poisson(mean=3),
        ShiftedPoisson(rate=3),
        Binomial(n=9, p=0.3),
        NegativeBinomial(size=0.4, p=0.3),
        MixedPoisson(mixing=Uniform(low=1, high=4)),
        from_scipy(stats.geom(0.4)),
    ],
    ids=repr,
)
def test_pgf_is_the_power_series(count):
    n = np.arange(250)
    for z in (0, -0.5, 1.1, 0.3 + 0.8j):
        assert count.pgf(z) == approx(count.pmf(n) @ z ** n.astype(float))


def test_pgf_is_infinite_outside_its_circle():
    assert NegativeBinomial(size=2, p=0.5).pgf(3) == np.inf


def test_poisson_with_lognormal_mean():
    count = MixedPoisson(mixing=Lognormal(mu=0, sigma=0.5))
    z, weights = np.polynomial.hermite_e.hermegauss(150)
    n = np.arange(12)
    truth = stats.poisson.pmf(n[:, None], np.exp(z / 2)) @ weights / weights.sum()
    assert count.pmf(n) == approx(truth, rel=1e-9)
    assert count.stop_loss(1.5) == approx(count.mean() - 1.5 + 1.5 * truth[0] + 0.5 * truth[1])
    assert count.expect(lambda n: n * n) == approx(count.moment(2), rel=1e-8)
    assert count.mgf(0.01) == np.inf


@pytest.mark.parametrize(
    ("law", "abscissa"),
    [
        (stats.gamma(3, scale=2), 0.5),
        (stats.invgauss(0.5), 2),
        (stats.logistic(0, 4), 0.25),
        (stats.lognorm(0.1), 0),
        (stats.lomax(3), 0),
        (stats.weibull_min(0.9), 0),
        (stats.weibull_min(1.1), np.inf),
        (stats.norm(), np.inf),
        (stats.poisson(4), np.inf),
        (stats.nbinom(3, 0.5), np.log(2)),
        (stats.zipf(3.5), 0),
    ],
)
def test_scipy_tails_are_classified(law, abscissa):
    assert from_scipy(law).mgf_abscissa() == approx(abscissa, rel=1e-6)


def test_scipy_tables_and_histograms():
    table = stats.rv_discrete(values=([1, 4], [0.25, 0.75]))
    assert from_scipy(table).mean() == approx(3.25)
    assert from_scipy(table(loc=2)).mean() == approx(5.25)
    assert from_scipy(stats.rv_histogram(([1, 3], [0, 1, 2]))).mean() == approx(1.25)


def test_cauchy_has_no_mean():
    with pytest.raises(NoSolutionError, match="both infinite"):
        from_scipy(stats.cauchy()).mean()


@pytest.mark.parametrize(
    ("risk", "value"),
    [
        (Poisson(mean=0), 0),
        (ShiftedPoisson(rate=0), 1),
        (Binomial(n=0, p=0.3), 0),
        (Binomial(n=4, p=0), 0),
        (Binomial(n=4, p=1), 4),
        (NegativeBinomial(size=2, p=1), 0),
        (MixedPoisson(mixing=Constant(0)), 0),
        (Discrete([1, 7], [0, 1]), 7),
        (Exponential(rate=1).with_probability(0), 0),
        (Exponential(rate=1).limit(0), 0),
        (Uniform(low=0, high=1).deductible(2), 0),
        (0 * Pareto(shape=0.5, scale=1) + 2, 2),
    ],
    ids=repr,
)
def test_degenerate_laws_are_constants(risk, value):
    assert risk.support() == (value, value)
    assert (risk.mean(), risk.var(), risk.pmf(value), risk.ppf(0.3)) == approx((value, 0, 1, value))
    assert risk.cgf([-800, 2, 800]) == approx(value * np.array([-800, 2, 800]))
    assert risk.tilted_mean([-800, 2, 800]) == approx([value] * 3)
    assert risk.expect(np.exp) == approx(np.exp(value))


def test_empirical_law():
    data = [3, 1, 3, 9]
    assert (Empirical(data).mean(), Empirical(data).var()) == approx((np.mean(data), np.var(data)))
    assert Empirical(data).pmf(3) == 0.5


def test_risks_are_immutable_and_copy_their_input():
    values = np.array([1.0, 2.0])
    risk = Discrete(values, [0.5, 0.5])
    values[0] = 0
    assert risk.mean() == 1.5
    with pytest.raises(ValueError, match="read-only"):
        risk.values[0] = 0
    with pytest.raises(AttributeError, match="cannot be changed"):
        Gamma(shape=1, rate=1).rate = 2
    with pytest.raises(AttributeError, match="cannot be changed"):
        Poisson(mean=1).mean = 2


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: Discrete([0, 1], [0.5, 0.4]), "add up to 1, but their sum is 0.9"),
        (lambda: Discrete([0, 1], [1.0]), "list of 2 numbers"),
        (lambda: Discrete([], []), "one or more"),
        (lambda: Discrete([0, np.nan], [0.5, 0.5]), r"values\[1\] is nan"),
        (lambda: Exponential(), "either rate or mean"),
        (lambda: Exponential(rate=1, mean=1), "either rate or mean"),
        (lambda: Gamma(shape=-1, rate=1), "shape"),
        (lambda: Uniform(low=2, high=2), "high must be above"),
        (lambda: Binomial(n=2.5, p=0.1), "whole number"),
        (lambda: NegativeBinomial(size=1, p=0), "p must"),
        (lambda: Hyperexponential(weights=[0.5, 0.5], rates=[1, 0]), r"rates\[1\] is 0"),
        (lambda: Mixture(weights=[1], risks=[3]), "must be a Risk"),
        (lambda: MixedPoisson(mixing=Normal(mu=5, sigma=1)), "can be negative"),
        (lambda: from_scipy(stats.gamma), "frozen"),
        (lambda: from_scipy(stats.gamma(-1)), "invalid parameters"),
        (lambda: Poisson(mean=1).cdf(np.nan), "x must be"),
        (lambda: Poisson(mean=1).ppf(95), "probability"),
        (lambda: Poisson(mean=1).sample(-1), "size"),
        (lambda: Poisson(mean=1).deductible(-1), "d must be"),
        (lambda: Poisson(mean=1) / 0, "divided by zero"),
        (lambda: Normal(mu=0, sigma=1).moment(0.5), "whole number"),
        (lambda: Exponential(rate=1).laplace(-2 + 1j), "diverges"),
        (lambda: Exponential(rate=1).discretize(step=1, size=10**12), "too large for memory"),
    ],
)
def test_bad_input_is_explained(mistake, words):
    with pytest.raises(InputError, match=words):
        mistake()


def test_a_short_grid_is_an_error():
    with pytest.raises(AccuracyError, match="too short"):
        Lognormal(mu=0, sigma=1).discretize(step=0.125, size=64)
