"""The textbook's worked problems on totals and reinsurance, and the pitfalls of other libraries."""

import pytest
from support.worked import expected

from actuarial_edu.aggregate import Compound, ExcessOfLoss, Portfolio, StopLoss, approximate, best_retention
from actuarial_edu.errors import AccuracyError
from actuarial_edu.risks import Constant, Discrete, Exponential, Lognormal, Pareto, Poisson, Uniform


def test_four_exponential_amounts_have_the_given_generating_function():
    total = Portfolio([(4, Exponential(mean=2500))])
    assert total.mgf(1e-4) == pytest.approx(0.75**-4)
    assert total.std() == expected("3.1", "standard deviation")


def test_best_retention_for_accidental_deaths():
    lives = Portfolio([(10_000, Discrete([0, 1e5, 1e6], [0.9975, 0.002, 0.0005]))])
    terms = {"premium": approximate(lives, "normal").ppf(0.95), "loading": 0.6, "method": "normal"}
    retention = best_retention(lives, ExcessOfLoss, between=(1e5, 1e6), **terms)
    assert retention == expected("3.2", "best retention, normal approximation", rel=1e-6)
    ruin = ExcessOfLoss(retention=retention).ruin_probability(lives, **terms)
    assert ruin == expected("3.2", "ruin probability there")


def test_claim_probability_behind_a_quote():
    sums = [(500, 100), (300, 50), (100, 40)]
    lives = Portfolio([(n, Constant(b).with_probability(0.02)) for n, b in sums])
    price = ExcessOfLoss(retention=40).price(lives, loading=2 * (2000 / lives.mean() - 1))
    assert 0.02 * 860 / price == expected("3.3", "reinsurer's claim probability")


def test_refund_after_reinsurance():
    group, treaty = Portfolio([(4, Discrete([0, 1, 2], [0.5, 0.25, 0.25]))]), ExcessOfLoss(retention=1)
    refund = treaty.retained(group).profit_share(threshold=4 - treaty.price(group, loading=0.2))
    assert refund.mean() == expected("3.4", "expected refund")


def test_total_above_twice_its_mean():
    total = Compound(Discrete([0, 1, 2], [0.5, 0.3, 0.2]), Discrete([1, 4], [0.8, 0.2]))
    assert total.sf(2 * total.mean()) == expected("6.1", "P(S > 2 E S)")
    assert total.pmf(8) == pytest.approx(0.008)


def test_yearly_deductible():
    total = Compound(Poisson(mean=1), Discrete([10, 20, 50], [0.3, 0.3, 0.4]))
    assert StopLoss(retention=30).ceded(total).mean() == expected(
        "6.2", "insurer's expected payment per year"
    )


def test_inflation_and_a_deductible():
    bill = 1.2 * Discrete([50, 100, 200, 300, 400, 500], [0.3, 0.2, 0.2, 0.1, 0.1, 0.1])
    paid = Compound(Poisson(mean=760), bill.deductible(60)).mean()
    assert paid + 1.15 * (50_000 + 50 * 760 * bill.sf(60)) == expected("6.3", "next year's expected cost")


def test_merged_medical_and_dental_claims():
    medical = Compound(Poisson(mean=2), Uniform(low=0, high=1000))
    both = medical + Compound(Poisson(mean=3), Uniform(low=0, high=200))
    assert both.count.mean() == 5
    assert both.claims.stop_loss(100) == expected("6.4", "mean payment per claim")


def test_reinsurance_premium_under_inflation():
    total, treaty = Compound(Poisson(mean=5000), Pareto(shape=2, scale=2000)), ExcessOfLoss(retention=3000)
    assert treaty.price(total, loading=0.1) == expected("6.5", "reinsurance premium, year 1")
    assert treaty.price(1.05 * total, loading=0.1) == expected("6.5", "reinsurance premium, year 2")


def test_four_lives():
    total = Portfolio([(4, Discrete([0, 1, 2], [0.8, 0.1, 0.1]))])
    assert total.sf(4) == expected("8.3.1", "P(S > 4 units)")
    assert total.sf(0) == expected("8.3.1", "P(S > 0)")


def test_fires():
    total = Compound(Poisson(mean=9), Exponential(mean=5000))
    assert total.sf(105_000) == expected("8.3.2", "P(S > 105000), exact")
    assert approximate(total, "shifted_gamma").sf(105_000) == expected(
        "8.3.2", "P(S > 105000), shifted gamma"
    )


@pytest.mark.parametrize(("mean", "probability"), [(744, 0.509749), (1000, 0.508409)])
@pytest.mark.parametrize("method", ["panjer", "fft", None])
def test_the_start_of_the_recursion_does_not_underflow(mean, probability, method):
    total = Compound(Poisson(mean=mean), Constant(1))
    law = total.discretize(step=1, size=2048, method=method) if method else total
    assert law.cdf(mean) == pytest.approx(probability, abs=5e-7)


@pytest.mark.parametrize("method", ["fft", "panjer", "convolution"])
def test_a_short_grid_is_an_error(method):
    total = Compound(Poisson(mean=100), Lognormal(mu=0, sigma=1))
    with pytest.raises(AccuracyError, match=r"grid is too short.*164\.87"):
        total.discretize(step=0.125, size=1024, method=method)
