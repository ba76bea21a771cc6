import pytest
from pytest import approx

from actuarial_edu import calculators
from actuarial_edu.errors import InputError
from actuarial_edu.mortality import LifeTable


def test_price_on_the_chernivtsi_table():
    assert calculators.pension_cost(payments="yearly")["Price of 1 a year"] == approx(11.57378760115)


def test_the_bars_add_up_to_the_premium():
    view = calculators.pension_cost(age=70.5, defer=25, guaranteed=10)
    assert sum(view.charts[0].series[1].y) == approx(view["Single premium"])


def test_a_table_of_ones_own():
    table = LifeTable.from_lx([100, 50, 0], start=60)
    assert calculators.pension_cost(table=table, rate=0, payments="yearly")["Single premium"] == approx(
        18_000
    )
    with pytest.raises(InputError, match="Nobody in this table lives to 65"):
        calculators.pension_cost(table=table, defer=5)
