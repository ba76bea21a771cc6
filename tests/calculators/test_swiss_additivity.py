import math

import pytest

from actuarial_edu import calculators


@pytest.mark.parametrize("function", ["linear", "exponential"])
def test_no_gap_for_a_linear_or_an_exponential_function(function):
    view = calculators.swiss_additivity(function=function, delta=0.37, first=3.3)
    assert view["Gap"] == 0
    assert not any(view.charts[0].series[0].y)


def test_the_square_at_both_ends():
    # Each claim has mean 2 and variance 16.
    view = calculators.swiss_additivity(function="square", delta=1, p=0.2, first=10, second=10)
    assert view["Gap"] == pytest.approx(2 * math.sqrt(625 - 16) - math.sqrt(625 - 32) - 25, abs=1e-8)
    at_zero = math.sqrt(29**2 + 32) + 25 - 2 * math.sqrt(27**2 + 16)
    assert view.charts[0].series[0].y[0] == pytest.approx(at_zero, abs=1e-8)
