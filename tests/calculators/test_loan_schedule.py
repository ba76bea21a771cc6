import pytest

from actuarial_edu import calculators


def test_the_level_monthly_payment():
    view = calculators.loan_schedule(rate=0.12, years=20, m=12)
    payment = 100_000 * (1.12 ** (1 / 12) - 1) / (1 - 1.12**-20)
    assert view["First payment"] == pytest.approx(payment)
    assert view["Total interest"] == pytest.approx(240 * payment - 100_000)


def test_without_interest_half_is_repaid_half_way():
    assert calculators.loan_schedule(rate=0, years=30)["Years until half is repaid"] == 15


def test_payments_that_grow_at_the_rate_of_interest_let_the_debt_grow_first():
    view = calculators.loan_schedule(rate=0.06, years=40, m=1, growth=0.06)
    assert view["First payment"] == pytest.approx(106_000 / 40)
    assert view.table.columns["Balance"][0] == pytest.approx(106_000 * 39 / 40)
