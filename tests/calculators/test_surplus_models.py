import numpy as np
import pytest

from actuarial_edu import calculators


@pytest.mark.parametrize(
    "setting", [{"change": "noise", "volatility": 0}, {"change": "arrivals", "shape": 1}]
)
def test_no_change_is_the_classical_model(setting):
    view = calculators.surplus_models(**setting, u=7.1)
    assert view["Probability of ruin"] == pytest.approx(np.exp(-7.1 / 6) / 1.2)
    assert view["Ratio"] == pytest.approx(1)


def test_erlang_waits_against_their_closed_form():
    r = np.roots([0.36, 0.84, -0.2]).max()
    view = calculators.surplus_models(change="arrivals", shape=2)
    assert view["Probability of ruin"] == pytest.approx((1 - r) * np.exp(-10 * r))


def test_interest_helps_and_dividends_hurt():
    assert calculators.surplus_models(change="interest")["Ratio"] < 0.2
    assert calculators.surplus_models(change="barrier", barrier=5)["Ratio"] > 2
