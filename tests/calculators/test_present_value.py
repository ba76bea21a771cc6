import pytest
from pytest import approx

from actuarial_edu import calculators
from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis
from actuarial_edu.mortality import tables

BASIS = Basis(tables.chernivtsi(), Interest(0.03))


@pytest.mark.parametrize(
    ("contract", "value"),
    [
        ("whole_life", BASIS.insurance(50.5)),
        ("term", BASIS.insurance(50.5, 10)),
        ("pure_endowment", BASIS.pure_endowment(50.5, 10)),
        ("endowment", BASIS.endowment(50.5, 10)),
        ("deferred", BASIS.insurance(50.5, defer=10)),
        ("increasing", BASIS.increasing_insurance(50.5)),
    ],
)
def test_premium_is_the_actuarial_present_value(contract, value):
    view = calculators.present_value(contract=contract, age=50.5, years=10, rate=0.03)
    assert view["Net single premium"] == approx(1000 * value)


def test_whole_life_without_interest_is_certain():
    view = calculators.present_value(rate=0)
    assert view["Standard deviation"] == approx(0, abs=1e-9)
    assert view["Chance that Z exceeds its mean"] == 0
