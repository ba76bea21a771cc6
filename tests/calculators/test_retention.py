import pytest

from actuarial_edu import calculators
from actuarial_edu.aggregate import Compound, ExcessOfLoss
from actuarial_edu.risks import Pareto, Poisson


def test_excess_of_loss_on_pareto_claims():
    view = calculators.retention(treaty="excess", per_claim=2.5, loading=0.4, capital=5)
    ceded = 50 * (1.5 / 4) ** 1.5
    assert (view["Price of the treaty"], view["Expected profit"]) == pytest.approx(
        (1.4 * ceded, 10 - 0.4 * ceded)
    )
    total = Compound(Poisson(mean=50), Pareto(shape=2.5, scale=1.5))
    ruin = ExcessOfLoss(retention=2.5).ruin_probability(total, premium=60, loading=0.4, capital=5)
    assert (view["Probability of ruin"], view["Without reinsurance"]) == pytest.approx((ruin, total.sf(65)))


def test_an_affordable_stop_loss_rules_out_ruin():
    assert (
        calculators.retention(treaty="stop", per_year=60, loading=0.4, capital=5)["Probability of ruin"] == 0
    )
