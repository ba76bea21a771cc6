import pytest

from actuarial_edu import calculators


@pytest.mark.parametrize("law", ["erlang", "exponential", "mixture"])
def test_three_premiums_a_claim_balance_at_a_loading_of_two(law):
    view = calculators.balance(sales=3, loading=2, law=law)
    assert view["Balancing loading θ*"] == pytest.approx(2)
    assert view["ψ(0) at your loading θ"] == pytest.approx(0.5)
    assert view.charts[0].series[0].y[20] == pytest.approx(0.5)


def test_too_few_premiums():
    assert calculators.balance(sales=1)["Balancing loading θ*"] == "impossible"
