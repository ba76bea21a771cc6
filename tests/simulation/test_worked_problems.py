import pytest
from support.worked import expected

from actuarial_edu import risks, simulation
from actuarial_edu.aggregate import Compound, Portfolio
from actuarial_edu.ruin import DiscreteTime


def test_problem_7_3_ruin_at_the_second_claim():
    model = DiscreteTime(claims=risks.Uniform(low=0, high=10), premium=6)
    first, second = model.ruin_probability(1, horizon=[1, 2])
    assert first == pytest.approx(0.3)
    assert second - first == expected("7.3", "ruin exactly at time 2", rel=1e-5)


def test_problem_7_4_survival_under_a_barrier():
    claims = risks.Discrete([0, 1, 2, 4], [0.15, 0.25, 0.40, 0.20])
    model = DiscreteTime(claims=claims, premium=2, barrier=3, ruin_at_zero=True)
    assert 1 - model.ruin_probability(3, horizon=3) == expected("7.4", "survival for 3 years")
    assert model.survivors(3, periods=3)[1] == pytest.approx([0.23, 0.08, 0.592])


def test_example_8_3_1_four_life_policies():
    total = Portfolio([(4, risks.Discrete([0, 1, 2], [0.8, 0.1, 0.1]))])
    truth = [expected("8.3.1", quantity).expected for quantity in ("P(S > 0)", "P(S > 4 units)")]
    assert truth in simulation.tail_probability(total, [0, 4], rng=0, confidence=0.999)


@pytest.mark.parametrize("method", ["crude", "tilting"])
def test_example_8_3_2_a_month_of_fires(method):
    total = Compound(risks.Poisson(mean=9), risks.Exponential(mean=5000))
    estimate = simulation.tail_probability(total, 105_000, method=method, rng=0, confidence=0.999)
    assert expected("8.3.2", "P(S > 105000), exact").expected in estimate
    assert estimate.high < 0.012
