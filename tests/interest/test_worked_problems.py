import numpy as np
from support.worked import expected

from actuarial_edu.interest import CashFlow, Interest, Loan, VaryingInterest


def test_deposit_equal_to_later_interest():
    rate = VaryingInterest.from_force(lambda t: t**2 / 100)
    growth = rate.accumulate(6, start=3)
    assert 100 * rate.accumulate(3) * (growth - 1) / (2 - growth) == expected("1.1", "deposit X")


def test_linear_force():
    (i,) = CashFlow([-50_000, 59_102], [0, 2]).yields()
    assert Interest(i).force == expected("1.2", "force of interest at t=1")


def test_rising_monthly_annuity():
    unit = Interest.from_nominal(0.09, m=4).increasing_annuity(5, due=False, m=12, steps=12)
    assert 200 * 144 * unit == expected("1.3", "price of the annuity")


def test_falling_repayments():
    loan = Loan(1000 * 0.98 ** np.arange(60), Interest.from_nominal(0.09, m=12), m=12)
    assert loan.balance(40) == expected("1.4", "debt after payment 40")


def test_loss_on_a_known_death():
    flow = CashFlow([-4000, -4000, -4000, 100_000], [0, 1, 2, 2.5])
    assert flow.value(Interest(0.05)) == expected("1.5", "loss at issue")
