import math

from pytest import approx

from actuarial_edu import calculators


def test_both_ends_against_their_formulas():
    view = calculators.price_range(expenses=20)
    assert view["Insurer's least price"] == approx(400 + (1e5 - math.sqrt(1e10 - 727_600_000)) / 1000)
    assert view["Client's greatest price"] == approx(1e4 * math.log(0.9 / 0.98 + 0.1 / 0.8))
    assert view["Can it be sold?"].startswith("Yes")


def test_the_two_ways_to_fail():
    assert calculators.price_range(aversion=0)["Can it be sold?"] == "No: 3.71 apart"
    assert calculators.price_range(headroom=10_000)["Insurer's least price"] == math.inf
