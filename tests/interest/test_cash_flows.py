import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.interest import CashFlow, Interest, Loan, VaryingInterest


def test_both_yields_are_found():
    assert CashFlow([-50, -100, 600, 300, -100]).yields() == pytest.approx([-0.7689, 1.8544], abs=5e-5)


@settings(max_examples=40)
@given(st.sets(st.integers(-9, 30), min_size=1, max_size=5), st.sampled_from([1, 0.5, 2**0.5]))
def test_a_flow_built_from_its_yields(tenths, period):
    growth = 1 + np.array(sorted(tenths)) / 10
    amounts = np.poly(growth**period)
    assert CashFlow(amounts, period * np.arange(amounts.size)).yields() == pytest.approx(growth - 1, abs=1e-6)


@pytest.mark.parametrize(
    ("amounts", "yields"),
    [
        ([1, 2], []),
        ([5], []),
        ([-100, 230, -133], []),
        ([-100, 220, -121], [0.1]),
        ([-1, 3, -3, 1], [0]),
        ([0, -100, 0, 100, 0], [0]),
        ([-1, 1e12], [1e12 - 1]),
    ],
)
def test_missing_repeated_and_extreme_yields(amounts, yields):
    assert CashFlow(amounts).yields() == pytest.approx(yields, rel=1e-9, abs=1e-9)


def test_payments_may_come_in_any_order_and_share_a_date():
    assert CashFlow([121, -30, -70], [2022, 2020, 2020]).yields() == pytest.approx([0.1])
    with pytest.raises(NoSolutionError, match="every rate"):
        CashFlow([0.1, 0.2, -0.3], [1, 1, 1]).yields()


def test_many_changes_of_sign_agree_with_polynomial_roots():
    amounts = np.random.default_rng(3).normal(size=60)
    roots = np.roots(amounts)
    real = np.sort(roots[(roots.imag == 0) & (roots.real > 0)].real) - 1
    assert real.size > 1
    assert CashFlow(amounts).yields() == pytest.approx(real)


def test_value_under_varying_rates():
    rate = VaryingInterest.from_yearly([0.1, 0.2])
    assert CashFlow([100, 0, 132]).value(rate, at=[0, 1, 2]) == pytest.approx([200, 220, 264])


def test_a_loan_at_zero_interest():
    assert Loan.with_payment(100, Interest(0), payment=10).term == 10


@pytest.mark.parametrize("i", [-0.05, 0, 1e-12, 0.12])
def test_a_schedule_rolls_forward_to_nothing(i):
    rate = Interest(i)
    for loan in Loan.level(1000, rate, 5, m=12), Loan.with_payment(1000, rate, 37, m=12):
        owed = 1000
        for k, payment in enumerate(loan.payments):
            interest = owed * ((1 + i) ** (1 / 12) - 1)
            owed += interest - payment
            assert (loan.interest[k], loan.balance(k + 1)) == pytest.approx((interest, owed), abs=1e-9)
        assert loan.capital.sum() == pytest.approx(1000)
        assert loan.balance(1000) == 0
        assert 0 < loan.payments[-1] <= loan.payments[0]


def test_the_level_payment_gives_back_its_term():
    rate = Interest(0.07)
    for n in range(1, 41):
        assert Loan.with_payment(500, rate, Loan.level(500, rate, n).payments[0]).term == n


def test_a_loan_shows_its_schedule():
    loan = Loan.level(210, Interest(0.1), 2)
    assert repr(loan) == "<Loan: 210.00 at i = 0.1, 2 payments, 1 a year>"
    assert re.findall(r">([^<]*)</td>", loan._repr_html_())[:5] == [
        "1",
        "121.00",
        "21.00",
        "100.00",
        "110.00",
    ]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Loan.with_payment(100, Interest(0.1), 10), NoSolutionError, "never repays"),
        (lambda: Loan.with_payment(100, Interest(0), 1e-9), InputError, "limit"),
        (lambda: Loan.level(100, 0.1, 10), InputError, "rate must be an Interest"),
        (lambda: Loan.level(100, Interest(0.1), 2.5), InputError, "whole number"),
        (lambda: Loan([], Interest(0.1)), InputError, "payments must"),
        (lambda: CashFlow([1, 2], [0]), InputError, "times must"),
        (lambda: CashFlow([1, np.nan]), InputError, r"amounts\[1\]"),
        (lambda: CashFlow([1]).value(0.05), InputError, "rate must"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_overflow_gives_neither_nan_nor_a_loan_of_nothing():
    rate = Interest(-0.5)
    assert CashFlow([1, 0], [0, 1e5]).value(rate) == 1
    with pytest.raises(AccuracyError, match="too large to subtract"):
        CashFlow([1, -1], [9e4, 1e5]).value(rate)
    with pytest.raises(InputError, match="n is 2000"):
        Loan.level(100, rate, n=2000)
    with pytest.raises(InputError, match="payments are worth too much"):
        Loan([1] * 2000, rate)
